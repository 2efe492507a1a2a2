//! Passes over the small layers.

// Between source languages.
mod church_pairs;
mod church_sums;
mod erase_types;
mod expand_let;
mod forget_lifted;
mod lift_letrec;

// From source languages to `kernel`.
mod lower_builtins;
mod lower_characters;
mod lower_lists;
mod lower_operators;
mod lower_pairs;
mod lower_sequence;
mod lower_statements;
mod lower_sums;
mod lower_unit;
mod nest_toplevel;
