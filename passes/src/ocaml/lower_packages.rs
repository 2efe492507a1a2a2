//! `fun (module M : S) -> e` becomes `fun m -> let module M = (val m) in e`. Packing and unpacking
//! become the conversions between modules and records that functors have too.

use nanoc_languages::first_class_module::{Pack, Unpack, Unpacking};
use nanoc_languages::lc::Fun;
use nanoc_languages::matching::Arm;
use nanoc_languages::ml::Local;
use nanoc_languages::module::elaboration::{meaning, set_meaning};
use nanoc_languages::module::{Computed, Define, Reified};
use nanoc_languages::prelude::*;
use rustc_hash::FxHashMap;

/// For each module that a pattern binds, the variable with its record.
type Records = FxHashMap<Name, Name>;

/// Makes packed modules records.
#[pass(first-class-module -> lc, before = "flatten-modules")]
fn lower_packages(program: &mut Program) -> Result<(), Diagnostic> {
    // It works in place, since what the checker has found is recorded by node.
    let nodes: Vec<Node> = program.descendants(program.root).collect();
    let (mut records, mut patterns) = (Records::default(), Vec::new());
    for &node in &nodes {
        if let Some(Pack { module }) = program.get(node) {
            let layout = meaning(program, node);
            program.overwrite(node, Reified { module, layout });
        } else if let Some(Unpack { value }) = program.get(node) {
            program.overwrite(node, Computed { value });
        } else if let Some(Unpacking { name, pattern }) = program.get(node) {
            let variable: Bind = program.read(pattern);
            records.insert(name, variable.name);
            patterns.push((node, variable));
        }
    }
    if !records.is_empty() {
        nodes.into_iter().for_each(|node| define_modules(program, node, &records));
    }
    patterns.into_iter().for_each(|(node, variable)| program.overwrite(node, variable));
    Ok(())
}

/// Defines the modules of a construct's pattern around each part in their scope.
fn define_modules(program: &mut Program, node: Node, records: &Records) {
    program.origin = program.span(node);
    if let Some(Fun { parameter, body }) = program.get(node) {
        let body = unpacked(program, parameter, body, records);
        program.overwrite(node, Fun { parameter, body });
    } else if let Some(Arm { pattern, guard, body }) = program.get(node) {
        let guard = guard.map(|it| unpacked(program, pattern, it, records));
        let body = unpacked(program, pattern, body, records);
        program.overwrite(node, Arm { pattern, guard, body });
    } else if let Some(Local { item, body }) = program.get(node) {
        let body = unpacked(program, item, body, records);
        program.overwrite(node, Local { item, body });
    }
}

fn unpacked(program: &mut Program, pattern: Node, mut body: Node, records: &Records) -> Node {
    let mut modules = program.exports(pattern);
    modules.retain(|it| records.contains_key(it) && program.text(*it) != "_");
    // A function of several parameters stays one.
    if let Some(Fun { parameter, body: inner }) = program.get(body)
        && !modules.is_empty()
        && program.is::<Bind>(parameter)
    {
        let inner = deep(|| unpacked(program, pattern, inner, records));
        program.overwrite(body, Fun { parameter, body: inner });
        return body;
    }
    for name in modules {
        let value = program.add(Variable { name: records[&name] });
        let module = program.add(Computed { value });
        set_meaning(program, module, name);
        let item = program.add(Define { name, body: module });
        body = program.add(Local { item, body });
    }
    body
}
