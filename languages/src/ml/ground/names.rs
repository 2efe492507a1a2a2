//! The kinds of name that Mini-Caml has besides variables and modules.

use crate::prelude::*;
use nanoc_core::Namespace;

/// The namespace of types.
pub const TYPES: Namespace = Namespace::new("type");
/// The namespace of constructors and exceptions.
pub const CONSTRUCTORS: Namespace = Namespace::new("constructor");
/// The namespace of the fields of records.
pub const FIELDS: Namespace = Namespace::new("field");
/// The kind of a type whose constructors are declared apart from it. No name has it.
pub(crate) const EXTENSIONS: Namespace = Namespace::new("extension");
/// The namespace of module types.
pub const SIGNATURES: Namespace = Namespace::new("signature");

/// The library as a module that no program can hide, since no program can spell it.
pub(crate) const LIBRARY: &str = "Stdlib!";

/// The text of a name that means what `text` means in the library, whatever the program defines.
pub fn in_library(text: &str) -> String {
    format!("{LIBRARY}.{text}")
}

/// A name of some kind that is written as `path` and then `word`.
pub(crate) fn qualified(program: &mut Program, kind: Namespace, path: &str, word: Name) -> Name {
    let text = format!("{path}{}", program.text(word));
    program.unresolved_in(kind, &text)
}
