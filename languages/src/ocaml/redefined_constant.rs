//! `true`, `false` and `()` as the constructors of other types. The literals stay as they are parsed,
//! and become such a constructor when one is in scope and their own type is not expected.

use crate::datatype::{Declaration, Types};
use crate::matching::Constant;
use crate::ml::{CONSTRUCTORS, Declarations, Named};
use crate::prelude::*;
use crate::unit::{Unit, UnitPattern};
use crate::variant::{Constructor, Tagged, VARIANT_NAME, Variant};
use nanoc_core::{RESOLVE, Resolver};
use rustc_hash::FxHashMap;

layer! {
    /// `type t = false | true`, `type t = ()`, and `type t = bool = false | true`.
    language redefined-constant: minicaml;

    syntax VARIANT_NAME = "true" => { redefined(cx, TRUE) }
        | "false" => { redefined(cx, FALSE) }
        | "(" ")" => { redefined(cx, UNIT) };
}

// Dumps must be able to spell the constructors.
const TRUE: &str = "True'literal";
const FALSE: &str = "False'literal";
const UNIT: &str = "Unit'literal";

/// The fact of the literals for which there is such a constructor, once any has been declared.
#[derive(Clone, Default)]
struct Candidates(FxHashMap<Node, Name>);

fn redefined(program: &mut Program, text: &str) -> Name {
    program.unresolved_in(CONSTRUCTORS, text)
}

#[cases(RESOLVE, redefined-constant)]
fn resolve(cx: &mut Resolver, node: Node) {
    match node {
        Types { declarations } => {
            declarations.into_iter().for_each(|it| note_declaration(cx, it));
            next!()
        }
        Boolean { value } => {
            note_literal(cx, node, if value { TRUE } else { FALSE });
            next!()
        }
        Unit {} | UnitPattern {} => {
            note_literal(cx, node, UNIT);
            next!()
        }
    }
}

/// A type that repeats the definition of `bool` or of `unit` is just another name for that.
fn note_declaration(cx: &mut Resolver, node: Node) {
    let declaration: Declaration = cx.read(node);
    let variants = declaration.representation.map(|it| cx.children(it)).unwrap_or_default();
    let text = |&it: &Node| cx.get::<Variant>(it).map_or("", |it| cx.text(it.name));
    let texts: Vec<&str> = variants.iter().map(text).collect();
    let repeated = declaration.manifest.and_then(|it| cx.get::<Named>(it));
    let are_constant = variants.iter().all(|&it| cx.children(it).is_empty());
    match (repeated.map(|it| cx.text(it.name)), &texts[..]) {
        (Some("bool" | "Bool.t"), [FALSE, TRUE]) | (Some("unit" | "Unit.t"), [UNIT])
            if are_constant =>
        {
            cx.overwrite(node, Declaration { representation: None, ..declaration })
        }
        _ if texts.iter().any(|it| [TRUE, FALSE, UNIT].contains(it)) => {
            cx.fact_mut::<Candidates>();
        }
        _ => {}
    }
}

fn note_literal(cx: &mut Resolver, node: Node, text: &str) {
    if cx.fact::<Candidates>().is_some()
        && is_written(cx, node)
        && let Some(name) = cx.find(CONSTRUCTORS.spell(text))
    {
        cx.fact_mut::<Candidates>().0.insert(node, name);
    }
}

/// An `if` without `else` has a unit that is not.
fn is_written(program: &Program, node: Node) -> bool {
    let text = program.sources().after(program.span(node).part(0..0)).map_or("", |it| it.0);
    ["true", "false", "("].iter().any(|it| text.starts_with(it))
}

#[cases(TYPE_OF, redefined-constant)]
fn type_of(cx: &mut Checker, node: Node) -> Typing {
    match node {
        Boolean { .. } | Unit {} | UnitPattern {} | Constant { .. }
            if cx.fact::<Candidates>().is_some() =>
        {
            let literal = cx.get::<Constant>(node).map_or(node, |it| it.literal);
            let candidate = cx.fact_mut::<Candidates>().0.remove(&literal);
            let Some(name) = candidate.filter(|_| !expects_predefined(cx)) else { return next!() };
            match cx.is::<Pattern>(node) {
                true => cx.overwrite(node, Tagged { name, argument: None }),
                false => cx.overwrite(node, Constructor { name }),
            }
            TYPE_OF.case(cx, node)(cx, node)
        }
    }
}

fn expects_predefined(cx: &mut Checker) -> bool {
    let Some(expected) = cx.expected() else { return false };
    cx.is::<Bool>(expected) || cx.head(expected) == Some(Declarations::predefined_type(cx, "unit"))
}
