//! `let x = 1 let main () = x` becomes `let x = 1 in let main () = x in let _ = main () in ()`.
//! The parser has built that tree already, so only the view changes.

use nanoc_languages::prelude::*;

/// Reads top-level definitions as one nested expression.
#[pass(toplevel -> letrec + let + unit)]
fn nest_toplevel(_: &mut Program) -> Result<(), Diagnostic> {
    Ok(())
}
