//! The relaxed value restriction, after Garrigue: a definition that computes is polymorphic only in
//! the types that it gives out and never takes in.

use super::*;
use rustc_hash::FxHashMap;

type Test = fn(&Program, Node) -> bool;
type Policy = fn(&Checker, Node) -> bool;

/// Whether evaluating a node makes nothing mutable. By default it may, unless its expansion does not.
pub static IS_VALUE: Operator<Test> = Operator::<Test>::new("is-value", "typed", Phrase::class)
    .with_default(|cx, node| cx.known_expansion(node).is_some_and(|it| are_values(cx, &[it])));

/// Whether a definition is under the value restriction. A language needs that as soon as it can
/// store values: `value-restriction` is the layer to extend then. By default it holds once the
/// program has used a declared rule that is polymorphic and is lowered to untyped code.
pub static RESTRICTS: Operator<Policy> =
    Operator::<Policy>::new("restricts", "typed", Typed::class)
        .with_default(|cx, _| cx.types.has_store);

pub(crate) fn are_values(program: &Program, nodes: &[Node]) -> bool {
    nodes.iter().all(|&node| deep(|| IS_VALUE.case(program, node)(program, node)))
}

impl Checker<'_> {
    /// Within [`Checker::definitions`], keeps what a value may have stored from being generalised,
    /// unless it is no computation or [`RESTRICTS`] lets it be.
    pub fn restrict(&mut self, value: Node, its_type: Node) {
        let outer = self.level - 1;
        let is_restricted = RESTRICTS.case(self, value)(self, value);
        if !is_restricted || self.level_of(its_type) <= outer || are_values(self, &[value]) {
            return;
        }
        let mut pending = vec![(its_type, false)];
        // Each part, with whether it was met in a weak position.
        let mut seen: FxHashMap<Node, bool> = FxHashMap::default();
        while let Some((next, is_weak)) = pending.pop() {
            let part = self.find(next);
            let is_old = seen.get(&part).is_some_and(|&was_weak| was_weak || !is_weak);
            if is_old || self.level_of(part) <= outer {
                continue;
            }
            seen.insert(part, is_weak);
            if is_weak && self.is::<Unknown>(part) {
                self.weaken(part, outer);
            }
            for (child, variance) in self.children(part).into_iter().zip(self.variances(part)) {
                pending.push((child, is_weak || variance.is_weak));
            }
        }
    }
}

/// The fact of the unknowns that were kept from being generalised.
#[derive(Clone, Default)]
struct Weak(Vec<Node>);

impl Checker<'_> {
    pub(crate) fn weaken(&mut self, unknown: Node, level: u32) {
        self.set_level(unknown, level);
        self.fact_mut::<Weak>().0.push(unknown);
    }

    /// Runs `check` on a module. What it leaves weak cannot stand for a type of that module later,
    /// since all the instances of a functor share it.
    pub(crate) fn confining<T>(&mut self, check: impl FnOnce(&mut Self) -> T) -> T {
        let (outer, known) = (self.level, self.fact_mut::<Weak>().0.len());
        let result = check(self);
        for weak in self.fact_mut::<Weak>().0.split_off(known) {
            for unknown in self.unknowns_in(weak) {
                if !self.is_polymorphic(unknown) && self.level_of(unknown) > outer {
                    self.weaken(unknown, outer);
                }
            }
        }
        result
    }
}
