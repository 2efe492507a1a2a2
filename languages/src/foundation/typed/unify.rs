//! Unification, on types that share their parts.
//!
//! Only unknowns are ever linked to other types. So an abbreviation keeps its name, and is expanded
//! only as far as a comparison needs. A pair that is met again is taken to be equal, which keeps the
//! work linear in shared types and finite in cyclic ones.

use super::*;

type Equation = fn(&mut Checker, Node, Node) -> bool;
type Expansion = fn(&mut Checker, Node) -> Option<Node>;

/// Makes two types of one class equal if it can. By default it unifies their children.
pub static UNIFY: Operator<Equation> =
    Operator::<Equation>::new("unify", "typed", Type::class).with_default(by_parts);

/// What a type stands for, if it is an abbreviation. By default it is none.
pub static EXPAND: Operator<Expansion> =
    Operator::<Expansion>::new("expand", "typed", Type::class).with_default(|_, _| None);

type Labelling = fn(&mut Checker, Node) -> Vec<(Symbol, Node)>;

/// The parts that a row surely has, by their labels. Equal rows have equal ones. By default a type
/// has none.
pub(crate) static LABELLED_PARTS: Operator<Labelling> =
    Operator::<Labelling>::new("labelled-parts", "typed", Type::class)
        .with_default(|_, _| Vec::new());

/// Most unifications end before this many pairs, and need not remember any.
const FEW_PAIRS: usize = 24;

/// Why two types are not equal.
#[derive(Clone, Copy)]
pub(super) enum Clash {
    Difference([Node; 2]),
    Circular,
    /// This type is younger than an unknown that would have to hold it.
    Escape(Node),
    /// A layer has said why, and which label of a row it is about.
    Said(Symbol, Option<Symbol>),
}

fn by_parts(cx: &mut Checker, left: Node, right: Node) -> bool {
    let (lefts, rights) = (cx.children(left), cx.children(right));
    cx.uses(left) == cx.uses(right)
        && lefts.len() == rights.len()
        && lefts.into_iter().zip(rights).all(|(left, right)| cx.unify(left, right))
}

impl Checker<'_> {
    /// What a type is known to be, with no abbreviation at its head. Look at a type's class only
    /// through this.
    pub fn find(&mut self, node: Node) -> Node {
        let last = self.unabbreviated(node);
        // An equation holds only for a while, so no fact may keep what it gives.
        self.equality(last).map_or(last, |it| deep(|| self.find(it.meaning)))
    }

    /// The same without the equations of the current case.
    #[inline]
    pub(crate) fn unabbreviated(&mut self, node: Node) -> Node {
        let first = self.representative(node);
        let mut last = first;
        while let Some(next) = self.expansion(last) {
            last = self.representative(next);
        }
        if last != first {
            self.types.facts_mut(first).expansion = Some(last);
        }
        last
    }

    /// Fails a unification, with the reason for the user and the label at fault.
    pub fn refuse(&mut self, reason: &str, label: Option<Symbol>) -> bool {
        self.types.clash = Some(Clash::Said(reason.into(), label));
        false
    }

    /// What a type is known to be, which may be an abbreviation.
    #[inline]
    pub(crate) fn representative(&mut self, mut node: Node) -> Node {
        while let Some(next) = self.types.facts(node).same_as {
            let Some(shortcut) = self.types.facts(next).same_as else { return next };
            self.types.facts_mut(node).same_as = Some(shortcut);
            node = shortcut;
        }
        node
    }

    /// What a representative stands for, if it is an abbreviation.
    pub(crate) fn expansion(&mut self, node: Node) -> Option<Node> {
        self.types.facts(node).expansion.or_else(|| {
            let expansion = EXPAND.case(self, node)(self, node)?;
            Some(*self.types.facts_mut(node).expansion.insert(expansion))
        })
    }

    /// Makes two types equal, and returns whether that is possible.
    pub fn unify(&mut self, left: Node, right: Node) -> bool {
        let (left, right) = (self.representative(left), self.representative(right));
        if left == right {
            return true;
        } else if self.is::<Unknown>(right) {
            return self.settle(right, left);
        } else if self.is::<Unknown>(left) {
            return self.settle(left, right);
        }
        let (depth, pairs) = self.types.progress;
        if pairs > FEW_PAIRS && !self.types.assumed.insert((left, right)) {
            return true;
        }
        self.types.progress = (depth + 1, pairs + 1);
        self.types.clash = None;
        let are_equal = deep(|| match self.types.equations.is_empty() {
            true => self.unify_known(left, right),
            false => self.unify_under_equations(left, right),
        });
        self.types.progress.0 = depth;
        if depth == 0 && std::mem::take(&mut self.types.progress).1 > FEW_PAIRS {
            self.types.assumed = Default::default();
        }
        are_equal
    }

    /// Whether two types are equal already, with no unknown settled for that.
    pub(crate) fn are_equal(&mut self, left: Node, right: Node) -> bool {
        let (mut unknowns, mut are_equal) = (Vec::new(), false);
        for whole in [left, right] {
            self.each_part(whole, |cx, part| {
                unknowns
                    .extend((cx.is::<Unknown>(part) && !unknowns.contains(&part)).then_some(part));
                true
            });
        }
        self.apart(|cx| {
            cx.attempt(|cx| {
                let is_unified = cx.unify(left, right);
                are_equal = is_unified && unknowns.iter().all(|&it| cx.representative(it) == it);
                false
            });
        });
        are_equal
    }

    pub(super) fn unify_known(&mut self, left: Node, right: Node) -> bool {
        if !self.is_decided_by_parts(left, right) {
            let expanded = [self.find(left), self.find(right)];
            if expanded[0] == expanded[1] {
                return true;
            } else if self.is::<Unknown>(expanded[0]) {
                return self.unify(expanded[0], right);
            } else if self.is::<Unknown>(expanded[1]) {
                return self.unify(left, expanded[1]);
            } else if expanded != [left, right] {
                return self.unify(expanded[0], expanded[1]);
            }
        }
        let are_equal = std::ptr::eq(self.class(left), self.class(right))
            && UNIFY.case(self, left)(self, left, right);
        if !are_equal {
            self.types.clash.get_or_insert(Clash::Difference([left, right]));
        }
        are_equal
    }

    /// Whether two types have one head, and nothing that it stands for could hide a difference in
    /// their parts.
    fn is_decided_by_parts(&mut self, left: Node, right: Node) -> bool {
        if !std::ptr::eq(self.class(left), self.class(right)) {
            return false;
        }
        let names = self.uses(left);
        names.is_empty()
            || names == self.uses(right) && self.variances(left).iter().all(|it| it.is_injective)
    }

    fn settle(&mut self, unknown: Node, value: Node) -> bool {
        if !self.can_hold(unknown, value) {
            return self.representative(value) == unknown;
        }
        // An abbreviation with a constraint may stand for a part of a row, and so for the unknown.
        if self.types.has_skipped_row && self.unabbreviated(value) == unknown {
            return true;
        }
        let mut value = self.representative(value);
        if !self.types.equations.is_empty() {
            value = self.guess(unknown, value);
        }
        self.types.facts_mut(unknown).same_as = Some(value);
        true
    }
}
