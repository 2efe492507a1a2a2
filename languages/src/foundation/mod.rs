//! What every language stands on: names, expressions, the evaluator and the checker.

pub mod atom;
pub mod base;
pub mod expr;
pub mod pattern;
pub mod typed;
pub mod typedexpr;
