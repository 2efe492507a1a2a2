//! The passes of nanoc, one file each, in families. Nothing here lists a route: the scheduler finds it.

mod cps;
mod ml;
mod ocaml;
mod optimise;
mod small;

nanoc_core::support::inventory::submit!(nanoc_core::support::BuiltIn(module_path!()));
