//! A plan: the steps that find the unknowns of a clause from its knowns.

use nanoc_languages::prelude::*;

/// A variable of a plan. The formals of a view come first.
pub type Slot = usize;

/// Which formals a use of a view finds, as bits.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Mode {
    pub unknowns: u32,
    pub iterates: bool,
}

impl Mode {
    /// The knowns among the formals' values, and the unknowns.
    pub fn split<T: Clone>(self, all: &[T]) -> [Vec<T>; 2] {
        [false, true].map(|wanted| {
            (0..).zip(all).filter(|it| self.finds(it.0) == wanted).map(|it| it.1.clone()).collect()
        })
    }

    /// The positions of the knowns among so many formals, and of the unknowns.
    pub fn slots(self, count: usize) -> [Vec<Slot>; 2] {
        self.split(&(0..count).collect::<Vec<_>>())
    }

    pub fn finds(self, formal: usize) -> bool {
        self.unknowns >> formal & 1 == 1
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Operation {
    Add,
    Subtract,
    Multiply,
    Quotient,
}

/// `None` is a tuple.
pub type Form = Option<Name>;

#[derive(Clone, Copy)]
pub struct Callee {
    pub name: Name,
    /// Whether it is the library's, and is given integers here.
    pub is_on_integers: bool,
}

impl Callee {
    pub fn of(cx: &Program, node: Node, name: Name) -> Callee {
        Callee { name, is_on_integers: crate::findings::finding(cx, node).is_integer }
    }
}

#[derive(Clone)]
pub enum Value {
    Copy(Slot),
    /// Mini-Caml, with the variables of the clause that it uses.
    Expression(Node, Vec<(Name, Slot)>),
    /// A variable from outside, or one of the clause, with its arguments if it has any.
    Call(Callee, Vec<Slot>),
    Apply(Slot, Vec<Slot>),
    Build(Form, Vec<Slot>),
    Arithmetic(Operation, Slot, Slot),
}

#[derive(Clone)]
pub enum Step {
    Set(Slot, Value),
    Compare {
        slots: [Slot; 2],
        are_integers: bool,
    },
    Test(Slot),
    Unpack(Slot, Form, Vec<Slot>),
    /// `slots` has one for each formal.
    Invoke {
        view: Name,
        mode: Mode,
        slots: Vec<Slot>,
    },
    Either(Box<Alternatives>),
    Not(Vec<Step>),
    Fail,
}

#[derive(Clone)]
pub struct Alternatives {
    pub branches: [Vec<Step>; 2],
    /// What both find, for the steps after them.
    pub solved: Vec<Slot>,
    /// Whether the second is tried even if the first succeeds.
    pub takes_both: bool,
    /// The `|` that claims that they are disjoint.
    pub claim: Option<Node>,
}

#[derive(Clone)]
pub struct Plan {
    pub steps: Vec<Step>,
    pub slot_count: usize,
    /// The clause's own unknowns.
    pub unknowns: Vec<(Name, Slot)>,
    /// The library's structural equality.
    pub equal: Option<Name>,
}

/// Calls `visit` on each step, and on those within it.
pub fn each_step(steps: &[Step], visit: &mut dyn FnMut(&Step)) {
    for step in steps {
        visit(step);
        match step {
            Step::Either(it) => {
                it.branches.iter().for_each(|branch| deep(|| each_step(branch, visit)))
            }
            Step::Not(inner) => deep(|| each_step(inner, visit)),
            _ => {}
        }
    }
}
