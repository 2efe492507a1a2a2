//! Applying one functor to one module twice runs its body twice, but gives the same types.

use super::*;
use nanoc_core::Resolver;
use rustc_hash::FxHashMap;

#[derive(Clone, Default)]
struct Applications {
    /// The first result for each functor and argument.
    results: FxHashMap<[Name; 2], Name>,
    /// For each later result, the first.
    firsts: FxHashMap<Name, Name>,
}

/// Notes the result of an application.
pub fn note(cx: &mut Resolver, operands: [Name; 2], result: Name) {
    let Applications { results, firsts } = cx.fact_mut();
    let first =
        *results.entry(operands.map(|it| firsts.get(&it).copied().unwrap_or(it))).or_insert(result);
    identify(cx, result, first);
}

fn identify(cx: &mut Resolver, later: Name, first: Name) {
    if later == first {
        return;
    }
    cx.fact_mut::<Applications>().firsts.insert(later, first);
    let originals = cx.members(first).clone();
    for (spelling, &name) in cx.members(later).clone().iter() {
        match (spelling.as_str().split_once(' '), originals.get(spelling)) {
            (Some(("type", _)), Some(&original)) => {
                _ = cx.fact_mut::<Declarations>().repeats.insert(name, original)
            }
            (Some(("module", _)), Some(&original)) => deep(|| identify(cx, name, original)),
            _ => {}
        }
    }
}
