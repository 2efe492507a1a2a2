//! Keeps a template's variables apart from the program's in a pass that comes before names are
//! resolved. Until then they have spellings that no program can write.

use crate::{Name, Namespace, Program, Symbol};

/// The fact of the variables that are masked, each with its true spelling.
#[derive(Clone, Default)]
struct Masked(Vec<(Name, Symbol)>);

pub(super) fn mask(program: &mut Program, name: Name) {
    let text = program.text(name);
    if program.namespace(name) == Namespace::VARIABLE && text != "_" && !text.contains('#') {
        let spelling = program.spelling(name);
        program.fact_mut::<Masked>().0.push((name, spelling));
        program.respell(name, format!("{spelling}#{}", name.index()).as_str());
    }
}

pub(crate) fn unmask(program: &mut Program) {
    let masked = program.recorded_mut::<Masked>().map(std::mem::take).unwrap_or_default();
    masked.0.into_iter().for_each(|(name, spelling)| program.respell(name, spelling));
}
