//! Modules as values. The type of one is a named signature, with some of its abstract types given.

mod foresight;
mod package;
mod postponed;
mod typing;

use crate::coercion::Coercion;
use crate::ml::{PATH, SIGNATURES, TYPE_NAME, resolve_annotations};
use crate::module::resolve::{BUILD, Side, evaluate};
use crate::module::{ENCLOSED, MODULE, MODULE_BINDER, MODULES, ModuleExpr, SignatureType, WORD};
use crate::module::{awaited, graph};
use crate::pattern::{Composite, SHAPE, Shape};
use crate::prelude::*;
use crate::typed::{SIMPLE_TYPE, annotate, ascribe};
use foresight::foresee;
use nanoc_core::{RESOLVE, Resolver};

layer! {
    /// `(module M : S)`, `(val e : S)` and the types `(module S with type t = u)`.
    language first-class-module: minicaml;

    class Pack: Expr { module: ModuleExpr }
    class Unpack: ModuleExpr { value: Expr }
    /// `(module M)`. Its pattern is a variable for the value, which the program cannot name.
    class Unpacking: Composite { export name: Binder, pattern: Pattern }
    /// The paths of the types that are given are in order, each with its argument.
    class Package: Type { signature: Type, paths: [Symbol], arguments: [Type] }

    category PACKAGE: Node as "the name of a signature";
    category PACKAGED: Node as "the name of a signature";
    category PACKAGE_EQUATION: Node;
    category PACK: Node;

    syntax SIMPLE_TYPE = "(" "module" inner:PACKAGE ")" => { inner };
    syntax PACKAGE = signature:PACKAGED => { package(cx, signature, &[])? }
        | signature:PACKAGED "with" all:[PACKAGE_EQUATION "and"]+ => {
            package(cx, signature, &all)?
        };
    syntax PACKAGED = word:WORD => { signature(cx, word.as_str()) }
        | path:PATH word:WORD => { signature(cx, &format!("{path}{word}")) };
    syntax PACKAGE_EQUATION = "type" name:TYPE_NAME "=" given:TYPE => {
        cx.add(crate::ml::Named { name, arguments: List::from_elem(given, 1) })
    };

    syntax OPERAND = inner:PACK => { inner }
        | path:PATH body:PACK => { crate::module::within(cx, path, body) };
    syntax PACK = "(" "module" module:MODULE ")" => { cx.add(Pack { module }) }
        | "(" "module" module:MODULE ":" stated:PACKAGE ")" => {
            let pack = cx.add(Pack { module });
            ascribe(cx, pack, stated)
        };
    syntax ENCLOSED = "(" "val" value:EXPRESSION ")" => { unpack(cx, value, None, None) }
        | "(" "val" value:EXPRESSION ":" from:PACKAGE ")" => { unpack(cx, value, Some(from), None) }
        | "(" "val" value:EXPRESSION ":>" to:PACKAGE ")" => { unpack(cx, value, None, Some(to)) }
        | "(" "val" value:EXPRESSION ":" from:PACKAGE ":>" to:PACKAGE ")" => {
            unpack(cx, value, Some(from), Some(to))
        };
    syntax PATTERN = "(" "module" name:MODULE_BINDER ")" => { unpacking(cx, name) }
        | "(" "module" name:MODULE_BINDER ":" stated:PACKAGE ")" => {
            let pattern = unpacking(cx, name);
            ascribe(cx, pattern, stated)
        };
}

fn signature(program: &mut Program, text: &str) -> Node {
    let name = program.unresolved_in(SIGNATURES, text);
    program.add(SignatureType { name })
}

/// Each equation is its path, applied to the type that it gives.
fn package(program: &mut Program, signature: Node, equations: &[Node]) -> Typing {
    let mut all: Vec<crate::ml::Named> = equations.iter().map(|&it| program.read(it)).collect();
    all.sort_by_key(|it| program.text(it.name));
    let paths: List<Symbol> = all.iter().map(|it| program.text(it.name).into()).collect();
    if let Some(twice) = paths.windows(2).find(|it| it[0] == it[1]) {
        return Err(program.error(signature, format!("the type `{}` is given twice", twice[0])));
    }
    let arguments = all.iter().map(|it| it.arguments[0]).collect();
    Ok(program.add(Package { signature, paths, arguments }))
}

fn unpack(program: &mut Program, value: Node, from: Option<Node>, to: Option<Node>) -> Node {
    if let Some(stated) = from {
        ascribe(program, value, stated);
    }
    if let Some(stated) = to {
        annotate(program, value, Coercion { stated });
    }
    program.add(Unpack { value })
}

fn unpacking(program: &mut Program, module: Symbol) -> Node {
    let name = program.unresolved(format!("packed_{module}").as_str());
    let pattern = program.add(Bind { name });
    let name = program.unresolved_in(MODULES, module.as_str());
    program.add(Unpacking { name, pattern })
}

#[cases(RESOLVE, first-class-module)]
fn resolve(cx: &mut Resolver, node: Node) {
    match node {
        Pack { module } => {
            if !postponed::put_off(cx, node, module) {
                resolve_annotations(cx, node);
                evaluate(cx, module, None, Side::Module);
            }
        }
        Unpacking { name, .. } => {
            next!();
            cx.set_member(name, true);
            foresee(cx, node, name)
        }
    }
}

#[cases(BUILD, first-class-module)]
fn build(cx: &mut Resolver, node: Node, place: Option<Name>) -> Name {
    match node {
        Unpack { value } => {
            let module = place.unwrap_or_else(|| graph::anonymous(cx));
            cx.resolve(value);
            foresee(cx, value, module);
            module
        }
    }
}

#[cases(SHAPE, first-class-module)]
fn shape(cx: &Program, node: Node) -> Shape {
    match node {
        Unpacking { pattern, .. } => Shape::Alias(None, Some(pattern)),
    }
}
