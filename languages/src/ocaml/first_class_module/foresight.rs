//! Names are resolved before types are known, and `open M` needs the signature of `M`. So the
//! signature of an unpacked module is taken from annotations where they show it.

use super::*;
use crate::datatype::Declaration;
use crate::definition::Binding;
use crate::ml::Named;
use crate::module::resolve::like;
use crate::typed::{Ascription, annotations};
use rustc_hash::FxHashMap;

/// How many variables and abbreviations are followed. Those may not have been checked for cycles.
const MOST_STEPS: usize = 32;

/// The fact of where to look on from a name: the pattern or the value of a variable, and the
/// definition of a type.
#[derive(Clone, Default)]
struct Clues {
    root: Option<Node>,
    by_name: FxHashMap<Name, Node>,
}

/// Gives a module the signature that a node is said to hold. Otherwise it waits for the checker.
pub(super) fn foresee(program: &mut Program, node: Node, module: Name) {
    match stated_signature(program, node) {
        Some(signature) => _ = like(program, module, signature, false),
        None => awaited::begin(program, module),
    }
}

fn stated_signature(program: &mut Program, mut node: Node) -> Option<Name> {
    for _ in 0..MOST_STEPS {
        node = if let Some(&last) = annotations(program, node).last() {
            let stated = program.get::<Ascription>(last).map(|it| it.stated);
            stated.or_else(|| program.get::<Coercion>(last).map(|it| it.stated))?
        } else if let Some(Package { signature, .. }) = program.get(node) {
            let SignatureType { name } = program.read(signature);
            // It has not been resolved if it comes later in a recursive definition.
            return program.is_member(name).then_some(name);
        } else if let Some(Named { name, .. }) = program.get(node) {
            clue(program, name)?
        } else {
            clue(program, program.get::<Variable>(node)?.name)?
        };
    }
    None
}

fn clue(program: &mut Program, name: Name) -> Option<Node> {
    let root = Some(program.root);
    if program.fact_mut::<Clues>().root != root {
        let all = program.descendants(program.root).filter_map(|it| clue_in(program, it));
        let by_name = all.collect();
        program.record(Clues { root, by_name });
    }
    program.fact_mut::<Clues>().by_name.get(&name).copied()
}

fn clue_in(program: &Program, node: Node) -> Option<(Name, Node)> {
    let is_annotated = |it| !annotations(program, it).is_empty();
    if let Some(Declaration { name, manifest, .. }) = program.get(node) {
        Some((name, manifest?))
    } else if let Some(Binding { pattern, value }) = program.get(node) {
        Some((program.get::<Bind>(pattern)?.name, value)).filter(|_| !is_annotated(pattern))
    } else {
        Some((program.get::<Bind>(node)?.name, node)).filter(|_| is_annotated(node))
    }
}
