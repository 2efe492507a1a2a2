//! Names are resolved before types are known, and `open M` needs the signature of `M`. So the
//! signature of an unpacked module is taken from annotations where they show it.

use super::*;
use crate::cond::If;
use crate::datatype::Declaration;
use crate::definition::Binding;
use crate::label::LabelledArrow;
use crate::lc::{Apply, Fun};
use crate::matching::{Arm, Handle, Match};
use crate::ml::{Local, Named, Scheme};
use crate::module::Value;
use crate::module::resolve::like;
use crate::module::substitution::rename;
use crate::sequence::Sequence;
use crate::typed::{Ascription, annotations};
use rustc_hash::{FxHashMap, FxHashSet};

/// How many nodes are looked at for one module.
const MOST_STEPS: usize = 500;

/// The fact of where to look on from a name: the pattern, the value or the type of a variable, and
/// the definition of a type.
#[derive(Clone, Default)]
struct Clues {
    root: Option<Node>,
    by_name: FxHashMap<Name, Node>,
}

/// Gives a module the signature that a node is said to hold. Otherwise it waits for the checker.
pub(super) fn foresee(program: &mut Program, node: Node, module: Name) {
    match stated_signature(program, node, &mut FxHashSet::default()) {
        Some(signature) => _ = like(program, module, signature, false),
        None => {
            program.fact_mut::<postponed::Postponed>();
            awaited::begin(program, module)
        }
    }
}

/// The signature in the type of a node, or in the last result of that type.
fn stated_signature(program: &mut Program, node: Node, seen: &mut FxHashSet<Node>) -> Option<Name> {
    if seen.len() > MOST_STEPS || !seen.insert(node) {
        return None;
    }
    if let Some(Package { signature, .. }) = program.get(node) {
        let SignatureType { name } = program.read(signature);
        // It has not been resolved if it comes later in a recursive definition.
        return program.is_member(name).then_some(name);
    }
    for part in deciding_parts(program, node) {
        if let Some(signature) = deep(|| stated_signature(program, part, seen)) {
            return Some(signature);
        }
    }
    let is_name = program.is::<Named>(node) || program.is::<Variable>(node);
    if !is_name || !annotations(program, node).is_empty() {
        return None;
    }
    signature_of_name(program, program.uses(node)[0], seen)
}

/// A member of an instance has the signature of its model, as that is seen in the instance.
fn signature_of_name(
    program: &mut Program,
    name: Name,
    seen: &mut FxHashSet<Node>,
) -> Option<Name> {
    let Some(source) = graph::source(program, name) else {
        let clue = clue(program, name)?;
        return deep(|| stated_signature(program, clue, seen));
    };
    let signature = deep(|| signature_of_name(program, source.model, seen))?;
    Some(rename(program, source.substitution, signature))
}

/// The parts of an expression or a type that have the same last result as the whole.
fn deciding_parts(program: &Program, node: Node) -> List<Node> {
    let only = |part| List::from_elem(part, 1);
    if let Some(&last) = annotations(program, node).last() {
        let stated = program.get::<Ascription>(last).map(|it| it.stated);
        stated.or_else(|| program.get::<Coercion>(last).map(|it| it.stated)).into_iter().collect()
    } else if let Some(If { yes, no, .. }) = program.get(node) {
        List::from_slice(&[yes, no])
    } else if let Some(Match { arms, .. }) = program.get(node) {
        arms.into_iter().map(|arm| program.read::<Arm>(arm).body).collect()
    } else if let Some(Handle { body, arms }) = program.get(node) {
        arms.into_iter().map(|arm| program.read::<Arm>(arm).body).chain([body]).collect()
    } else if let Some(Apply { function, .. }) = program.get(node) {
        only(function)
    } else if ends_in_result(program, node) {
        program.children(node).last().copied().into_iter().collect()
    } else {
        List::new()
    }
}

fn ends_in_result(program: &Program, node: Node) -> bool {
    program.is::<Fun>(node)
        || program.is::<Local>(node)
        || program.is::<Sequence>(node)
        || program.is::<Arrow>(node)
        || program.is::<LabelledArrow>(node)
        || program.is::<Scheme>(node)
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
    } else if let Some(Value { name, stated }) = program.get(node) {
        Some((name, stated))
    } else if let Some(Binding { pattern, value }) = program.get(node) {
        Some((program.get::<Bind>(pattern)?.name, value)).filter(|_| !is_annotated(pattern))
    } else {
        Some((program.get::<Bind>(node)?.name, node)).filter(|_| is_annotated(node))
    }
}
