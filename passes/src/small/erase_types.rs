//! `fun (x : int) -> x` becomes `fun x -> x`. The tree stays as it is: only the view changes.

use nanoc_languages::prelude::*;

/// Forgets the type annotations.
#[pass(typed -> base)]
fn erase_types(_: &mut Program) -> Result<(), Diagnostic> {
    Ok(())
}
