//! Primitives as expressions: what most layers are lowered to.

mod backtraces;
mod bits;
mod blocks;
mod bytes;
mod collector;
mod files;
mod floats;
mod hash;
mod representation;
mod wide;

pub use crate::base::{MOST_TAGS, parse_float};
pub use backtraces::{Definition, Traced};
pub use blocks::{GLOBAL, ON_UNCAUGHT, SET_GLOBAL};
#[doc(hidden)]
pub use representation::{CASTS, DISGUISE, LIKE_OCAML, SET_ANY_FIELD};

use crate::base::{BOOLEAN, INTEGER, TEXT};
use crate::prelude::*;

const ANY: Sort = Sort::Any;
const INT: Sort = Sort::Only(&INTEGER);
const BOOL: Sort = Sort::Only(&BOOLEAN);
const STRING: Sort = Sort::Only(&TEXT);

layer! {
    /// `%add(a, b)` and the other operations of the run-time system.
    language primitive: expr;

    class Perform: Expr { primitive: Symbol, operands: [Expr] }

    token PRIMITIVE: Symbol as "a primitive" =
        "%[a-z_][a-z0-9_]*" => Primitive::read, Primitive::write;
    syntax OPERAND = primitive:PRIMITIVE ~ "(" operands:[EXPRESSION "," _] ")" => Perform;
}

values! {
    /// Ends the program with the run-time error `a`.
    static STUCK: Primitive = Primitive::pure("stuck", &[STRING], ANY, |it| {
        Err(String::from_utf8_lossy(&it[0].bytes()).into_owned())
    })
    .partial();
}

/// Checks that each primitive has the right number of operands.
#[pass(primitive, check, after = "resolve-names")]
fn check_primitives(program: &mut Program) -> Result<(), Diagnostic> {
    program.descendants(program.root).try_for_each(|node| match program.get(node) {
        Some(Perform { primitive, operands }) => {
            Primitive::named(primitive).check_operands(program, node, &operands)
        }
        None => Ok(()),
    })
}

#[cases(EVALUATE, primitive)]
fn evaluate(cx: &mut Evaluator, node: Node) -> Outcome {
    match node {
        Perform { primitive, operands } => {
            cx.perform_named(node, primitive, &operands).map(Next::done)
        }
    }
}
