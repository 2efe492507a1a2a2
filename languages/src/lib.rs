//! The layers of nanoc: their constructs, syntax, typing and evaluation.
//!
//! How one is turned into another is in the `passes` crate.

// A folder is a family, and holds a file or a folder for each layer. A layer's path leaves its
// family out, so it can move to another.
mod foundation;
mod intermediate;
mod layer_files;
#[path = "ml/mod.rs"]
mod ml_family;
#[path = "ocaml/mod.rs"]
mod ocaml_family;
mod small;

#[doc(hidden)]
pub use layer_files::try_layer_files;
pub use {foundation::*, intermediate::*, ml_family::*, ocaml_family::*, small::*};

inventory::submit!(nanoc_core::support::BuiltIn(module_path!()));

/// The framework's prelude, and what most layers over `expr` need besides.
pub mod prelude {
    pub use crate::atom::{Boolean, Integer, NAME, Variable};
    pub use crate::base::{EVALUATE, Evaluator, Kind, Next, Outcome, Primitive, Sort, Stop, Value};
    pub use crate::expr::{
        APPLICATION, ARROW, DEFINITION, EXPRESSION, OPERAND, OPERATION, PATTERN,
    };
    pub use crate::expr::{Bind, Control, Expr, Pattern};
    pub use crate::typed::{Arrow, Bool, Checker, Int, TYPE, TYPE_OF, Type, Typing};
    pub use crate::values;
    pub use nanoc_core::prelude::*;
    pub use nanoc_core::{PRINT, Printer, Slot};
}
