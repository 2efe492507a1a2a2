//! Paths to the types and signatures in the result of a functor. The application is only checked.

use crate::ml::{Named, PATH, PREFIX, SIGNATURES, SPECIFICATION, TYPE_NAME};
use crate::module::graph::{self, Shape};
use crate::module::resolve::{BUILD, Side, evaluate, like, reach, refuse};
use crate::module::typing::{CHECK, check};
use crate::module::{
    Application, MODULE_NAME, ModuleExpr, ModulePath, Open, SIMPLE_SIGNATURE, WORD,
};
use crate::prelude::*;
use crate::typed::{ELABORATE, SIMPLE_TYPE};
use nanoc_core::{RESOLVE, Resolver};

layer! {
    /// `F(X).t` and `F(X).S`.
    language applied-path: minicaml;

    /// A named type whose path starts in the result of a functor.
    class ProjectedType: Type { module: ModuleExpr, named: Type }
    class ProjectedSignature: ModuleExpr { module: ModuleExpr, path: Symbol }

    category APPLIED_PATH: Node as "a module";
    category EXTENDED_PATH: Node as "a module";

    syntax EXTENDED_PATH = name:MODULE_NAME => { cx.add(ModulePath { name }) }
        | inner:APPLIED_PATH => { inner };
    syntax APPLIED_PATH = functor:EXTENDED_PATH "(" argument:EXTENDED_PATH ")" => {
        cx.add(Application { functor, argument })
    };
    syntax SIMPLE_TYPE = module:APPLIED_PATH "." name:TYPE_NAME => {
            projected(cx, module, name, &[])
        }
        | argument:SIMPLE_TYPE module:APPLIED_PATH "." name:TYPE_NAME => {
            projected(cx, module, name, &[argument])
        }
        | "(" first:TYPE "," rest:[TYPE ","]+ ")" module:APPLIED_PATH "." name:TYPE_NAME => {
            projected(cx, module, name, &[&[first], &rest[..]].concat())
        };
    syntax SPECIFICATION =
        "open" _bang:PREFIX? module:APPLIED_PATH => { cx.add(Open { module }) };
    syntax SIMPLE_SIGNATURE = module:APPLIED_PATH "." word:WORD => {
            cx.add(ProjectedSignature { module, path: word })
        }
        | module:APPLIED_PATH "." path:PATH word:WORD => {
            cx.add(ProjectedSignature { module, path: format!("{path}{word}").as_str().into() })
        };
}

fn projected(program: &mut Program, module: Node, name: Name, arguments: &[Node]) -> Node {
    let named = program.add(Named { name, arguments: arguments.into() });
    program.add(ProjectedType { module, named })
}

#[cases(RESOLVE, applied-path)]
fn resolve(cx: &mut Resolver, node: Node) {
    match node {
        ProjectedType { module, named } => {
            let name = cx.uses(named)[0];
            cx.children(named).into_iter().for_each(|it| cx.resolve(it));
            // A type that is written once may be stated of two nodes.
            if !cx.is_member(name)
                && let Some(name) = member(cx, module, cx.spelling(name))
            {
                cx.set_names(named, |_| name);
            }
        }
    }
}

#[cases(BUILD, applied-path)]
fn build(cx: &mut Resolver, node: Node, place: Option<Name>) -> Name {
    match node {
        ProjectedSignature { module, path } => {
            let found = member(cx, module, SIGNATURES.spell(path.as_str()));
            let found = found.unwrap_or_else(|| graph::anonymous(cx));
            let found = graph::canonical(cx, found);
            place.map_or(found, |place| like(cx, place, found, false))
        }
    }
}

fn member(cx: &mut Resolver, module: Node, path: Symbol) -> Option<Name> {
    let result = evaluate(cx, module, None, Side::Module);
    let found = reach(cx, result, path);
    if found.is_none() && !matches!(graph::shape(cx, result), Shape::Unknown) {
        let nanoc_core::Identifier { namespace, text, .. } = nanoc_core::Identifier::of(path);
        refuse(cx, module, format!("the result of this functor has no {namespace} `{text}`"));
    }
    found
}

#[cases(ELABORATE, applied-path)]
fn elaborate(cx: &mut Checker, node: Node) -> Typing {
    match node {
        ProjectedType { module, named } => check(cx, module).and_then(|()| cx.elaborate(named)),
    }
}

#[cases(CHECK, applied-path)]
fn check_module(cx: &mut Checker, node: Node) -> Result<(), Diagnostic> {
    match node {
        ProjectedSignature { module, .. } => check(cx, module),
    }
}

#[cases(PRINT, applied-path)]
fn print(cx: &mut Printer, node: Node, slot: Slot) {
    match node {
        ProjectedType { named, .. } => cx.print(named, slot),
    }
}
