//! Control flow with named continuations: what `cps` and `closed` share.
//!
//! A function has *exits*: a continuation to return to and, in a program that uses exceptions, one
//! to raise to. Continuations are second class, so each becomes a label or a return.

mod check;
mod evaluate;

pub(crate) use check::Callees;

use crate::atom::{ATOM, Atom, NUMBER};
use crate::base::{Abstraction, BOOLEAN, Computation, INTEGER, TEXT};
use crate::prelude::*;
use crate::string::Text;

layer! {
    /// Jumps, calls and primitives over named continuations.
    language flow: string;

    /// A computation that ends by passing control on.
    abstract class Term: Computation {}
    class Compute: Term { name: Binder, primitive: Symbol, operands: [Atom], body: Term in name }
    /// Defines a continuation for `scope`. It comes after that, as it does at run time.
    class Continuation: Term {
        scope: Term in name,
        name: Binder,
        parameters: [Binder],
        body: Term in parameters,
    }
    /// Starts `body` with some arguments. A jump to `name` starts it again.
    class Loop: Term {
        name: Binder,
        parameters: [Binder],
        arguments: [Atom],
        body: Term in name + parameters,
    }
    class Jump: Term { target: Name, arguments: [Atom] }
    class Branch: Term { condition: Atom, yes: Term, no: Term }
    /// The arm with the position of an integer, or the last one if there is no such position.
    class Table: Term { index: Atom, arms: [Term] }
    class Call: Term { function: Atom, arguments: [Atom], exits: [Name] }
    class Main: Computation { exits: [Binder], body: Term in exits }
    /// A function of any language that extends this one.
    abstract class Procedure: Abstraction {
        export name: Binder,
        parameters: [Binder],
        exits: [Binder],
        body: Term in parameters + exits,
    }

    token PRIMITIVE: Symbol as "a primitive" =
        "%[a-z_][a-z0-9_]*" => Primitive::read, Primitive::write;
    category TERM: Node as "a term";
    category MAIN: Node;
    quote Term as TERM;

    syntax ATOM = "-" value:NUMBER => { cx.add(Integer { value: crate::base::wrap(-value, 63) }) };
    syntax MAIN = "program" "->" exits:[NAME ","]+ "=" > body:TERM => Main;
    syntax TERM = "let" name:NAME "=" primitive:PRIMITIVE ~ "(" operands:[ATOM ","] ")" "in" !
        body:TERM => Compute
        | "do" > scope:TERM ! "where" name:NAME ~ "(" parameters:[NAME ","] ")" "=" ! body:TERM
            => Continuation
        | "loop" name:NAME ~ "(" parameters:[NAME ","] ")" "from" "(" arguments:[ATOM ","] ")" "=" >
            body:TERM => Loop
        | "jump" target:NAME ~ "(" arguments:[ATOM ","] ")" => Jump
        | "if" condition:ATOM "then" > yes:TERM _ "else" > no:TERM => Branch
        | "switch" index:ATOM "case" > arms:[TERM ! "case"]+ ! "end" => Table
        | function:ATOM ~ "(" arguments:[ATOM ","] ")" "->" exits:[NAME ","]+ => Call;
}

/// The sort of an atom, as far as the atom alone tells.
pub fn sort_of_constant(program: &Program, atom: Node) -> Sort {
    if program.is::<Integer>(atom) {
        Sort::Only(&INTEGER)
    } else if program.is::<Boolean>(atom) {
        Sort::Only(&BOOLEAN)
    } else if program.is::<Text>(atom) {
        Sort::Only(&TEXT)
    } else {
        Sort::Any
    }
}
