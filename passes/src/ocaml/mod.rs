//! The passes that remove what OCaml has beyond Mini-Caml.

// Types.
mod erase_existential_names;
mod lower_constructor_identities;
mod lower_refutations;
mod lower_tags;

// Modules.
mod erase_signatures;
mod lower_packages;
mod lower_recursive_modules;

// Objects.
mod lower_classes;
mod lower_objects;

// Expressions.
mod check_reach;
mod lower_extension_nodes;
