//! The rest of OCaml: one layer for each feature that Mini-Caml lacks.

// The whole.
mod ocaml;

// Types.
mod extensible_variant;
pub mod extension_constructor;
pub mod gadt;
pub(crate) mod inhabitation;
pub mod named_existential;
pub mod polymorphic_variant;
pub(crate) mod private_row;
mod redefined_constant;
mod redefined_format;
pub(crate) mod type_alias;
mod type_constraint;

// Modules.
pub mod first_class_module;
pub mod recursive_module;
pub mod signature_operation;

// Objects.
pub mod class;
mod class_in_module;
pub mod object;

// Expressions.
mod attribute;
pub mod extension_node;
mod indexing;
mod nativeint;
mod rare_syntax;
pub(crate) mod recursive_value;
