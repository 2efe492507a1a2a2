//! `| _ -> .` becomes `| _ -> assert false`.

use nanoc_languages::gadt::Refutation;
use nanoc_languages::loops::Assert;
use nanoc_languages::prelude::*;

/// Gives a body to the cases that no value reaches.
#[pass(gadt -> loops)]
fn lower_refutations(program: &mut Program) -> Result<(), Diagnostic> {
    let refutations = program.descendants(program.root).filter(|&it| program.is::<Refutation>(it));
    for node in refutations.collect::<Vec<_>>() {
        program.origin = program.span(node);
        let condition = program.add(Boolean { value: false });
        program.overwrite(node, Assert { condition });
    }
    Ok(())
}
