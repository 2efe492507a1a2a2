//! How a type depends on each of its parts.

use super::*;
use rustc_hash::FxHashMap;

/// How a type depends on one of its parts.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Variance {
    /// Whether values of the part may come out.
    pub is_positive: bool,
    /// Whether they may go in.
    pub is_negative: bool,
    /// Whether they may be stored, so that a computation is not polymorphic in the part.
    pub is_weak: bool,
    /// Whether two such types are equal only if these parts are.
    pub is_injective: bool,
    /// Whether the part must stay the very same type, even where no values of it occur.
    is_exact: bool,
}

impl Variance {
    /// That of an abstract type about which nothing is said.
    pub const UNKNOWN: Variance = Variance::new(true, true, false);
    /// That of a part of a tuple.
    pub const COVARIANT: Variance = Variance::new(true, false, true);
    /// That of the parameter of a function.
    pub const CONTRAVARIANT: Variance = Variance::new(false, true, true);
    /// That of a mutable field.
    pub const INVARIANT: Variance = Variance { is_exact: true, ..Variance::new(true, true, true) };

    pub(crate) const fn new(is_positive: bool, is_negative: bool, is_injective: bool) -> Variance {
        Variance { is_positive, is_negative, is_weak: is_negative, is_injective, is_exact: false }
    }

    /// That of a part which occurs in both ways.
    #[must_use]
    pub fn union(self, other: Variance) -> Variance {
        Variance {
            is_positive: self.is_positive || other.is_positive,
            is_negative: self.is_negative || other.is_negative,
            is_weak: self.is_weak || other.is_weak,
            is_injective: self.is_injective || other.is_injective,
            is_exact: self.is_exact || other.is_exact,
        }
    }

    /// That of a part of a part.
    #[must_use]
    pub fn then(self, inner: Variance) -> Variance {
        let surely_occurs = self.is_injective && self.occurs();
        if self.is_exact && inner.is_injective || surely_occurs && inner.is_exact {
            return Variance::INVARIANT;
        }
        let (positive, negative) = (self.is_positive, self.is_negative);
        Variance {
            is_positive: positive && inner.is_positive || negative && inner.is_negative,
            is_negative: positive && inner.is_negative || negative && inner.is_positive,
            is_weak: self.is_weak && inner.occurs() || self.occurs() && inner.is_weak,
            is_injective: self.is_injective && inner.is_injective,
            is_exact: false,
        }
    }

    fn occurs(self) -> bool {
        self.is_positive || self.is_negative
    }
}

type Dependence = fn(&mut Checker, Node) -> List<Variance>;

/// How a type depends on each of its children. By default it may store values of them.
pub static VARIANCES: Operator<Dependence> =
    Operator::<Dependence>::new("variances", "typed", Type::class)
        .with_default(|cx, node| List::from_elem(Variance::INVARIANT, cx.children(node).len()));

#[cases(VARIANCES, typed)]
fn variances(cx: &mut Checker, node: Node) -> List<Variance> {
    match node {
        Covariant {} => List::from_elem(Variance::COVARIANT, cx.children(node).len()),
        Arrow { .. } => List::from_slice(&[Variance::CONTRAVARIANT, Variance::COVARIANT]),
    }
}

impl Checker<'_> {
    pub(crate) fn variances(&mut self, node: Node) -> List<Variance> {
        VARIANCES.case(self, node)(self, node)
    }

    /// How a whole depends on each part of some types, given how it depends on those.
    pub(crate) fn occurrences(
        &mut self,
        mut pending: Vec<(Node, Variance)>,
    ) -> FxHashMap<Node, Variance> {
        let mut found: FxHashMap<Node, Variance> = FxHashMap::default();
        while let Some((next, variance)) = pending.pop() {
            let part = self.representative(next);
            let known = found.entry(part).or_default();
            let both = known.union(variance);
            if std::mem::replace(known, both) != both {
                let inner = self.variances(part).into_iter().map(|it| both.then(it));
                pending.extend(self.children(part).into_iter().zip(inner));
            }
        }
        found
    }
}
