//! `S with module M = P` is an instance of `S` whose `M` has the members and the types of `P`. With
//! `:=` it has no `M`, and its other members mention `P` instead. Signatures are given likewise.

use super::applied_path::EXTENDED_PATH;
use crate::ml::{PATH, SIGNATURES};
use crate::module::SignatureType;
use crate::module::graph::{self, Key, Shape};
use crate::module::resolve::{BUILD, Side, alias_over, evaluate, meaning, reach, refuse};
use crate::module::substitution::{Substitution, rename};
use crate::module::typing::{CHECK, check};
use crate::module::{CONSTRAINED, MODULE_NAME, MODULES, ModuleExpr, SIMPLE_SIGNATURE, WORD};
use crate::module::{escape, inclusion};
use crate::prelude::*;
use nanoc_core::{Identifier, Resolver};

layer! {
    /// `with module M = P` and `with module type S = T`, also with `:=`.
    language module-constraint: applied-path;

    /// The path is a spelling, whose namespace tells a module from a signature.
    class WithModule: ModuleExpr {
        signature: ModuleExpr,
        path: Symbol,
        given: ModuleExpr,
        removes: bool,
    }

    category MODULE_CONSTRAINT: Node;
    category SIGNATURE_PATH: Symbol as "the name of a signature";

    syntax CONSTRAINED =
        base:SIMPLE_SIGNATURE "with" with:MODULE_CONSTRAINT => { constrained(cx, base, with) }
        | base:CONSTRAINED "and" with:MODULE_CONSTRAINT => { constrained(cx, base, with) }
        | base:CONSTRAINED "with" with:MODULE_CONSTRAINT => { constrained(cx, base, with) };
    syntax MODULE_CONSTRAINT = "module" name:MODULE_NAME "=" given:EXTENDED_PATH => {
            let path = cx.spelling(name);
            with(cx, path, given, false)
        }
        | "module" name:MODULE_NAME ":=" given:EXTENDED_PATH => {
            let path = cx.spelling(name);
            with(cx, path, given, true)
        }
        | "module" "type" path:SIGNATURE_PATH "=" given:SIMPLE_SIGNATURE => {
            with(cx, path, given, false)
        }
        | "module" "type" path:SIGNATURE_PATH ":=" given:SIMPLE_SIGNATURE => {
            with(cx, path, given, true)
        };
    syntax SIGNATURE_PATH = word:WORD => { SIGNATURES.spell(word.as_str()) }
        | path:PATH word:WORD => { SIGNATURES.spell(&format!("{path}{word}")) };
}

/// A constraint whose signature is not there yet.
fn with(program: &mut Program, path: Symbol, given: Node, removes: bool) -> Node {
    program.add(WithModule { signature: given, path, given, removes })
}

fn constrained(program: &mut Program, signature: Node, constraint: Node) -> Node {
    let with = WithModule { signature, ..program.read(constraint) };
    program.add(with)
}

#[cases(BUILD, module-constraint)]
fn build(cx: &mut Resolver, node: Node, place: Option<Name>) -> Name {
    match node {
        WithModule { .. } => {
            let place = place.unwrap_or_else(|| graph::anonymous(cx));
            refine(cx, node, place);
            place
        }
    }
}

fn refine(cx: &mut Resolver, node: Node, place: Name) {
    let WithModule { signature, path, given, removes } = cx.read(node);
    let Identifier { namespace, text, .. } = Identifier::of(path);
    let base = evaluate(cx, signature, None, Side::Signature);
    let side = if namespace == MODULES { Side::Module } else { Side::Signature };
    let replacement = evaluate(cx, given, None, side);
    let Some(target) = reach(cx, base, path).filter(|&it| escape::is_within(cx, it, base)) else {
        if !matches!(graph::shape(cx, base), Shape::Unknown) {
            refuse(cx, node, format!("the signature has no {namespace} `{text}` of its own"));
        }
        return;
    };
    // A signature without a name must follow the whole through the substitutions to come.
    if side == Side::Signature && cx.text(replacement) == "_" {
        graph::attach(cx, place, Key::Hidden(replacement), replacement);
    }
    let mut substitution = Substitution::default();
    if removes {
        if let Some(alias) = alias_over(cx, base, target) {
            let text = cx.text(alias);
            refuse(cx, node, format!("this changes a module that `{text}` is another name for"));
        }
        substitution.names.insert(target, replacement);
        substitution.removed = Some(target);
    } else {
        substitution.replaced = Some((target, replacement));
    }
    graph::make_instance(cx, place, base, substitution);
}

#[cases(CHECK, module-constraint)]
fn check_module(cx: &mut Checker, node: Node) -> Result<(), Diagnostic> {
    match node {
        WithModule { signature, given, .. } => {
            check(cx, signature)?;
            check(cx, given)?;
            check_replacement(cx, node)
        }
    }
}

/// What is given must meet what it replaces.
fn check_replacement(cx: &mut Checker, node: Node) -> Result<(), Diagnostic> {
    let WithModule { signature, path, given, removes } = cx.read(node);
    let [base, found, refined] = [signature, given, node].map(|it| meaning(cx, it));
    let (Some(target), Some(source)) = (reach(cx, base, path), graph::source(cx, refined)) else {
        fault("a constraint lost its member")
    };
    let (blamed, substitution) = (cx.span(given), source.substitution);
    if cx.namespace(target) == SIGNATURES {
        if removes && cx.text(found) == "_" && is_packed(cx, base, target) {
            return Err(cx.error(given, "the type of a packed module needs a name for this"));
        }
        return inclusion::check_definition(cx, blamed, [found, target], substitution);
    }
    if let Shape::Alias(named) = graph::shape(cx, target) {
        let named = rename(cx, substitution, named);
        let error = cx.error(given, "this is not the module that the signature names");
        return if graph::canonical(cx, named) == found { Ok(()) } else { Err(error) };
    }
    let wanted = graph::instance(cx, target, Substitution::within(Some(substitution)));
    inclusion::check(cx, blamed, found, wanted)
}

/// Whether the type of a member of a signature has a package of `packed` in it.
fn is_packed(cx: &mut Checker, signature: Name, packed: Name) -> bool {
    let mut is_found = false;
    escape::each_member(cx, signature, &mut |cx, member| {
        let its_type = match cx.namespace(member) {
            crate::ml::TYPES => cx.declaration(member).manifest,
            _ => Some(cx.scheme(member)),
        };
        if let Some(whole) = its_type {
            cx.each_part(whole, |cx, part| {
                is_found |= cx.get::<SignatureType>(part).is_some_and(|it| it.name == packed);
                !is_found
            });
        }
        !is_found
    });
    is_found
}
