//! Decides formulas about structure, by cases and congruence closure. To it, arithmetic is just more
//! unknown functions, so where there is any it can only refute.

use super::logic::{Atom, Formula, Function, Term, Terms};
use nanoc_languages::prelude::deep;
use rustc_hash::FxHashMap;

/// What is assumed on one branch.
#[derive(Clone)]
pub struct Branch<'a> {
    terms: &'a Terms,
    parents: Vec<Term>,
    /// By class: a term of it that is made by a constructor.
    built: Vec<Option<Term>>,
    /// The atoms besides equations that hold.
    others: Vec<(Atom, bool)>,
    open: Vec<&'a [Formula]>,
}

/// The search ran out of steps.
pub struct Spent;

impl<'a> Branch<'a> {
    pub fn new(terms: &'a Terms) -> Self {
        let built = (0..terms.all.len()).map(|it| terms.head(it).and(Some(it))).collect();
        Branch {
            terms,
            parents: (0..terms.all.len()).collect(),
            built,
            others: vec![],
            open: vec![],
        }
    }

    pub fn class(&self, mut term: Term) -> Term {
        while self.parents[term] != term {
            term = self.parents[term];
        }
        term
    }

    pub fn built(&self, term: Term) -> Option<Term> {
        self.built[self.class(term)]
    }

    /// `None` is a contradiction, here and below.
    pub fn merge(&mut self, left: Term, right: Term) -> Option<bool> {
        let (left, right) = (self.class(left), self.class(right));
        if left == right {
            return Some(false);
        }
        let (kept, merged) = (left.min(right), left.max(right));
        let both = self.built[kept].zip(self.built[merged]);
        (self.parents[merged], self.built[kept]) = (kept, self.built[kept].or(self.built[merged]));
        if let Some((one, other)) = both {
            let (one, other) = (&self.terms.all[one], &self.terms.all[other]);
            (one.0 == other.0).then_some(())?;
            one.1
                .iter()
                .zip(&other.1)
                .try_for_each(|(&a, &b)| deep(|| self.merge(a, b)).map(drop))?;
        }
        Some(true)
    }

    pub fn close(&mut self) -> Option<()> {
        let (terms, mut changed) = (self.terms, true);
        while std::mem::take(&mut changed) {
            let mut seen: FxHashMap<(&Function, nanoc_core::List<Term>), Term> =
                FxHashMap::default();
            for (term, (function, arguments)) in
                terms.all.iter().enumerate().filter(|it| !it.1.1.is_empty())
            {
                let twin = *seen
                    .entry((function, arguments.iter().map(|&it| self.class(it)).collect()))
                    .or_insert(term);
                changed |= self.merge(term, twin)?;
                if let (Function::Part(head, index), Some(whole)) =
                    (function, self.built(arguments[0]))
                    && let Some(&part) =
                        terms.all[whole].1.get(*index).filter(|_| terms.head(whole) == Some(head))
                {
                    changed |= self.merge(term, part)?;
                }
            }
        }
        let is_broken = |&(atom, holds): &(Atom, bool)| match atom {
            Atom::Equal(left, right) => self.class(left) == self.class(right),
            Atom::Less(..) => {
                self.others.iter().any(|&(other, is)| is != holds && self.same(atom, other))
            }
        };
        (!self.others.iter().any(is_broken)).then_some(())
    }

    fn same(&self, one: Atom, other: Atom) -> bool {
        let pair = |a, b| (self.class(a), self.class(b));
        match (one, other) {
            (Atom::Equal(a, b), Atom::Equal(c, d)) => {
                pair(a, b) == pair(c, d) || pair(a, b) == pair(d, c)
            }
            (Atom::Less(a, b), Atom::Less(c, d)) => pair(a, b) == pair(c, d),
            _ => false,
        }
    }

    pub fn truth(&self, formula: &Formula) -> Option<bool> {
        let decided = |parts: &[Formula], by: bool| {
            let mut all = Some(!by);
            for part in parts {
                match deep(|| self.truth(part)) {
                    Some(value) if value == by => return Some(by),
                    value => all = all.and(value),
                }
            }
            all
        };
        let heads = |a, b| {
            self.built(a).zip(self.built(b)).map(|(a, b)| (self.terms.head(a), self.terms.head(b)))
        };
        match *formula {
            Formula::Is(Atom::Equal(a, b), holds) if self.class(a) == self.class(b) => Some(holds),
            Formula::Is(Atom::Equal(a, b), holds) if heads(a, b).is_some_and(|it| it.0 != it.1) => {
                Some(!holds)
            }
            Formula::Is(atom, holds) => {
                self.others.iter().find(|it| self.same(atom, it.0)).map(|it| it.1 == holds)
            }
            Formula::All(ref parts) => decided(parts, false),
            Formula::Any(ref parts) => decided(parts, true),
        }
    }

    fn assume(&mut self, formula: &'a Formula) -> Option<()> {
        match formula {
            Formula::Is(Atom::Equal(left, right), true) => _ = self.merge(*left, *right)?,
            Formula::Is(atom, holds) => self.others.push((*atom, *holds)),
            Formula::All(parts) => parts.iter().try_for_each(|it| deep(|| self.assume(it)))?,
            Formula::Any(parts) => self.open.push(parts),
        }
        Some(())
    }

    /// Assumes whatever is the last case of a disjunction. Returns the cases to try next: those of the
    /// first disjunction that has lost some, since that one has to do with what is assumed.
    fn propagate(&mut self) -> Option<Vec<&'a Formula>> {
        loop {
            self.close()?;
            let (mut forced, mut next) = (Vec::new(), None::<(bool, Vec<&Formula>)>);
            for parts in std::mem::take(&mut self.open) {
                let truths: Vec<Option<bool>> = parts.iter().map(|it| self.truth(it)).collect();
                let cases: Vec<&Formula> =
                    parts.iter().zip(&truths).filter(|it| it.1.is_none()).map(|it| it.0).collect();
                match cases[..] {
                    _ if truths.contains(&Some(true)) => {}
                    [] => return None,
                    [only] => forced.push(only),
                    _ => {
                        self.open.push(parts);
                        let is_touched = cases.len() < parts.len();
                        if next.as_ref().is_none_or(|it| is_touched && !it.0) {
                            next = Some((is_touched, cases));
                        }
                    }
                }
            }
            if forced.is_empty() {
                return Some(next.map_or(Vec::new(), |it| it.1));
            }
            forced.into_iter().try_for_each(|it| self.assume(it))?;
        }
    }

    /// A branch on which `formula` holds too, if there is one.
    pub fn satisfy(
        mut self,
        formula: &'a Formula,
        fuel: &mut usize,
    ) -> Result<Option<Self>, Spent> {
        *fuel = fuel.checked_sub(self.terms.all.len() + self.open.len()).ok_or(Spent)?;
        let Some(cases) = self.assume(formula).and_then(|()| self.propagate()) else {
            return Ok(None);
        };
        if cases.is_empty() {
            return Ok(Some(self));
        }
        // The disjunction is settled by the choice, even if the case is itself one.
        self.open.retain(|parts| !parts.as_ptr_range().contains(&std::ptr::from_ref(cases[0])));
        cases
            .into_iter()
            .find_map(|case| deep(|| self.clone().satisfy(case, fuel)).transpose())
            .transpose()
    }
}
