//! Programs whose recursive functions are all defined at the top.

use crate::letrec::LetRec;
use crate::prelude::*;

layer! {
    /// At most one `let rec`, around the whole program.
    invariant language lifted: letrec + let + cond;
}

/// Checks that only the root is a `let rec`.
#[pass(lifted, check, after = "resolve-names")]
fn check_lifted(program: &mut Program) -> Result<(), Diagnostic> {
    match program.descendants(program.root).skip(1).find(|&node| program.is::<LetRec>(node)) {
        Some(node) => {
            Err(program.error(node, "in `lifted`, only the whole program can be a `let rec`"))
        }
        None => Ok(()),
    }
}
