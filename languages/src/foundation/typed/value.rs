//! The relaxed value restriction, after Garrigue: a definition that computes is polymorphic only in
//! the types that it gives out and never takes in.

use super::*;
use rustc_hash::FxHashMap;

type Test = fn(&Program, Node) -> bool;

/// Whether evaluating a node makes nothing mutable. By default it may.
pub static IS_VALUE: Operator<Test> =
    Operator::<Test>::new("is-value", "typed", Phrase::class).with_default(|_, _| false);

pub(crate) fn are_values(program: &Program, nodes: &[Node]) -> bool {
    nodes.iter().all(|&node| deep(|| IS_VALUE.case(program, node)(program, node)))
}

impl Checker<'_> {
    /// Keeps the current definition from generalising what its value may have stored, unless it is
    /// no computation.
    pub(crate) fn restrict(&mut self, value: Node, its_type: Node) {
        let outer = self.level - 1;
        if self.level_of(its_type) <= outer || are_values(self, &[value]) {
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
                self.set_level(part, outer);
            }
            for (child, variance) in self.children(part).into_iter().zip(self.variances(part)) {
                pending.push((child, is_weak || variance.is_weak));
            }
        }
    }
}
