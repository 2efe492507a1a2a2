//! The layers of nanoc, one folder each: their constructs, syntax, typing and evaluation.
//!
//! How one is turned into another is in the `passes` crate.

pub mod base;

// Untyped layers.
pub mod atom;
pub mod cond;
pub mod expr;
pub mod lc;
pub mod r#let;
pub mod letrec;
pub mod pair;
pub mod stmt;
pub mod sum;

// Typed layers.
pub mod letpoly;
pub mod polystlc;
pub mod polytype;
mod stlc;
pub mod typed;
mod typedcond;
pub mod typedexpr;
mod typedlet;
mod typedletrec;
pub mod typedpair;
pub mod typedstmt;
pub mod typedsum;

// Named compositions.
mod imp;
mod lclet;
mod lcpair;
mod lcpairsum;
mod lcsum;
mod pairsum;
mod polystlclet;
mod stlclet;
mod stlcpair;
mod stlcpairsum;
mod stlcsum;
mod typedimp;
mod typedpairsum;

// The parts of `minicaml-dyn`.
pub mod character;
pub mod exception;
pub mod list;
pub mod minicaml_dyn;
pub mod sequence;
pub mod string;
pub mod toplevel;
pub mod unit;

// The parts of `minicaml`.
pub mod array;
mod binding_operator;
mod coercion;
pub mod datatype;
pub mod definition;
pub mod explicit;
pub mod external;
pub mod float;
mod format;
mod inline_record;
pub mod label;
pub mod lazy;
mod local_type;
mod location;
pub mod loops;
pub mod matching;
mod minicaml;
pub mod ml;
pub mod module;
pub mod operator;
pub mod record;
pub mod tuple;
pub mod variant;
pub mod wide;

// Intermediate languages, and that of the run-time system.
pub mod checked;
pub mod closed;
pub mod cps;
pub mod flow;
pub mod join;
mod kernel;
mod lifted;
pub mod low;
pub mod primitive;

/// The framework's prelude, and what most layers over `expr` need besides.
pub mod prelude {
    pub use crate::atom::{Boolean, Integer, NAME, Variable};
    pub use crate::base::{EVALUATE, Evaluator, Kind, Next, Outcome, Primitive, Sort, Stop, Value};
    pub use crate::expr::{
        APPLICATION, ARROW, DEFINITION, EXPRESSION, OPERAND, OPERATION, PATTERN,
    };
    pub use crate::expr::{Bind, Control, Expr, Pattern};
    pub use crate::typed::{Arrow, Bool, Checker, Int, TYPE, TYPE_OF, Type, Typing};
    pub use crate::values;
    pub use nanoc_core::prelude::*;
    pub use nanoc_core::{PRINT, Printer, Slot};
}
