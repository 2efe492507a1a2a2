//! Finds out whether a program may use a value at a type that it does not have. If so, it must
//! behave as it would in OCaml, which knows less than a compiler of whole programs does:
//!
//! - No function is chosen by what an abstract type stands for.
//! - `%casts()` is put in the program. Then only a constant of the source becomes a constant block,
//!   a block that escapes may change, and a variable is unboxed only if nothing else can reach it.

use nanoc_languages::external::Externals;
use nanoc_languages::ml::is_of_library;
use nanoc_languages::module::elaboration::is_unit;
use nanoc_languages::prelude::*;

/// The ways into the library's `Obj`, without which its other functions have nothing to work on.
const ENTRANCES: [&str; 4] = ["Obj", "magic", "repr", "obj"];

pub fn are_in(program: &Program, items: &[Node]) -> bool {
    let mut is_found = false;
    for &item in items {
        program.each_node(item, |node| {
            is_found |= Externals::is_cast(program, node);
            program.each_use(node, |name| {
                is_found |= program.is_member(name)
                    && ENTRANCES.contains(&program.text(name))
                    && (is_of_library(program, name) || is_unit(program, name))
            });
        });
    }
    is_found
}
