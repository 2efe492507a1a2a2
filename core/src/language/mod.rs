//! Layers, the classes that they declare, and the languages that they compose into.

mod class;
mod compose;
mod hierarchy;
mod layer;
mod name;
mod registry;

pub use class::{Class, ClassOf, Concrete, Construct, Element, FieldInfo, Phrase};
pub use compose::Language;
pub use layer::{Definitions, Layer, TypingRule, Withdrawal};
pub use name::Entry;
pub(crate) use registry::{LayerFile, Registry};
