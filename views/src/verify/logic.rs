//! Formulas without quantifiers, over constructors, unknown functions and mathematical integers.

use crate::solve::plan::{Mode, Operation};
use nanoc_languages::matching::Head;
use nanoc_languages::prelude::*;
use rustc_hash::FxHashMap;
use std::rc::Rc;

/// A position in [`Terms`].
pub type Term = usize;

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Function {
    Fresh(usize),
    Constructor(Head),
    /// A part of a value with this head. Of any other value it is arbitrary.
    Part(Head, usize),
    /// A variable of the program, or a call of it.
    Opaque(Name),
    /// Whether a mode of a view succeeds on its knowns, and what it finds for a formal.
    Succeeds(Name, Mode),
    Output(Name, Mode, usize),
    Arithmetic(Operation),
    Maximum,
}

/// Each term once, after its arguments.
#[derive(Default)]
pub struct Terms {
    pub all: Vec<(Function, Vec<Term>)>,
    numbers: FxHashMap<(Function, Vec<Term>), Term>,
}

impl Terms {
    pub fn make(&mut self, function: Function, arguments: &[Term]) -> Term {
        *self.numbers.entry((function, arguments.to_vec())).or_insert_with_key(|term| {
            self.all.push(term.clone());
            self.all.len() - 1
        })
    }

    pub fn fresh(&mut self) -> Term {
        self.make(Function::Fresh(self.all.len()), &[])
    }

    pub fn constant(&mut self, head: Head) -> Term {
        self.make(Function::Constructor(head), &[])
    }

    pub fn head(&self, term: Term) -> Option<&Head> {
        if let Function::Constructor(head) = &self.all[term].0 { Some(head) } else { None }
    }

    /// The terms that are used as integers, besides the literals.
    pub fn numbers_in(&self, formula: &Formula) -> Vec<Term> {
        let is_literal = |term| matches!(self.head(term), Some(Head::Integer(_)));
        let computed = (0..self.all.len()).filter(|&it| self.is_arithmetic(it));
        let mut numbers: Vec<Term> =
            computed.flat_map(|it| [&[it], &self.all[it].1[..]].concat()).collect();
        formula.each_atom(&mut |atom| match atom {
            Atom::Equal(left, right) if !is_literal(left) && !is_literal(right) => {}
            Atom::Equal(left, right) | Atom::Less(left, right) => numbers.extend([left, right]),
        });
        numbers.retain(|&it| !is_literal(it));
        numbers.sort_unstable();
        numbers.dedup();
        numbers
    }

    pub fn is_arithmetic(&self, term: Term) -> bool {
        matches!(self.all[term].0, Function::Arithmetic(_) | Function::Maximum)
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Atom {
    Equal(Term, Term),
    Less(Term, Term),
}

/// Negations stand only at atoms.
#[derive(Clone)]
pub enum Formula {
    Is(Atom, bool),
    All(Rc<[Formula]>),
    Any(Rc<[Formula]>),
}

impl Formula {
    pub fn constant(value: bool) -> Formula {
        if value { Formula::all([]) } else { Formula::any([]) }
    }

    pub fn all(parts: impl IntoIterator<Item = Formula>) -> Formula {
        Formula::All(parts.into_iter().collect())
    }

    pub fn any(parts: impl IntoIterator<Item = Formula>) -> Formula {
        Formula::Any(parts.into_iter().collect())
    }

    pub fn and(&self, other: Formula) -> Formula {
        Formula::all([self.clone(), other])
    }

    pub fn implies(&self, other: Formula) -> Formula {
        Formula::any([self.negated(), other])
    }

    pub fn negated(&self) -> Formula {
        deep(|| match self {
            Formula::Is(atom, holds) => Formula::Is(*atom, !holds),
            Formula::All(parts) => Formula::any(parts.iter().map(Formula::negated)),
            Formula::Any(parts) => Formula::all(parts.iter().map(Formula::negated)),
        })
    }

    pub fn each_atom(&self, visit: &mut dyn FnMut(Atom)) {
        match self {
            Formula::Is(atom, _) => visit(*atom),
            Formula::All(parts) | Formula::Any(parts) => {
                parts.iter().for_each(|it| deep(|| it.each_atom(visit)))
            }
        }
    }
}
