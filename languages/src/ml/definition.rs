//! `let` as OCaml has it: several patterns at once, recursive values, and the value restriction.

use crate::lc::Fun;
use crate::ml::binds_module;
use crate::ml::{BLOCK_SHAPE, DECLARE, FULL_PATTERN, IS_VALUE, Item, LOCAL_ITEM, Local};
use crate::ml::{OPERATOR_NAME, Part, SCHEME, Scheme, are_values};
use crate::pattern::Destructuring;
use crate::prelude::*;
use crate::typed::{APPROXIMATE, Ascription, annotations, ascribe};
use nanoc_core::{RESOLVE, Resolver};
use rustc_hash::FxHashSet;

layer! {
    /// `let p = a and q = b`, and `let rec` for functions and for cyclic data.
    language definition: ml;

    class Values: Item { export bindings: [Binding] }
    class Recursive: Item { export bindings: [Binding] in bindings }
    class Binding: Part + Destructuring { export pattern: Pattern, value: Expr }

    withdraw "let";
    category BINDING: Node as "a pattern";

    syntax LOCAL_ITEM = "let" bindings:[BINDING ! "and"]+ => Values
        | "let" "rec" bindings:[BINDING ! "and"]+ => Recursive;
    syntax BINDING = pattern:FULL_PATTERN "=" > value:EXPRESSION => Binding
        | pattern:PATTERN ":" stated:SCHEME "=" value:EXPRESSION => {
            ascribe(cx, pattern, stated);
            cx.add(Binding { pattern, value })
        }
        | name:NAME parameter:PATTERN body:DEFINITION => {
            function(cx, name, Fun { parameter, body })
        }
        | name:OPERATOR_NAME parameter:PATTERN body:DEFINITION => {
            function(cx, name, Fun { parameter, body })
        };
}

type Check = fn(&mut Checker, Node) -> Result<(), Diagnostic>;

/// Refuses a well-typed [`Recursive`] that could look at a value before it exists. By default each
/// right side is a function, or only stores such values.
pub(crate) static CHECK_RECURSION: Operator<Check> =
    Operator::<Check>::new("check-recursion", "definition", Recursive::class)
        .with_default(|cx, node| check_recursion(cx, node, &cx.children(node)));

fn function(program: &mut Program, name: Name, function: Fun) -> Node {
    let binding = Binding { pattern: program.add(Bind { name }), value: program.add(function) };
    program.add(binding)
}

#[cases(RESOLVE, definition)]
fn resolve(cx: &mut Resolver, node: Node) {
    match node {
        Values { bindings } => {
            let names = cx.exports(node);
            bindings.into_iter().for_each(|binding| cx.resolve_definition(binding, &names));
            cx.bind_all(&names)
        }
        Recursive { bindings } => {
            cx.bind_all(&cx.exports(node));
            bindings.into_iter().for_each(|binding| cx.resolve(binding))
        }
    }
}

#[cases(DECLARE, definition)]
fn declare(cx: &mut Checker, node: Node) -> Result<(), Diagnostic> {
    match node {
        Values { bindings } => check(cx, node, &bindings, false),
        Recursive { bindings } => {
            check(cx, node, &bindings, true)?;
            let mut patterns = bindings.iter().map(|&it| cx.read::<Binding>(it).pattern);
            if let Some(pattern) = patterns.find(|&it| !cx.is::<Bind>(it)) {
                return Err(cx.error(pattern, "`let rec` defines variables only"));
            }
            CHECK_RECURSION.case(cx, node)(cx, node)
        }
    }
}

#[cases(TYPE_OF, definition)]
fn type_of(cx: &mut Checker, node: Node) -> Typing {
    match node {
        Local { item: item @ Values { bindings }, body } if binds_module(cx, item) => {
            check_unpacking(cx, item, &bindings, body)
        }
        // As in OCaml, this is checked as a `match` is, so the value can choose the constructor.
        Local { item: item @ Values { bindings: [Binding { pattern, value }] }, body }
            if has_constructor(cx, pattern) =>
        {
            let (result, mut learnt) =
                (cx.demanded().unwrap_or_else(|| cx.unknown()), Default::default());
            cx.definitions(item, |cx| {
                let found = cx.infer(value)?;
                cx.restrict(value, found);
                learnt = cx.learning(pattern, |cx| cx.expect(pattern, found))?;
                Ok(cx.types_bound_by(pattern).collect())
            })?;
            cx.assuming(&learnt, |cx| cx.expect(body, result))
        }
    }
}

/// The values come first, since they may tell the signatures of the modules in the patterns.
fn check_unpacking(cx: &mut Checker, item: Node, bindings: &[Node], body: Node) -> Typing {
    let (result, mut learnt) = (cx.demanded().unwrap_or_else(|| cx.unknown()), Default::default());
    cx.definitions(item, |cx| {
        let mut matched = Vec::new();
        for &binding in bindings {
            let Binding { pattern, value } = cx.read(binding);
            let found = cx.approximate(pattern).and_then(|stated| cx.expect(value, stated))?;
            cx.restrict(value, found);
            matched.push((pattern, found));
        }
        learnt = cx.learning(item, |cx| {
            matched.iter().try_fold(result, |_, &(pattern, found)| cx.expect(pattern, found))
        })?;
        Ok(cx.types_bound_by(item).collect())
    })?;
    cx.assuming(&learnt, |cx| cx.expect(body, result))
}

