//! `[%extension_constructor C]` becomes `C`, which without its arguments is its identity.

use nanoc_languages::extension_constructor::ConstructorIdentity;
use nanoc_languages::prelude::*;
use nanoc_languages::variant::Constructor;

/// Makes the identities of constructors the bare constructors.
#[pass(extension-constructor -> variant, before = "flatten-modules")]
fn lower_constructor_identities(program: &mut Program) -> Result<(), Diagnostic> {
    for node in program.descendants(program.root).collect::<Vec<_>>() {
        if let Some(ConstructorIdentity { payload: Some(payload) }) = program.get(node) {
            let constructor: Constructor = program.read(payload);
            program.overwrite(node, constructor);
        }
    }
    Ok(())
}
