//! Unification with levels, on types that share their parts.
//!
//! Invariant: a type's level is at least that of every unknown in it. So each traversal skips the
//! parts that cannot concern it, and visits a shared part once.

use super::*;
use rustc_hash::FxHashMap;

/// The level of a generalised unknown, and of a type that holds one.
pub const GENERIC: u32 = u32::MAX;

type Equation = fn(&mut Checker, Node, Node) -> bool;

/// Makes two types of one class equal if it can. By default it unifies their children.
pub static UNIFY: Operator<Equation> =
    Operator::<Equation>::new("unify", "typed", Type::class).with_default(by_parts);

/// What is known of one type.
#[derive(Clone, Copy, Default)]
pub struct Facts {
    same_as: Option<Node>,
    level: Option<u32>,
    stamp: u32,
}

fn by_parts(cx: &mut Checker, left: Node, right: Node) -> bool {
    let (lefts, rights) = (cx.children(left), cx.children(right));
    cx.uses(left) == cx.uses(right)
        && lefts.len() == rights.len()
        && lefts.into_iter().zip(rights).all(|(left, right)| cx.unify(left, right))
}

impl Types {
    pub(crate) fn declared(&self, name: Name) -> Option<Node> {
        self.variables.get(&name).copied()
    }

    /// What a type turned out to be.
    pub fn resolved(&self, mut node: Node) -> Node {
        while let Some(next) = self.facts.get(node.index()).and_then(|it| it.same_as) {
            node = next;
        }
        node
    }
}

impl Checker<'_> {
    /// A new type that is yet to be inferred.
    pub fn unknown(&mut self) -> Node {
        let unknown = self.add(Unknown {});
        self.set_level(unknown, self.level);
        unknown
    }

    /// What a type is known to be. Look at a type's class only through this.
    pub fn find(&mut self, mut node: Node) -> Node {
        while let Some(next) = self.facts(node).same_as {
            let shortcut = self.facts(next).same_as.unwrap_or(next);
            self.facts(node).same_as = Some(shortcut);
            node = shortcut;
        }
        node
    }

    /// Makes two types equal, and returns whether that is possible.
    pub fn unify(&mut self, left: Node, right: Node) -> bool {
        let (left, right) = (self.find(left), self.find(right));
        let (from, to) = if self.is::<Unknown>(right) { (right, left) } else { (left, right) };
        if from == to {
            return true;
        }
        let equal = if self.is::<Unknown>(from) {
            self.types.stamp += 1;
            self.can_hold(from, to)
        } else {
            std::ptr::eq(self.class(from), self.class(to))
                && deep(|| UNIFY.case(self, from)(self, from, to))
        };
        if equal && self.find(to) != from {
            self.facts(from).same_as = Some(to);
        }
        equal
    }

    /// Whether `part` holds neither `unknown` nor a type variable from further in. Lowers the
    /// levels in `part` to that of `unknown`.
    fn can_hold(&mut self, unknown: Node, part: Node) -> bool {
        let (part, level, stamp) = (self.find(part), self.level_of(unknown), self.types.stamp);
        if self.level_of(part) < level
            || std::mem::replace(&mut self.facts(part).stamp, stamp) == stamp
        {
            return true;
        }
        let children = self.children(part);
        if part == unknown
            || children.is_empty() && !self.is::<Unknown>(part) && self.level_of(part) > level
        {
            return false;
        }
        self.set_level(part, level);
        children.into_iter().all(|child| deep(|| self.can_hold(unknown, child)))
    }

    pub(super) fn generalise(&mut self, node: Node) -> u32 {
        let node = self.find(node);
        // A level that is not known yet must not be taken from parts that are generic already.
        let mut level = self.facts(node).level.unwrap_or(GENERIC - 1);
        if level > self.level && level != GENERIC {
            let parts =
                self.children(node).into_iter().map(|part| deep(|| self.generalise(part))).max();
            level = if self.is::<Unknown>(node) {
                GENERIC
            } else {
                parts.or(self.facts(node).level).unwrap_or(0)
            };
            self.set_level(node, level);
        }
        level
    }

    /// A type with the parts replaced for which `replace` has something.
    pub(crate) fn rebuild(
        &mut self,
        node: Node,
        done: &mut FxHashMap<Node, Node>,
        replace: &mut dyn FnMut(&mut Self, Node) -> Option<Node>,
    ) -> Node {
        let node = self.find(node);
        let result =
            done.get(&node).copied().or_else(|| replace(self, node)).unwrap_or_else(|| {
                Program::map_children(self, node, |cx, part| {
                    deep(|| cx.rebuild(part, done, replace))
                })
            });
        done.insert(node, result);
        result
    }

    pub(crate) fn is_polymorphic(&mut self, node: Node) -> bool {
        self.level_of(node) == GENERIC
    }

    pub(super) fn level_of(&mut self, node: Node) -> u32 {
        let node = self.find(node);
        self.facts(node).level.unwrap_or_else(|| {
            let level =
                self.children(node).into_iter().map(|part| deep(|| self.level_of(part))).max();
            *self.facts(node).level.insert(level.unwrap_or(0))
        })
    }

    pub(crate) fn set_level(&mut self, node: Node, level: u32) {
        self.facts(node).level = Some(level);
    }

    fn facts(&mut self, node: Node) -> &mut Facts {
        if self.types.facts.len() <= node.index() {
            self.types.facts.resize(self.program.node_count(), Facts::default());
        }
        &mut self.types.facts[node.index()]
    }
}
