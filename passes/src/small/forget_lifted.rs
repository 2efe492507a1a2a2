//! A lifted program is an ordinary one, so only the view changes.

use nanoc_languages::prelude::*;

/// Lets later passes nest `let rec` again.
#[pass(lifted -> letrec)]
fn forget_lifted(_: &mut Program) -> Result<(), Diagnostic> {
    Ok(())
}