pub(crate) fn has_constructor(cx: &Program, pattern: Node) -> bool {
    let is_constructor = |&name: &Name| cx.namespace(name) == crate::ml::CONSTRUCTORS;
    !cx.is::<Bind>(pattern)
        && annotations(cx, pattern).is_empty()
        && cx.descendants(pattern).any(|it| cx.uses(it).iter().any(is_constructor))
}

#[cases(APPROXIMATE, definition)]
fn approximate(cx: &mut Checker, node: Node) -> Typing {
    match node {
        Local { item: Values { .. }, body } | Local { item: Recursive { .. }, body } => {
            cx.approximate(body)
        }
    }
}

fn check(
    cx: &mut Checker,
    node: Node,
    bindings: &[Node],
    is_recursive: bool,
) -> Result<(), Diagnostic> {
    let bindings: List<Binding> = bindings.iter().map(|&it| cx.read(it)).collect();
    cx.definitions(node, |cx| {
        let mut types = List::new();
        for Binding { pattern, value } in &bindings {
            let wanted = pattern_type(cx, *pattern)?;
            if is_recursive && !cx.is_quantified(wanted) {
                let outline = cx.approximate(*value)?;
                cx.agree(*value, outline, wanted)?;
            }
            types.push(wanted);
        }
        for (Binding { value, .. }, &wanted) in bindings.iter().zip(&types) {
            cx.expect_generally(*value, wanted, |cx, wanted| cx.expect(*value, wanted))?;
        }
        for (Binding { value, .. }, &found) in bindings.iter().zip(&types) {
            cx.restrict(*value, found);
        }
        types.extend(cx.types_bound_by(node));
        Ok(types)
    })
}

/// A variable with an explicitly polymorphic type has it from the start, even in its own definition.
fn pattern_type(cx: &mut Checker, pattern: Node) -> Typing {
    let stated = annotations(cx, pattern).last().and_then(|&it| cx.get::<Ascription>(it));
    let Some(Ascription { stated }) = stated.filter(|it| cx.is::<Scheme>(it.stated)) else {
        return cx.infer(pattern);
    };
    let Some(Bind { name }) = cx.get(pattern) else {
        return Err(cx.error(pattern, "only a variable can have an explicitly polymorphic type"));
    };
    let quantified = cx.elaborate(stated)?;
    let scheme = cx.as_scheme(quantified);
    cx.declare(name, scheme);
    Ok(quantified)
}

/// Whether a node mentions any of some variables.
pub fn mentions(program: &Program, node: Node, names: &FxHashSet<Name>) -> bool {
    program.descendants(node).any(|it| program.uses(it).iter().any(|name| names.contains(name)))
}

/// What is being defined may be stored, or used later by a function. It may not be looked at.
fn check_recursion(program: &Program, node: Node, bindings: &[Node]) -> Result<(), Diagnostic> {
    let mut names: FxHashSet<Name> = program.exports(node).into_iter().collect();
    for Binding { value, .. } in bindings.iter().map(|&it| program.read(it)) {
        // A function may come after definitions. Those that hold what is being defined count as it.
        let (mut items, mut last) = (Vec::new(), value);
        while let Some(Local { item, body }) = program.get(last) {
            items.push(item);
            last = body;
        }
        if !program.is::<Fun>(last) {
            check_storing(program, value, value, &names)?;
            continue;
        }
        for item in items {
            check_storing(program, value, item, &names)?;
            names.extend(
                mentions(program, item, &names)
                    .then(|| program.exports(item))
                    .into_iter()
                    .flatten(),
            );
        }
    }
    Ok(())
}

fn check_storing(
    program: &Program,
    whole: Node,
    start: Node,
    names: &FxHashSet<Name>,
) -> Result<(), Diagnostic> {
    let mut pending = vec![start];
    while let Some(part) = pending.pop() {
        if program.is::<Part>(part)
            || program.is::<Expr>(part) && BLOCK_SHAPE.case(program, part)(program, part).is_some()
        {
            pending.extend(program.children(part));
        } else if !(program.is::<Fun>(part) || part != whole && program.is::<Variable>(part))
            && mentions(program, part, names)
        {
            let error =
                program.error(part, "this needs a value that its own `let rec` is still defining");
            let rule = "the right side must be a function, or a constructor, a tuple or a record \
                that only stores such values";
            return Err(error.note(rule).help("layer `recursive-value` allows more"));
        }
    }
    Ok(())
}

#[cases(IS_VALUE, definition)]
fn is_value(cx: &Program, node: Node) -> bool {
    match node {
        Values { bindings } | Recursive { bindings } => are_values(cx, &bindings),
        Binding { value, .. } => are_values(cx, &[value]),
    }
}
