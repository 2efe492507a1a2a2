//! A class becomes a function that gives its blueprint, once it has `()` and its arguments.
//!
//! ```text
//! class c = let n = ref 0 in d 1          let c = let n = ref 0 in fun () -> d () 1
//! new c                                   Objects.create (c ())
//! ```
//!
//! As in OCaml, the definitions that a class starts with run once, and the rest for each object.

use super::lower_objects::{library_call, replace};
use crate::ml::build::variable;
use nanoc_languages::class::{ClassDefinition, ClassPath, Classes, Narrowed, New};
use nanoc_languages::definition::{Binding, Recursive, Values, mentions};
use nanoc_languages::lc::{Apply, Fun};
use nanoc_languages::ml::{Group, Local};
use nanoc_languages::prelude::*;
use nanoc_languages::unit::{Unit, UnitPattern};

/// Makes classes functions, which have no types.
#[pass(class -> lc + unit, before = "lower-objects")]
fn lower_classes(program: &mut Program) -> Result<(), Diagnostic> {
    // It works in place and from the leaves, since what the checker has found is recorded by node.
    for node in program.descendants(program.root).collect::<Vec<_>>().into_iter().rev() {
        program.origin = program.span(node);
        if let Some(New { name }) = program.get(node) {
            let class = started(program, name);
            let class = program.add(class);
            let call = library_call(program, "create", &[class]);
            replace(program, node, call);
        } else if let Some(ClassPath { name, .. }) = program.get(node) {
            let class = started(program, name);
            program.overwrite(node, class);
        } else if let Some(Narrowed { body, .. }) = program.get(node) {
            let item = program.add(Group { items: List::new() });
            program.overwrite(node, Local { item, body });
        } else if let Some(Classes { definitions }) = program.get(node) {
            define(program, node, &definitions);
        }
    }
    Ok(())
}

fn started(program: &mut Program, class: Name) -> Apply {
    Apply { function: variable(program, class), argument: program.add(Unit {}) }
}

fn define(program: &mut Program, node: Node, definitions: &[Node]) {
    let (mut bindings, mut names) = (List::new(), rustc_hash::FxHashSet::default());
    for &definition in definitions {
        let ClassDefinition { objects, class_type, name, body, .. } = program.read(definition);
        // Other declarations may mention these types, which need no binder from here on.
        for its_type in [objects, class_type].map(|it| program.exports(it)[0]) {
            program.set_member(its_type, true);
        }
        if let Some(name) = name.filter(|_| program.is::<Expr>(body)) {
            let (pattern, value) = (program.add(Bind { name }), delayed(program, body));
            bindings.push(program.add(Binding { pattern, value }));
            names.insert(name);
        }
    }
    if bindings.is_empty() {
        program.overwrite(node, Group { items: List::new() });
    } else if bindings.iter().any(|&it| mentions(program, it, &names)) {
        program.overwrite(node, Recursive { bindings });
    } else {
        program.overwrite(node, Values { bindings });
    }
}

fn delayed(program: &mut Program, class: Node) -> Node {
    if let Some(Local { item, body }) = program.get(class) {
        let body = deep(|| delayed(program, body));
        return program.add(Local { item, body });
    }
    let parameter = program.add(UnitPattern {});
    program.add(Fun { parameter, body: class })
}
