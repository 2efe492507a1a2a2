//! `let a = 1 and b = 2` becomes two `let`s. `let rec l = 1 :: l` allocates `l` first, and fills it
//! in once the functions of the group exist. A function that has to be computed is called through a
//! cell. A value that holds nothing of its group is computed before the others.

use crate::ml::build::{call, define, integer, perform, variable};
use nanoc_languages::definition::{Binding, Recursive, Values, mentions};
use nanoc_languages::lc::{Apply, Fun};
use nanoc_languages::letrec::{Definition, LetRec};
use nanoc_languages::loops::{ForLoop, WhileLoop};
use nanoc_languages::ml::{BLOCK_SHAPE, Local, Part};
use nanoc_languages::pattern::Storage;
use nanoc_languages::prelude::*;
use nanoc_languages::record::{Entry, Fields, Record, in_order};
use nanoc_languages::variant::{Constructor, Constructors};
use nanoc_languages::{array::Array, r#let::Let, primitive::Perform, sequence::Sequence};
use rustc_hash::{FxHashMap, FxHashSet};

/// Turns OCaml's definitions into those of `let` and `letrec`.
#[translator(
    definition -> letrec + let + primitive,
    before = "compile-matches",
    before = "lower-loops"
)]
fn lower_definitions(cx: &mut Rewriter, node: Node) -> Node {
    match node {
        Local { item: Values { bindings }, body } => nested(cx, &bindings, body),
        Local { item: item @ Recursive { bindings }, body } => recursive(cx, item, &bindings, body),
        Part {} => node,
    }
}

fn nested(cx: &mut Program, bindings: &[Node], body: Node) -> Node {
    bindings.iter().rfold(body, |body, &binding| {
        let Binding { pattern, value } = cx.read(binding);
        cx.origin = cx.span(pattern);
        cx.add(Let { pattern, value, body })
    })
}

fn recursive(cx: &mut Rewriter, item: Node, bindings: &[Node], mut body: Node) -> Node {
    let names = cx.exports(item).into_iter().collect();
    let (mut plain, mut definitions) = (Vec::new(), List::new());
    let (mut places, mut fillings) = (Vec::new(), Vec::new());
    for &binding in bindings {
        let Binding { pattern, value } = cx.read(binding);
        let Bind { name } = cx.read(pattern);
        if cx.is::<Fun>(value) {
            definitions.push(cx.add(Definition { name, function: value }));
            continue;
        }
        match outcome(cx, value, &names) {
            Outcome::Independent => {
                forget(cx, value, &names);
                plain.push(binding);
            }
            Outcome::Block(tag, size) => {
                let operands = [tag, size as i64].map(|it| integer(cx, it));
                places.push((name, perform(cx, "allocate", &operands)));
                let block = variable(cx, name);
                fillings.push(call(cx, "__overwrite", &[block, value]));
            }
            Outcome::Function => {
                let (cell, argument) = (cx.fresh("cell"), cx.fresh("x"));
                let function = quote!(cx, "fun $argument -> %mutable_field($cell, 0) $argument");
                definitions.push(cx.add(Definition { name, function }));
                places.push((cell, quote!(cx, "%mutable_block(0, 0)")));
                fillings.push(quote!(cx, "%set_field($cell, 0, $value)"));
            }
        }
    }
    for filling in fillings.into_iter().rev() {
        let ignored = cx.fresh("_");
        body = define(cx, ignored, filling, body);
    }
    if !definitions.is_empty() {
        body = cx.add(LetRec { definitions, body });
    }
    for (name, blank) in places {
        body = define(cx, name, blank, body);
    }
    nested(cx, &plain, body)
}

/// What a right side makes.
enum Outcome {
    /// A value that holds nothing of the group, and so can be computed first.
    Independent,
    /// With its size, and the tag that it has until it is filled in.
    Block(i64, usize),
    Function,
}

/// Follows a right side through its definitions and statements to what makes its value.
fn outcome(cx: &Program, mut node: Node, group: &FxHashSet<Name>) -> Outcome {
    if !mentions(cx, node, group) {
        return Outcome::Independent;
    }
    let (mut holders, mut defined) = (group.clone(), FxHashMap::default());
    loop {
        let (bindings, rest): (List<Binding>, Node) = if let Some(Local { item, body }) =
            cx.get(node)
        {
            (cx.children(item).iter().filter_map(|&it| cx.get(it)).collect(), body)
        } else if let Some(Let { pattern, value, body }) = cx.get(node) {
            (List::from_elem(Binding { pattern, value }, 1), body)
        } else if let Some(Sequence { second, .. }) = cx.get(node) {
            (List::new(), second)
        } else if let Some(value) = cx.get::<Variable>(node).and_then(|it| defined.remove(&it.name))
        {
            (List::new(), value)
        } else if let Some(inner) = unwrapped(cx, node) {
            (List::new(), inner)
        } else if mentions(cx, node, &holders) {
            return made_by(cx, node);
        } else {
            return Outcome::Independent;
        };
        add_holders(cx, &bindings, &mut holders);
        for Binding { pattern, value } in bindings {
            defined.extend(cx.get::<Bind>(pattern).map(|it| (it.name, value)));
        }
        node = rest;
    }
}

/// The part of a constructor's application or of a record that is the whole at run time.
fn unwrapped(cx: &Program, node: Node) -> Option<Node> {
    if let Some(Apply { function, argument }) = cx.get(node) {
        let Constructor { name } = cx.get(function)?;
        return Constructors::get(cx, name).is_transparent.then_some(argument);
    }
    let Entry { field, value } = cx.read(cx.get::<Record>(node)?.entries[0]);
    (Fields::get(cx, field).storage == Storage::Unboxed).then_some(value)
}

/// Adds the variables whose definitions mention a holder, directly or through each other.
fn add_holders(cx: &Program, bindings: &[Binding], holders: &mut FxHashSet<Name>) {
    let mut rest: Vec<&Binding> = bindings.iter().collect();
    while let Some(index) = rest.iter().position(|it| mentions(cx, it.value, holders)) {
        holders.extend(cx.exports(rest.swap_remove(index).pattern));
    }
}

/// For an expression that mentions the group. The checker has seen to it that such an array or
/// record is not one of floats, and that such a call is one of `ref`.
fn made_by(cx: &Program, node: Node) -> Outcome {
    if let Some(Record { entries, .. }) = cx.get(node) {
        let (all, _) = in_order(cx, &entries);
        Outcome::Block(0, Fields::get(cx, all[all.len() - 1].0).position() + 1)
    } else if let Some((tag, size)) = BLOCK_SHAPE.case(cx, node)(cx, node) {
        Outcome::Block(tag, size)
    } else if let Some(Array { elements }) = cx.get(node) {
        Outcome::Block(0, elements.len())
    } else if cx.is::<Apply>(node) {
        Outcome::Block(0, 1)
    } else if cx.is::<WhileLoop>(node) || cx.is::<ForLoop>(node) {
        Outcome::Independent
    } else {
        Outcome::Function
    }
}

/// What an independent value mentions of its group is thrown away unseen, so anything will do.
fn forget(cx: &mut Program, value: Node, group: &FxHashSet<Name>) {
    let is_mention = |&it: &Node| cx.get::<Variable>(it).is_some_and(|it| group.contains(&it.name));
    for mention in cx.descendants(value).filter(is_mention).collect::<Vec<_>>() {
        let operands = List::from_elem(integer(cx, 0), 1);
        cx.overwrite(mention, Perform { primitive: "opaque".into(), operands });
    }
}
