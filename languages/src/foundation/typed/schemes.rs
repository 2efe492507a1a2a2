//! Polymorphic types: how they are made from definitions, and copied for each use.

use super::levels::GENERIC;
use super::*;
use rustc_hash::{FxHashMap, FxHashSet};

/// Copies a part of the type that is being copied.
pub type Copier<'a> = &'a mut dyn FnMut(&mut Checker, Node) -> Node;

type Copying = fn(&mut Checker, Node, Copier) -> Node;

/// A type whose parts are copied, for an instance or a substitution. By default those are its children.
pub static COPY: Operator<Copying> =
    Operator::<Copying>::new("copy", "typed", Type::class).with_default(by_parts);

fn by_parts(cx: &mut Checker, node: Node, copy: Copier) -> Node {
    Program::map_children(cx, node, |cx, part| copy(cx, part))
}

/// What each part of a type has become.
#[derive(Default)]
pub(crate) struct Copies(FxHashMap<Node, Progress>);

#[derive(Clone, Copy)]
enum Progress {
    Done(Node),
    /// Its parts are being copied. If one of them leads back to it, this unknown stands for it.
    Begun(Option<Node>),
}

impl Copies {
    pub(crate) fn of(pairs: impl IntoIterator<Item = (Node, Node)>) -> Copies {
        Copies(pairs.into_iter().map(|(old, new)| (old, Progress::Done(new))).collect())
    }

    pub(crate) fn set(&mut self, old: Node, new: Node) {
        self.0.insert(old, Progress::Done(new));
    }
}

/// What changes as a type is copied.
pub(crate) trait Change {
    /// What stands in the place of a part, if that is not its copy.
    fn replace(&mut self, cx: &mut Checker, part: Node) -> Option<Node>;

    /// What becomes of a part once its own parts are copied.
    fn finish(&mut self, _: &mut Checker, copy: Node) -> Node {
        copy
    }
}

impl<F: FnMut(&mut Checker, Node) -> Option<Node>> Change for F {
    fn replace(&mut self, cx: &mut Checker, part: Node) -> Option<Node> {
        self(cx, part)
    }
}

impl Checker<'_> {
    /// A type with the parts replaced for which `replace` has something.
    pub(crate) fn replacing(
        &mut self,
        node: Node,
        mut replace: impl FnMut(&mut Checker, Node) -> Option<Node>,
    ) -> Node {
        self.rebuild(node, &mut Copies::default(), &mut replace)
    }

    /// A changed copy of a type. It shares the parts that do not change.
    pub(crate) fn rebuild(
        &mut self,
        node: Node,
        copies: &mut Copies,
        change: &mut dyn Change,
    ) -> Node {
        let node = self.representative(node);
        match copies.0.get_mut(&node) {
            Some(Progress::Done(copy)) => return *copy,
            Some(Progress::Begun(knot)) => return *knot.get_or_insert_with(|| self.unknown_at(0)),
            None => {}
        }
        if let Some(replacement) = change.replace(self, node) {
            if replacement != node {
                copies.0.insert(node, Progress::Done(replacement));
            }
            return replacement;
        }
        copies.0.insert(node, Progress::Begun(None));
        let first_new = self.node_count();
        let mut copy_part = |cx: &mut Checker, part| deep(|| cx.rebuild(part, copies, change));
        let copy = COPY.case(self, node)(self, node, &mut copy_part);
        let copy = change.finish(self, copy);
        if let Some(Progress::Begun(Some(knot))) = copies.0.insert(node, Progress::Done(copy)) {
            self.tie(knot, copy, first_new);
        }
        copy
    }

    /// Closes a cycle. Each new part may now lead to any other, so all get the highest level.
    fn tie(&mut self, knot: Node, whole: Node, first_new: usize) {
        let level = self.level_of(whole);
        self.each_part(whole, |cx, part| {
            let is_new = part.index() >= first_new && !cx.children(part).is_empty();
            is_new.then(|| cx.set_level(part, level)).is_some()
        });
        self.types.facts_mut(knot).same_as = Some(whole);
    }

    /// A type with its generalised unknowns made anew.
    pub(crate) fn instance(&mut self, scheme: Node) -> Node {
        if !self.is_polymorphic(scheme) {
            return scheme;
        }
        self.instance_by(scheme, &mut Copies::default(), &mut |cx| cx.unknown())
    }

    /// A type in which `make` replaces the generalised unknowns that `copies` lacks.
    pub(crate) fn instance_by(
        &mut self,
        scheme: Node,
        copies: &mut Copies,
        make: &mut dyn FnMut(&mut Checker) -> Node,
    ) -> Node {
        self.rebuild(scheme, copies, &mut |cx: &mut Checker, part| match cx.level_of(part) {
            GENERIC => cx.is::<Unknown>(part).then(|| make(cx)),
            _ => Some(part),
        })
    }

    /// Runs `check` one level further in, and returns whether the unknowns that it returns could all
    /// be generalised, each apart from the others.
    pub(crate) fn stay_general(
        &mut self,
        check: impl FnOnce(&mut Self) -> Result<Vec<Node>, Diagnostic>,
    ) -> Result<bool, Diagnostic> {
        self.level += 1;
        let unknowns = check(self);
        self.level -= 1;
        let mut seen = FxHashSet::default();
        let is_free = |unknown| {
            let found = self.find(unknown);
            self.is::<Unknown>(found) && self.level_of(found) > self.level && seen.insert(found)
        };
        Ok(unknowns?.into_iter().all(is_free))
    }

    /// Runs `check` on the type of one use of a variable, and returns whether that left it as general
    /// as it was declared.
    pub fn holds_for_every_type(
        &mut self,
        name: Name,
        check: impl FnOnce(&mut Self, Node) -> Result<(), Diagnostic>,
    ) -> Result<bool, Diagnostic> {
        let scheme = self.scheme(name);
        self.stay_general(|cx| {
            let mut made = Vec::new();
            let instance = cx.instance_by(scheme, &mut Copies::default(), &mut |cx| {
                made.push(cx.unknown());
                made[made.len() - 1]
            });
            check(cx, instance).and(Ok(made))
        })
    }

    /// Checks the definitions of `node`, and generalises the types that `check` returns.
    pub fn definitions(
        &mut self,
        node: Node,
        check: impl FnOnce(&mut Self) -> Result<List<Node>, Diagnostic>,
    ) -> Result<(), Diagnostic> {
        let (outer, first_node) = (self.level, self.node_count());
        self.level += 1;
        let defined = check(self);
        self.level = outer;
        self.close_guesses(first_node);
        let infers = self.infers(node);
        for each in defined?.into_iter().filter(|_| infers) {
            self.generalise(each);
        }
        Ok(())
    }

    /// The types of the variables of a pattern that has been checked.
    pub(crate) fn types_bound_by(&self, pattern: Node) -> impl Iterator<Item = Node> {
        self.exports(pattern).into_iter().filter_map(|name| self.types.declared(name))
    }
}
