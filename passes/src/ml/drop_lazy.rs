//! A suspension is a record already, and its pattern has gone with the matches.

use nanoc_languages::prelude::*;

/// Forgets the syntax of suspensions.
#[pass(lazy -> base, after = "compile-matches")]
fn drop_lazy(_: &mut Program) -> Result<(), Diagnostic> {
    Ok(())
}
