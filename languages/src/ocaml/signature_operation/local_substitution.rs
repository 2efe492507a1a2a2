//! Abbreviations that serve the rest of a signature and are no members of it. `type t := u` is read
//! as `open struct type nonrec t = u end`.

use crate::datatype::{HEAD, Nonrecursive, Types, completed};
use crate::ml::DECLARE;
use crate::ml::{SIGNATURES, SPECIFICATION};
use crate::module::typing::check_removable;
use crate::module::{MODULE_BINDER, MODULES, Open, SIGNATURE, Struct, WORD, define};
use crate::prelude::*;

use super::applied_path::EXTENDED_PATH;

layer! {
    /// `type t := u`, `module M := P` and `module type S := T` in signatures.
    language local-substitution: applied-path;

    category SUBSTITUTION: Node as "a name";

    syntax SUBSTITUTION = head:HEAD ":=" same:TYPE => { completed(cx, head, Some(same), None) };
    syntax SPECIFICATION = "type" declarations:[SUBSTITUTION "and"]+ => {
            let types = cx.add(Types { declarations });
            let item = cx.add(Nonrecursive { types });
            hidden(cx, item)
        }
        | "module" name:MODULE_BINDER ":=" body:EXTENDED_PATH => {
            let item = define(cx, MODULES, name, body);
            hidden(cx, item)
        }
        | "module" "type" name:WORD ":=" body:SIGNATURE => {
            let item = define(cx, SIGNATURES, name, body);
            hidden(cx, item)
        };
}

fn hidden(program: &mut Program, item: Node) -> Node {
    let module = program.add(Struct { items: List::from_elem(item, 1) });
    program.add(Open { module })
}

#[cases(DECLARE, local-substitution)]
fn declare(cx: &mut Checker, node: Node) -> Result<(), Diagnostic> {
    match node {
        // An `open struct` that is written starts before its structure.
        Open { module: module @ Struct { items: [Types { declarations }] } }
            if cx.span(module) == cx.span(node) =>
        {
            next!()?;
            declarations.into_iter().try_for_each(|it| check_removable(cx, it))
        }
    }
}
