//! No pattern is left that takes a value apart. The tree stays as it is: only the view changes.

use nanoc_languages::prelude::*;

/// Forgets the ground of patterns.
#[pass(pattern -> expr)]
fn forget_patterns(_: &mut Program) -> Result<(), Diagnostic> {
    Ok(())
}
