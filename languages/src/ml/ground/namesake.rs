//! A constructor or a field need not be in scope if the type that it belongs to is known.

use super::*;
use rustc_hash::{FxHashMap, FxHashSet};

#[derive(Clone, Default)]
struct Namesakes {
    /// The latest constructor or field of each spelling, wherever it is.
    latest: FxHashMap<Symbol, Name>,
    /// The nodes that have such a one as a stand-in.
    strays: FxHashSet<Node>,
}

pub fn declare(cx: &mut Resolver, name: Name) {
    let spelling = cx.spelling(name);
    cx.fact_mut::<Namesakes>().latest.insert(spelling, name);
}

/// A stand-in for a name that is out of scope.
pub(crate) fn stand_in(cx: &Resolver, name: Name) -> Option<Name> {
    let latest = || cx.fact::<Namesakes>()?.latest.get(&cx.spelling(name)).copied();
    cx.lookup(name).map_or_else(latest, |_| None)
}

/// Puts a form with a stand-in in the place of a node, and resolves the rest of it.
pub(crate) fn resolve_as(cx: &mut Resolver, node: Node, form: impl nanoc_core::Concrete) {
    cx.overwrite(node, form);
    cx.fact_mut::<Namesakes>().strays.insert(node);
    resolve_annotations(cx, node);
    cx.children(node).into_iter().for_each(|child| cx.resolve(child));
}

/// Refuses a stand-in where no type is known to choose by.
pub(crate) fn require_scope(
    cx: &Program,
    node: Node,
    name: Name,
    known: Option<Name>,
) -> Result<(), Diagnostic> {
    if known.is_some() || !cx.fact::<Namesakes>().is_some_and(|it| it.strays.contains(&node)) {
        return Ok(());
    }
    let error =
        cx.error(node, format!("unbound {}`", cx.spelling(name).as_str().replacen(' ', " `", 1)));
    Err(error.help("name the module that declares it, or state the type"))
}
