//! Source texts, and messages about programs and about the compiler itself.

mod diagnostic;
mod fault;
mod listing;
mod render;
mod source;
mod wording;

pub use diagnostic::{Diagnostic, Severity};
pub use fault::{BuiltIn, Fault, Site, fault};
pub use listing::Listing;
pub use render::ErrorFormat;
pub(crate) use source::Source;
pub use source::{Position, Sources, Span};
pub(crate) use wording::quoted;
pub use wording::{count, did_you_mean, join_words};
