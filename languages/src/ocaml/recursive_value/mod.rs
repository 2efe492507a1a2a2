//! Every right side of `let rec` that OCaml allows.
//!
//! A right side may store what is being defined, or leave it to a function, if it is known
//! beforehand what it makes: the place of its value can then be reserved. Any other may not mention
//! the group.

mod modes;

use crate::array::Array;
use crate::definition::{Binding, CHECK_RECURSION, Recursive, Values, has_constructor};
use crate::external::Externals;
use crate::label::{Arrangement, Passing};
use crate::lc::{Apply, Fun};
use crate::loops::{ForLoop, WhileLoop};
use crate::ml::{BLOCK_SHAPE, Former, Local, is_of_library};
use crate::prelude::*;
use crate::record::{Record, Update};
use crate::sequence::Sequence;
use crate::unit::{Unit, UnitPattern};
use modes::{Mode, Uses};
use rustc_hash::FxHashMap;

layer! {
    /// Arrays, references and local definitions on the right of `let rec`.
    language recursive-value: minicaml;
}

type Unwrapping = fn(&mut Checker, Node) -> Option<Node>;

/// The part of an expression that OCaml takes for the whole, if there is one.
pub(super) static UNWRAPPED: Operator<Unwrapping> =
    Operator::<Unwrapping>::new("unwrapped", "recursive-value", Phrase::class)
        .with_default(|_, _| None);

#[cases(CHECK_RECURSION, recursive-value)]
fn check_recursion(cx: &mut Checker, node: Node) -> Result<(), Diagnostic> {
    match node {
        Recursive { bindings } => bindings.into_iter().try_for_each(|binding| {
            let Binding { value, .. } = cx.read(binding);
            if cx.is::<Fun>(value) { Ok(()) } else { check(cx, node, value) }
        }),
    }
}

fn check(cx: &mut Checker, group: Node, value: Node) -> Result<(), Diagnostic> {
    let uses = Uses::of(cx, value);
    for name in cx.exports(group) {
        let Some((mode, mention)) = uses.strongest(name) else { continue };
        let reason = match mode {
            Mode::Inspected => "it is looked at here, or given to a function that may look at it",
            Mode::Returned => "it is used as it is, and not stored in a new value",
            _ if is_foreseeable(cx, value) => continue,
            _ => "the right side must then end in a function, a constructor or another new value",
        };
        let error =
            cx.error(mention, "this needs a value that its own `let rec` is still defining");
        return Err(error.note(reason));
    }
    Ok(())
}

/// Whether the form of an expression tells what it makes.
fn is_foreseeable(cx: &mut Checker, mut node: Node) -> bool {
    let mut defined = FxHashMap::default();
    loop {
        node = if let Some(Local { item, body }) = cx.get(node) {
            if is_match(cx, item) {
                return false;
            }
            for Binding { pattern, value } in cx.children(item).iter().filter_map(|&it| cx.get(it))
            {
                defined.extend(cx.get::<Bind>(pattern).map(|it| (it.name, value)));
            }
            body
        } else if let Some(Sequence { second, .. }) = cx.get(node) {
            second
        } else if let Some(value) = cx.get::<Variable>(node).and_then(|it| defined.remove(&it.name))
        {
            value
        } else if let Some(inner) = UNWRAPPED.case(cx, node)(cx, node) {
            inner
        } else {
            return is_new(cx, node);
        }
    }
}

/// OCaml takes one definition with a constructor in its pattern for a `match`.
fn is_match(cx: &Program, item: Node) -> bool {
    let Some(Values { bindings }) = cx.get(item) else { return false };
    let [only] = bindings[..] else { return false };
    let Binding { pattern, .. } = cx.read(only);
    has_constructor(cx, pattern) || cx.descendants(pattern).any(|it| cx.is::<UnitPattern>(it))
}

fn is_new(cx: &Program, node: Node) -> bool {
    if let Some(Apply { function, .. }) = cx.get(node) {
        return cx.is::<Former>(function) || is_ref(cx, function) || is_postponed_call(cx, node);
    }
    // A literal has neither parts nor names.
    let is_literal = cx.children(node).is_empty() && cx.uses(node).is_empty();
    let is_statement = cx.is::<Unit>(node)
        || cx.is::<WhileLoop>(node)
        || cx.is::<ForLoop>(node)
        || cx.is::<Update>(node);
    is_literal
        || is_statement
        || cx.is::<Fun>(node)
        || cx.is::<Array>(node)
        || cx.is::<Record>(node)
        || cx.is::<Former>(node)
        || BLOCK_SHAPE.case(cx, node)(cx, node).is_some()
}

fn is_ref(cx: &Program, function: Node) -> bool {
    cx.get::<Variable>(function).is_some_and(|Variable { name }| {
        let name = Externals::function(cx, name).unwrap_or(name);
        cx.text(name) == "ref" && is_of_library(cx, name) && cx.original(name) == name
    })
}

/// A call that leaves out the first parameter only makes a closure.
fn is_postponed_call(cx: &Program, node: Node) -> bool {
    cx.extension::<Arrangement>(node)
        .is_some_and(|it| it.parameters.first() == Some(&Passing::Later))
}
