//! The optimisations of `cps`.

mod inline;
mod lambda_lift;
mod lift_globals;
mod make_loops;
mod promote_references;
mod simplify;
mod split_groups;
mod uncurry;
mod unroll_recursion;
