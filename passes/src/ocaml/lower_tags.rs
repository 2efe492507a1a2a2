//! `` `A x `` becomes `A x`, for a constructor whose number is the hash of the tag.

use nanoc_languages::lc::Apply;
use nanoc_languages::ml::CONSTRUCTORS;
use nanoc_languages::polymorphic_variant::{Tag, TagPattern, constructor};
use nanoc_languages::prelude::*;
use nanoc_languages::variant::{Constructor, Tagged};

/// Makes tags constructors that are known by their hashes.
#[pass(polymorphic-variant -> variant)]
fn lower_tags(program: &mut Program) -> Result<(), Diagnostic> {
    // It works in place, since what the checker has found is recorded by node.
    for node in program.descendants(program.root).collect::<Vec<_>>() {
        if let Some(TagPattern { label, argument }) = program.get(node) {
            let name = spelt_as_word(program, label, argument.is_some());
            program.overwrite(node, Tagged { name, argument });
            continue;
        }
        let applied = program.get::<Apply>(node).map(|it| it.function);
        if let Some(Tag { label }) = program.get(applied.unwrap_or(node)) {
            let name = spelt_as_word(program, label, applied.is_some());
            program.overwrite(applied.unwrap_or(node), Constructor { name });
        }
    }
    Ok(())
}

fn spelt_as_word(program: &mut Program, label: Symbol, has_argument: bool) -> Name {
    let name = constructor(program, label, has_argument);
    // A session goes on to check matches by these names.
    if !nanoc_languages::module::is_interactive(program) {
        program.respell(name, CONSTRUCTORS.spell(&format!("Tag_{label}")));
    }
    program.set_member(name, true);
    name
}
