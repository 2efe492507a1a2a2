//! The passes of nanoc, one file each. Nothing here lists a route: the scheduler finds it.

// Between source languages.
mod church_pairs;
mod church_sums;
mod erase_types;
mod expand_let;
mod forget_lifted;
mod lift_letrec;

// From `minicaml` to the small layers. `build` is what these share.
mod build;
mod compile_matches;
mod drop_declarations;
mod drop_lazy;
mod expand_externals;
mod expand_formats;
mod flatten_modules;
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

// From `kernel` to `checked`.
mod closure_convert;
mod cps_convert;
mod inline;
mod insert_checks;
mod lambda_lift;
mod lift_globals;
mod make_loops;
mod promote_references;
mod simplify;
mod split_groups;
mod uncurry;
mod unroll_recursion;
