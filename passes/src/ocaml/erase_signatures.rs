//! `module type of M` and its like become `sig end`. What a signature means was recorded when its
//! names were resolved, and no later pass reads how it is written.

use nanoc_languages::ml::Named;
use nanoc_languages::module::Struct;
use nanoc_languages::prelude::*;
use nanoc_languages::signature_operation::abstract_signature::Unspecified;
use nanoc_languages::signature_operation::applied_path::{ProjectedSignature, ProjectedType};
use nanoc_languages::signature_operation::module_constraint::WithModule;
use nanoc_languages::signature_operation::signature_of::SignatureOf;

/// Erases `module type of`.
#[pass(signature-of -> lc, before = "flatten-modules")]
fn erase_signatures_of(program: &mut Program) -> Result<(), Diagnostic> {
    erase(program, |program, node| program.is::<SignatureOf>(node));
    Ok(())
}

/// Erases `with module`.
#[pass(module-constraint -> lc, before = "flatten-modules")]
fn erase_module_constraints(program: &mut Program) -> Result<(), Diagnostic> {
    erase(program, |program, node| program.is::<WithModule>(node));
    Ok(())
}

/// Erases abstract signatures.
#[pass(abstract-signature -> lc, before = "flatten-modules")]
fn erase_abstract_signatures(program: &mut Program) -> Result<(), Diagnostic> {
    erase(program, |program, node| program.is::<Unspecified>(node));
    Ok(())
}

/// Erases the applications in paths.
#[pass(applied-path -> lc, before = "flatten-modules")]
fn erase_applied_paths(program: &mut Program) -> Result<(), Diagnostic> {
    for node in program.descendants(program.root).collect::<Vec<_>>() {
        if let Some(ProjectedType { named, .. }) = program.get(node) {
            let (name, arguments) = (program.uses(named)[0], program.children(named));
            program.overwrite(node, Named { name, arguments });
        } else if program.is::<ProjectedSignature>(node) {
            program.overwrite(node, Struct { items: List::new() });
        }
    }
    Ok(())
}

fn erase(program: &mut Program, is_erased: fn(&Program, Node) -> bool) {
    let erased = program.descendants(program.root).filter(|&it| is_erased(program, it));
    for node in erased.collect::<Vec<_>>() {
        program.overwrite(node, Struct { items: List::new() });
    }
}
