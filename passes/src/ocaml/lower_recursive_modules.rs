//! `module rec` becomes the knot that `flatten-modules` ties. The checker has found its order.

use nanoc_languages::module::Knot;
use nanoc_languages::prelude::*;
use nanoc_languages::recursive_module::RecursiveModules;

/// Hands recursive modules over to the flattening.
#[pass(recursive-module -> lc, before = "flatten-modules")]
fn lower_recursive_modules(program: &mut Program) -> Result<(), Diagnostic> {
    for node in program.descendants(program.root).collect::<Vec<_>>() {
        if let Some(RecursiveModules { definitions }) = program.get(node) {
            program.overwrite(node, Knot { definitions });
        }
    }
    Ok(())
}
