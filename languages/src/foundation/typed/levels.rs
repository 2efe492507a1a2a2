//! Levels, after Rémy. They tell which unknowns a definition may generalise, and which types are too
//! young for an unknown to stand for.
//!
//! Invariant: a type's level is at least that of every unknown in it, and the scope of every name in
//! it. So each traversal skips the parts that cannot concern it, and visits a shared part once.

use super::unify::Clash;
use super::*;

/// The level of a generalised unknown, and of a type that holds one.
pub(crate) const GENERIC: u32 = u32::MAX;

type Scoping = fn(&mut Checker, Node) -> u32;

/// The level at which the head of a type was declared. By default it has always been there.
pub static SCOPE: Operator<Scoping> =
    Operator::<Scoping>::new("scope", "typed", Type::class).with_default(|_, _| 0);

type Test = fn(&mut Checker, Node) -> bool;

/// Whether a type may be a part of itself, as that of an object may. By default it may not.
pub static GUARDS: Operator<Test> =
    Operator::<Test>::new("guards", "typed", Type::class).with_default(|_, _| false);

impl Checker<'_> {
    /// A new type that is yet to be inferred.
    pub fn unknown(&mut self) -> Node {
        self.unknown_at(self.level)
    }

    pub(crate) fn unknown_at(&mut self, level: u32) -> Node {
        let unknown = self.add(Unknown {});
        self.set_level(unknown, level);
        unknown
    }

    /// Whether `value` holds neither `unknown` nor a younger type. Lowers its levels to that of
    /// `unknown`.
    pub(super) fn can_hold(&mut self, unknown: Node, value: Node) -> bool {
        self.types.last_stamp += 1;
        self.types.stamp = self.types.last_stamp;
        self.types.has_skipped_row = false;
        let level = self.level_of(unknown);
        self.lower(value, level, Some(unknown))
    }

    /// Within a type that [`GUARDS`], there is no unknown to look for.
    fn lower(&mut self, part: Node, level: u32, unknown: Option<Node>) -> bool {
        let (part, stamp) = (self.representative(part), self.types.stamp);
        let own = self.level_of(part);
        let is_done =
            if unknown.is_some() { self.types.facts(part).stamp == stamp } else { own == level };
        if own < level || is_done {
            return true;
        } else if Some(part) == unknown {
            self.types.clash = Some(Clash::Circular);
            return false;
        }
        if own > level && self.ambivalence(part).is_some_and(|it| it > level) {
            return self.refuse(ambivalence::REASON, None);
        }
        let children = self.children(part);
        let is_rigid = children.is_empty() && !self.is::<Unknown>(part);
        if own > level && (is_rigid || self.scope(part) > level) {
            self.types.clash = Some(Clash::Escape(part));
        } else if !(own > level && self.drops_parts(part)) {
            let sought =
                unknown.filter(|_| children.is_empty() || !GUARDS.case(self, part)(self, part));
            self.types.has_skipped_row |= sought != unknown;
            self.set_level(part, level);
            if children.into_iter().all(|child| deep(|| self.lower(child, level, sought))) {
                if unknown.is_some() {
                    self.types.facts_mut(part).stamp = stamp;
                }
                return true;
            }
            self.set_level(part, own);
        }
        // What an abbreviation stands for may do without the offending part.
        let Some(expansion) = self.expansion(part) else { return false };
        self.types.facts_mut(part).same_as = Some(expansion);
        deep(|| self.lower(expansion, level, unknown))
    }

    /// Whether a type is an abbreviation that does not use all its arguments. Those keep their levels.
    fn drops_parts(&mut self, part: Node) -> bool {
        !self.uses(part).is_empty()
            && self.variances(part).contains(&Variance::default())
            && self.expansion(part).is_some()
    }

    /// Makes generic each unknown of a type that is younger than the current level.
    pub(crate) fn generalise(&mut self, node: Node) -> u32 {
        let node = self.representative(node);
        // A level that is not known yet must not be taken from parts that are generic already.
        let known = self.types.facts(node).level;
        if let Some(level) = known.filter(|&it| it <= self.level || it == GENERIC) {
            return level;
        }
        // This is what a cycle finds.
        self.set_level(node, GENERIC);
        if self.is::<Unknown>(node) {
            return GENERIC;
        }
        if let Some(expansion) = self.types.facts(node).expansion {
            deep(|| self.generalise(expansion));
        }
        let parts = self.children(node).into_iter().map(|part| deep(|| self.generalise(part)));
        let level = parts.max().or(known).unwrap_or(0).max(self.scope(node));
        self.set_level(node, level);
        level
    }

    pub(crate) fn is_polymorphic(&mut self, node: Node) -> bool {
        self.level_of(node) == GENERIC
    }

    #[inline]
    pub(crate) fn level_of(&mut self, node: Node) -> u32 {
        let node = self.representative(node);
        self.types.facts(node).level.unwrap_or_else(|| self.compute_level(node))
    }

    fn compute_level(&mut self, node: Node) -> u32 {
        let parts = self.children(node).into_iter().map(|part| deep(|| self.level_of(part)));
        let level = parts.max().unwrap_or(0).max(self.scope(node));
        self.set_level(node, level);
        level
    }

    fn scope(&mut self, node: Node) -> u32 {
        SCOPE.case(self, node)(self, node).max(self.ambivalence(node).unwrap_or(0))
    }

    pub(crate) fn set_level(&mut self, node: Node, level: u32) {
        self.types.facts_mut(node).level = Some(level);
    }
}
