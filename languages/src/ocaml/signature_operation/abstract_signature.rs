//! A signature without a definition. A module that has it shows no members.

use crate::ml::{ITEM, SIGNATURES, SPECIFICATION};
use crate::module::graph::{self, Shape};
use crate::module::resolve::BUILD;
use crate::module::{ModuleExpr, WORD, define};
use crate::prelude::*;
use nanoc_core::Resolver;

layer! {
    /// `module type S`.
    language abstract-signature: minicaml;

    class Unspecified: ModuleExpr {}

    syntax ITEM = "module" "type" name:WORD => { unspecified(cx, name) };
    syntax SPECIFICATION = "module" "type" name:WORD => { unspecified(cx, name) };
}

fn unspecified(program: &mut Program, name: Symbol) -> Node {
    let body = program.add(Unspecified {});
    define(program, SIGNATURES, name, body)
}

#[cases(BUILD, abstract-signature)]
fn build(cx: &mut Resolver, node: Node, place: Option<Name>) -> Name {
    match node {
        Unspecified {} => {
            let name = place.unwrap_or_else(|| fault("an abstract signature has no name"));
            graph::entry(cx, name).shape = Some(Shape::Abstract(name));
            name
        }
    }
}
