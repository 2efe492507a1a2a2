//! `C (type a) p` becomes `C p`.

use nanoc_languages::named_existential::Naming;
use nanoc_languages::prelude::*;
use nanoc_languages::variant::Tagged;

/// Forgets the names that patterns give to hidden types.
#[pass(named-existential -> variant)]
fn erase_existential_names(program: &mut Program) -> Result<(), Diagnostic> {
    let namings = program.descendants(program.root).filter(|&it| program.is::<Naming>(it));
    for node in namings.collect::<Vec<_>>() {
        let Naming { names, pattern } = program.read(node);
        // Annotations may mention them, and they need no binder from here on.
        names.into_iter().for_each(|it| program.set_member(it, true));
        let tagged: Tagged = program.read(pattern);
        program.overwrite(node, tagged);
    }
    Ok(())
}
