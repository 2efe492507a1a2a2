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
mod typedcharacter;
mod typedcond;
pub(crate) mod typedexception;
mod typedlet;
mod typedletrec;
mod typedlist;
pub mod typedpair;
mod typedsequence;
pub mod typedstmt;
mod typedstring;
pub mod typedsum;
mod typedunit;

// `minicaml-dyn` and its parts.
pub mod character;
pub mod exception;
pub mod list;
pub mod minicaml_dyn;
pub mod sequence;
pub mod string;
pub mod toplevel;
pub mod unit;
pub mod value_restriction;

// Sums of the above that add nothing.
mod compositions;
