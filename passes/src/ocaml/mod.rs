//! The passes that remove what OCaml has beyond Mini-Caml.

// Types.
mod lower_refutations;
mod lower_tags;

// Modules.

// Objects.

// Expressions.
