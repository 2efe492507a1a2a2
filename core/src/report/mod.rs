//! Source texts, and messages about programs and about the compiler itself.

mod diagnostic;
mod fault;
mod render;
mod source;
mod wording;

pub use diagnostic::{Diagnostic, Severity};
pub use fault::{Fault, Site, fault};
pub use render::ErrorFormat;
pub use source::{Position, Sources, Span};
pub(crate) use wording::quoted;
pub use wording::{count, did_you_mean, join_words};
