//! The small layers, their typed forms and their named compositions.

// Untyped layers.
pub mod cond;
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
mod typedcond;
mod typedlet;
mod typedletrec;
pub mod typedpair;
pub mod typedstmt;
pub mod typedsum;

// `minicaml-dyn` and its parts.
pub mod character;
pub mod exception;
pub mod list;
pub mod minicaml_dyn;
pub mod sequence;
pub mod string;
pub mod toplevel;
pub mod unit;

// Sums of the above that add nothing.
mod compositions;
