//! The concrete syntax of a language: put together from its layers, then used both to parse and
//! to print.

mod clash;
mod compose;
mod declare;
mod expected;
mod gaps;
mod layout;
mod missing;
mod parse;
mod print;
mod recover;
mod scan;
mod unparse;

pub(crate) use compose::Syntax;
pub use declare::{Category, CategoryInfo, Count, FromText, Item, Level, Production, Skip};
pub use declare::{Refusal, Token, Yields};
pub(crate) use expected::provider;
pub(crate) use gaps::{Flaw, Fragment, Gap};
pub use print::{PRINT, Printer, Slot};
