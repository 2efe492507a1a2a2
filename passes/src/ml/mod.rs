//! From Mini-Caml to the small layers. `build` is what these passes share.

pub(crate) mod build;
mod compile_matches;
mod drop_declarations;
mod drop_lazy;
mod expand_externals;
mod expand_formats;
mod flatten_modules;
mod forget_patterns;
mod lower_arrays;
mod lower_definitions;
mod lower_floats;
mod lower_labels;
mod lower_loops;
mod lower_records;
mod lower_tuples;
mod lower_variants;
mod lower_wide;
mod order_applications;
