//! Modules that may use each other. Each has a signature, and that is all that any of them sees.

mod order;
mod typing;

pub(crate) use order::CAN_WAIT;

use crate::ml::{ITEM, Item, SPECIFICATION, Singular, elements, link};
use crate::module::resolve::{Side, evaluate};
use crate::module::{Define, MODULE, MODULE_BINDER, MODULES, SIGNATURE, SIMPLE_SIGNATURE};
use crate::module::{Sealed, awaited, define};
use crate::prelude::*;
use nanoc_core::{RESOLVE, Resolver};

layer! {
    /// `module rec A : S = ... and B : T = ...`.
    language recursive-module: minicaml;

    class RecursiveModules: Item + Singular { export definitions: [Define] }

    category RECURSIVE_MODULE: Node as "a capitalised name";
    category RECURSIVE_SIGNATURES: Node as "a capitalised name";

    syntax ITEM = "module" "rec" definitions:[RECURSIVE_MODULE "and"]+ => {
        cx.add(RecursiveModules { definitions })
    };
    syntax RECURSIVE_MODULE = name:MODULE_BINDER ":" signature:SIGNATURE "=" body:MODULE => {
        let body = cx.add(Sealed { body, signature });
        define(cx, MODULES, name, body)
    };
    syntax SPECIFICATION = "module" "rec" all:RECURSIVE_SIGNATURES => {
        let definitions = elements(cx, Some(all));
        cx.add(RecursiveModules { definitions })
    };
    // After a constraint, `and` would start another.
    syntax RECURSIVE_SIGNATURES = name:MODULE_BINDER ":" body:SIGNATURE => {
            let head = define(cx, MODULES, name, body);
            link(cx, head, None)
        }
        | name:MODULE_BINDER ":" body:SIMPLE_SIGNATURE "and" tail:RECURSIVE_SIGNATURES => {
            let head = define(cx, MODULES, name, body);
            link(cx, head, Some(tail))
        };
}

/// One module of a group.
#[derive(Clone, Copy)]
struct Member {
    definition: Node,
    name: Name,
    signature: Node,
    /// In a signature there is none.
    body: Option<Node>,
}

fn members(program: &Program, definitions: &[Node]) -> Vec<Member> {
    let member = |&definition: &Node| {
        let Define { name, body } = program.read(definition);
        match program.get(body) {
            Some(Sealed { body, signature }) => {
                Member { definition, name, signature, body: Some(body) }
            }
            None => Member { definition, name, signature: body, body: None },
        }
    };
    definitions.iter().map(member).collect()
}

#[cases(RESOLVE, recursive-module)]
fn resolve(cx: &mut Resolver, node: Node) {
    match node {
        RecursiveModules { definitions } => resolve_group(cx, &members(cx, &definitions)),
    }
}

fn resolve_group(cx: &mut Resolver, group: &[Member]) {
    for (index, &Member { name, definition, .. }) in group.iter().enumerate() {
        cx.set_member(name, true);
        awaited::begin(cx, name);
        if cx.text(name) == "_" {
            continue;
        } else if group[..index].iter().any(|it| cx.spelling(it.name) == cx.spelling(name)) {
            let message = format!("the module `{}` is declared twice here", cx.text(name));
            crate::module::resolve::refuse(cx, definition, message);
        }
        cx.bind_all(&[name]);
    }
    let signatures: Vec<Name> =
        group.iter().map(|it| evaluate(cx, it.signature, None, Side::Signature)).collect();
    for (member, signature) in group.iter().zip(signatures) {
        if let Err(error) = awaited::settle(cx, member.name, signature) {
            cx.report(error);
        }
    }
    for body in group.iter().filter_map(|it| it.body) {
        evaluate(cx, body, None, Side::Module);
    }
}
