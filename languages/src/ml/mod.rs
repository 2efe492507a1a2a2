//! Mini-Caml and its parts.

// The whole, and what its parts share.
pub(crate) mod file;
pub(crate) mod minicaml;
#[path = "ground/mod.rs"]
pub mod ml;

// The parts that need neither types nor a library, and their typed forms.
pub mod listmatching;
pub mod loops;
pub mod matching;
pub mod tuple;
mod typedlistmatching;
mod typedloops;
pub(crate) mod typedmatching;
pub(crate) mod typedtuple;

// Expressions.
mod binding_operator;
pub mod definition;
pub mod external;
pub mod float;
mod format;
pub mod label;
pub mod lazy;
pub(crate) mod location;
pub mod operator;
pub mod wide;

// Data and types.
pub mod array;
pub mod coercion;
pub mod datatype;
pub(crate) mod inline_record;
pub(crate) mod local_type;
pub mod record;
pub mod variant;

// Modules.
pub mod module;
