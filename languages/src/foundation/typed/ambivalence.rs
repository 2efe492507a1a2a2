//! Ambivalent types, after Garrigue and Rémy. Where `a = int` is known, the type of
//! `if c then (x : a) else 0` is both. It may not leave the case, outside which it would have to be one.
//!
//! That concerns only a *guess*: what an unknown has been settled as within the case. Each guess is a
//! node of its own, which gets the level of an equation once a unification has needed that for it.

use super::*;
use rustc_hash::FxHashMap;

type Test = fn(&mut Checker, Node) -> bool;

/// Whether an equation can give a type another form, or be given it. By default it cannot.
pub(crate) static IS_EQUATABLE: Operator<Test> =
    Operator::<Test>::new("is-equatable", "typed", Type::class).with_default(|_, _| false);

pub(super) const REASON: &str = "only an equation of this case makes the two equal, so outside it \
    the type would be ambiguous; state it";

/// What a pattern has shown of an abstract type.
#[derive(Clone, Copy)]
pub(crate) struct Equality {
    pub name: Name,
    pub meaning: Node,
    /// That of the case, or 0 if the equation makes nothing ambivalent.
    pub level: u32,
}

#[derive(Clone, Default)]
pub(super) struct Guesses {
    /// Each with the level of its unknown, until that is generalised.
    open: FxHashMap<Node, u32>,
    in_order: Vec<Node>,
    /// The nodes before this one were there before the current case.
    first_of_case: usize,
    /// Each with the level of its equation.
    ambivalent: FxHashMap<Node, u32>,
    /// The level of the oldest open row around the types that are being unified.
    oldest_row: Option<u32>,
    is_knowing: bool,
}

impl Checker<'_> {
    /// Runs `check`, which only passes on what is known already.
    pub(crate) fn knowingly<T>(&mut self, check: impl FnOnce(&mut Self) -> T) -> T {
        let outer = std::mem::replace(&mut self.types.guesses.is_knowing, true);
        let result = check(self);
        self.types.guesses.is_knowing = outer;
        result
    }

    /// Runs `check` on a pattern or a body, for which all earlier guesses are knowledge.
    pub(super) fn in_new_case<T>(&mut self, check: impl FnOnce(&mut Self) -> T) -> T {
        let first = self.node_count();
        let outer = std::mem::replace(&mut self.types.guesses.first_of_case, first);
        let result = check(self);
        self.types.guesses.first_of_case = outer;
        result
    }

    /// Makes knowledge of the guesses of a definition, whose nodes start at `first`.
    pub(super) fn close_guesses(&mut self, first: usize) {
        let Guesses { open, in_order, .. } = &mut self.types.guesses;
        let own = in_order.split_off(in_order.partition_point(|it| it.index() < first));
        for guess in own {
            match open[&guess] > self.level {
                true => _ = open.remove(&guess),
                false => in_order.push(guess),
            }
        }
    }

    /// The node that an unknown is settled as, under equations.
    pub(super) fn guess(&mut self, unknown: Node, value: Node) -> Node {
        if !self.is_guessing() || !IS_EQUATABLE.case(self, value)(self, value) {
            return value;
        }
        let level = self.level_of(unknown);
        if let Some(own) = self.level_of_guess(value) {
            self.types.guesses.open.insert(value, own.min(level));
            return value;
        } else if self.ambivalence(value).is_some() {
            return value;
        }
        let guess = self.duplicate(value);
        *self.types.facts_mut(guess) = self.types.facts(value);
        self.types.guesses.open.insert(guess, level);
        self.types.guesses.in_order.push(guess);
        guess
    }

    /// An attempt could not take it back.
    fn is_guessing(&self) -> bool {
        !self.types.guesses.is_knowing && !self.types.is_attempting()
    }

    fn level_of_guess(&self, node: Node) -> Option<u32> {
        let Guesses { open, first_of_case, .. } = &self.types.guesses;
        open.get(&node).copied().filter(|_| node.index() >= *first_of_case)
    }

    /// The level of the equation that has made a type ambivalent.
    #[inline]
    pub(super) fn ambivalence(&self, node: Node) -> Option<u32> {
        self.types.guesses.ambivalent.get(&node).copied()
    }

    /// Whether a type has an ambivalent part that was made from the node `first` on.
    pub(super) fn has_become_ambivalent(&mut self, its_type: Node, first: usize) -> bool {
        let last = self.types.guesses.in_order.last();
        let mut is_found = false;
        if last.is_some_and(|it| it.index() >= first) {
            self.each_part(its_type, |cx, part| {
                is_found |= part.index() >= first && cx.ambivalence(part).is_some();
                !is_found
            });
        }
        is_found
    }

    /// Unifies two known types, and notes which equations that has needed.
    pub(super) fn unify_under_equations(&mut self, left: Node, right: Node) -> bool {
        let outer = self.types.guesses.oldest_row;
        // All of an open row is a guess, since its variable is shared.
        for side in [left, right] {
            let variable = ROW_VARIABLE.case(self, side)(self, side);
            let level = variable.filter(|&it| self.is::<Unknown>(it)).map(|it| self.level_of(it));
            let oldest = &mut self.types.guesses.oldest_row;
            *oldest = oldest.iter().copied().chain(level).min();
        }
        let are_equal = self.unify_known(left, right);
        self.types.guesses.oldest_row = outer;
        are_equal && (self.types.guesses.is_knowing || self.make_ambivalent([left, right]))
    }

    fn make_ambivalent(&mut self, both: [Node; 2]) -> bool {
        let scope = self.level_of_equations(both);
        let row = self.types.guesses.oldest_row.filter(|_| !self.patterns.are_open);
        if row.is_some_and(|it| it < scope) {
            return self.refuse(REASON, None);
        }
        for side in both.into_iter().filter(|_| scope > 0) {
            let Some(level) = self.level_of_guess(side).filter(|_| self.is_guessing()) else {
                continue;
            };
            if level < scope {
                return self.refuse(REASON, None);
            }
            let own = self.level_of(side);
            self.set_level(side, own.max(scope));
            let known = self.types.guesses.ambivalent.entry(side).or_default();
            *known = scope.max(*known);
        }
        true
    }

    /// That of the youngest equation on the way to a common head.
    fn level_of_equations(&mut self, both: [Node; 2]) -> u32 {
        let [lefts, rights] = both.map(|it| self.heads_by_equations(it));
        for (left, own) in &lefts {
            if let Some((_, other)) = rights.iter().find(|it| it.0 == *left) {
                return *own.max(other);
            }
        }
        lefts.iter().chain(&rights).map(|it| it.1).max().unwrap_or(0)
    }

    /// The names at the head of a type, as one equation after another is used, with the level so far.
    fn heads_by_equations(&mut self, its_type: Node) -> Vec<(List<Name>, u32)> {
        let (mut heads, mut next) = (Vec::new(), Some((its_type, 0)));
        while let Some((node, level)) = next {
            let head = self.unabbreviated(node);
            heads.push((self.uses(head), level));
            next = self.equality(head).map(|it| (it.meaning, level.max(it.level)));
        }
        heads
    }
}
