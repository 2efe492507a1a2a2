//! Layers, the classes that they declare, and the languages that they compose into.

mod class;
mod compose;
mod layer;
mod registry;

pub use class::{Class, Concrete, Construct, Element, FieldInfo, Phrase};
pub use compose::{Entry, Language};
pub use layer::{Layer, Withdrawal};
pub(crate) use registry::Registry;
