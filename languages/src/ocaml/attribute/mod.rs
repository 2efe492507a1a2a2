//! The attributes that mean something to the compiler. The lexer skips all attributes, so these are
//! looked up in the source, when a type is declared or a warning is about to be given.

mod representation;
mod separability;
mod unboxed_recursion;
mod warning;

use crate::prelude::*;

layer! {
    /// `[@@immediate]`, `[@@unboxed]` and `[@warning "-8"]`.
    language attribute: minicaml;
}
