//! What is known of each type, and of the type of each variable and node.

use super::unify::Clash;
use super::*;
use rustc_hash::{FxHashMap, FxHashSet};

/// What the checker found. It is recorded as a fact of the program.
#[derive(Clone, Default)]
pub struct Types {
    /// By node.
    facts: Vec<Facts>,
    /// By node: the type of an expression or a pattern.
    found: Vec<Option<Node>>,
    pub(super) variables: FxHashMap<Name, Node>,
    pub(super) result: Option<Node>,
    /// The variables that the program defines, if it is a series of definitions.
    pub(crate) signature: Option<Vec<Name>>,
    /// Declares a name that no rule has declared, if it can.
    pub(crate) supplier: Option<fn(&mut Checker, Name)>,
    /// The types of the declared rules that have been used, by the addresses of their texts.
    pub(super) written: FxHashMap<usize, Node>,
    /// Whether a construct has been met that may store a value of any type.
    pub(super) has_store: bool,
    /// What the patterns around the current node have shown of abstract types.
    pub(crate) equations: Vec<Equality>,
    pub(super) guesses: ambivalence::Guesses,
    /// Those that were known before each pattern, if there were any.
    pub(crate) equations_before: FxHashMap<Node, Vec<Equality>>,
    /// The level at which the next phrase of a session starts.
    pub(super) top_level: u32,
    /// Tells the current traversal of a type from earlier ones.
    pub(super) stamp: u32,
    pub(super) last_stamp: u32,
    /// Whether the last search for an unknown in a type has left out a part that may hold it.
    pub(super) has_skipped_row: bool,
    /// How deep the current unification is, and how many pairs it has met.
    pub(super) progress: (usize, usize),
    /// The pairs that it takes to be equal, having met them before.
    pub(super) assumed: FxHashSet<(Node, Node)>,
    /// Why the last unification failed.
    pub(super) clash: Option<Clash>,
    /// What the facts were before each change, while an attempt may still be undone.
    trail: Option<Vec<(Node, Facts)>>,
}

/// What is known of one type.
#[derive(Clone, Copy, Default)]
pub(super) struct Facts {
    pub same_as: Option<Node>,
    /// What it stands for, if it is an abbreviation that has been expanded.
    pub expansion: Option<Node>,
    pub level: Option<u32>,
    pub stamp: u32,
}

impl Types {
    pub(crate) fn declared(&self, name: Name) -> Option<Node> {
        self.variables.get(&name).copied()
    }

    /// What a type turned out to be.
    pub fn resolved(&self, mut node: Node) -> Node {
        while let Some(next) = self.facts(node).same_as.or(self.facts(node).expansion) {
            node = next;
        }
        node
    }

    /// The type of an expression or a pattern, if it was checked.
    pub fn of(&self, node: Node) -> Option<Node> {
        self.found.get(node.index()).copied().flatten()
    }

    /// What the type of a node turned out to be, in any later pass: that of the node of the source
    /// which it has taken the place of. Its parts go through [`Types::resolved`].
    pub fn of_node(program: &Program, node: Node) -> Option<Node> {
        let types: &Types = program.fact()?;
        program.lineage(node).find_map(|it| types.of(it)).map(|it| types.resolved(it))
    }

    /// The same for a variable, a constructor or a field.
    pub fn of_name(program: &Program, name: Name) -> Option<Node> {
        let types: &Types = program.fact()?;
        types.declared(name).or(types.declared(program.original(name))).map(|it| types.resolved(it))
    }

    pub(super) fn is_attempting(&self) -> bool {
        self.trail.is_some()
    }

    pub(super) fn note(&mut self, node: Node, its_type: Node) {
        if self.found.len() <= node.index() {
            self.found.resize(node.index() + 1, None);
        }
        self.found[node.index()] = Some(its_type);
    }

    #[inline]
    pub(super) fn facts(&self, node: Node) -> Facts {
        self.facts.get(node.index()).copied().unwrap_or_default()
    }

    #[inline]
    pub(super) fn facts_mut(&mut self, node: Node) -> &mut Facts {
        if self.facts.len() <= node.index() {
            self.facts.resize(node.index() + 1, Facts::default());
        }
        if let Some(trail) = &mut self.trail {
            trail.push((node, self.facts[node.index()]));
        }
        &mut self.facts[node.index()]
    }
}

impl Checker<'_> {
    /// The type of an expression or a pattern, if it has been checked.
    pub fn type_found(&self, node: Node) -> Option<Node> {
        self.types.of(node)
    }

    /// A copy of a node, each of whose parts has the type that was found for its original.
    #[doc(hidden)]
    pub fn copy_with_types(&mut self, node: Node) -> Node {
        let copy = self.copy(node);
        for (old, new) in self.program.descendants(node).zip(self.program.descendants(copy)) {
            if let Some(found) = self.types.of(old) {
                self.types.note(new, found);
            }
        }
        copy
    }

    /// Runs `attempt`, and unless it succeeds, forgets all that it learnt about types.
    pub(crate) fn attempt(&mut self, attempt: impl FnOnce(&mut Self) -> bool) -> bool {
        let is_outermost = self.types.trail.is_none();
        let mark = self.types.trail.get_or_insert_default().len();
        let has_succeeded = attempt(self);
        let Types { trail, facts, .. } = &mut self.types;
        if let Some(trail) = trail.as_mut().filter(|_| !has_succeeded) {
            trail.drain(mark..).rev().for_each(|(node, old)| facts[node.index()] = old);
        }
        trail.take_if(|_| is_outermost);
        has_succeeded
    }

    /// Runs `check` in the middle of a unification or an attempt, as if outside it.
    pub(crate) fn apart(&mut self, check: impl FnOnce(&mut Self)) {
        use std::mem::take;
        let Types { trail, progress, assumed, clash, stamp, .. } = &mut self.types;
        let saved = (trail.take(), take(progress), take(assumed), clash.take(), *stamp);
        check(self);
        let types = &mut self.types;
        (types.trail, types.progress, types.assumed, types.clash, types.stamp) = saved;
    }

    /// Calls `visit` once on a type and on each of its parts. It says whether to go into them.
    pub(crate) fn each_part(
        &mut self,
        whole: Node,
        mut visit: impl FnMut(&mut Self, Node) -> bool,
    ) {
        let (mut pending, mut seen) = (vec![whole], FxHashSet::default());
        while let Some(next) = pending.pop() {
            let part = self.representative(next);
            if seen.insert(part) && visit(self, part) {
                pending.extend(self.children(part).into_iter().rev());
            }
        }
    }

    /// Drops what earlier checkers found abbreviations to stand for.
    pub(crate) fn forget_expansions(&mut self) {
        if !std::mem::replace(&mut self.has_forgotten, true) {
            self.types.facts.iter_mut().for_each(|it| it.expansion = None);
        }
    }

    /// Expands each abbreviation that was met, so that [`Types::resolved`] sees through it. An
    /// extension may look at any type that way, with no checker at hand.
    pub(super) fn expand_all(&mut self) {
        let mut pending: Vec<Node> = self.types.found.iter().flatten().copied().collect();
        pending.extend(self.types.variables.values());
        pending.sort_unstable();
        let mut seen = FxHashSet::default();
        // Abbreviations with parameters can stand for exponentially many types.
        let limit = 2 * self.node_count() + 100_000;
        while let Some(next) = pending.pop().filter(|_| self.node_count() < limit) {
            let part = self.find(next);
            if seen.insert(part) {
                pending.extend(self.children(part));
            }
        }
    }
}
