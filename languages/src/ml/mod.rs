//! Mini-Caml and its parts.

// The whole, and what its parts share.
mod minicaml;
#[path = "ground/mod.rs"]
pub mod ml;

// Expressions.
mod binding_operator;
pub mod definition;
pub mod external;
pub mod float;
mod format;
pub mod label;
pub mod lazy;
mod location;
pub mod loops;
pub mod matching;
pub mod operator;
pub mod wide;

// Data and types.
pub mod array;
mod coercion;
pub mod datatype;
mod inline_record;
mod local_type;
pub mod record;
pub mod tuple;
pub mod variant;

// Modules.
pub mod module;
