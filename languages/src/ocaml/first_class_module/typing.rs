//! Packing and unpacking. Either needs to know its package from an annotation or from the context.

use super::package::{give_types, signature_of, type_at};
use super::*;
use crate::ml::{IS_VALUE, are_values};
use crate::module::resolve::{meaning, set_meaning};
use crate::module::substitution::Substitution;
use crate::module::typing::{CHECK, check, is_in_applicative, outside_functors};
use crate::module::{escape, inclusion};
use crate::typed::Unknown;

type Checked = Result<(), Diagnostic>;

#[cases(TYPE_OF, first-class-module)]
fn type_of(cx: &mut Checker, node: Node) -> Typing {
    match node {
        Pack { module } => {
            postponed::catch_up(cx, node)?;
            let (wanted, outer) = (cx.demanded().unwrap_or_else(|| cx.unknown()), cx.level);
            let checked =
                cx.unlisted(|cx| outside_functors(cx, |cx| pack(cx, node, module, wanted)));
            cx.level = outer;
            checked.and(Ok(wanted))
        }
        Unpacking { name, pattern } => {
            if !cx.patterns.may_teach {
                let error = cx.error(node, "this pattern cannot unpack a module");
                return Err(error.help("use `module M = (val e)`, or a `let ... in` of its own"));
            }
            cx.patterns.has_taught = true;
            let found = cx.demanded().unwrap_or_else(|| cx.unknown());
            graph::entry(cx, name).scope = Some(cx.level);
            open(cx, node, name, found)?;
            // The two sides of `|` are compared by the types of what they bind.
            cx.declare(name, found);
            cx.expect(pattern, found)
        }
    }
}

#[cases(CHECK, first-class-module)]
fn check_module(cx: &mut Checker, node: Node) -> Checked {
    match node {
        Unpack { value } => {
            let (found, module) = (cx.unlisted(|cx| cx.infer(value))?, meaning(cx, node));
            open(cx, value, module, found)?;
            if is_in_applicative(cx)
                && (escape::has_new_types(cx, module) || escape::has_signatures(cx, module))
            {
                let message =
                    "this makes new types, in a functor that must give the same each time";
                let advice = "give the enclosing functor a last parameter `()`";
                return Err(cx.error(node, message).help(advice));
            }
            Ok(())
        }
    }
}

/// The package that the type of a node must be.
fn package_of(cx: &mut Checker, node: Node, its_type: Node) -> Result<Package, Diagnostic> {
    let found = cx.find(its_type);
    if cx.is::<Unknown>(found) {
        let error = cx.error(node, "the signature of this packed module is not known");
        return Err(error.help("state it, as in `(module M : S)` or `(val e : S)`"));
    }
    cx.get(found).ok_or_else(|| {
        let text = cx.describe(its_type);
        cx.error(node, format!("the type here is `{text}`, which is no packed module"))
    })
}

fn pack(cx: &mut Checker, node: Node, module: Node, wanted: Node) -> Checked {
    let package = package_of(cx, node, wanted)?;
    let signature = signature_of(cx, &package);
    check(cx, module)?;
    let found = meaning(cx, module);
    inclusion::check(cx, cx.span(module), found, signature)?;
    for (path, argument) in package.paths.into_iter().zip(package.arguments) {
        let own = type_at(cx, found, path).unwrap_or_else(|| fault("a module lacks a type"));
        let own = cx.applied(own, &[]);
        cx.agree(module, own, argument)
            .map_err(|error| error.note(format!("that is about its type `{path}`")))?;
    }
    let layout = graph::instance(cx, signature, Substitution::default());
    set_meaning(cx, node, layout);
    Ok(())
}

/// Makes `module` what a value of a type holds.
fn open(cx: &mut Checker, node: Node, module: Name, its_type: Node) -> Checked {
    let package = package_of(cx, node, its_type)?;
    if package.arguments.iter().any(|&it| !cx.unknowns_in(it).is_empty()) {
        let text = cx.describe(its_type);
        let message = format!("the type `{text}` has variables, so it cannot be unpacked");
        return Err(cx.error(node, message).help("declare a local type, as in `fun (type a) ->`"));
    }
    let signature = signature_of(cx, &package);
    if awaited::is_awaited(cx, module) {
        awaited::settle(cx, module, signature)?;
    } else if let Some(foreseen) = graph::source(cx, module) {
        let foreseen = cx.add(SignatureType { name: foreseen.model });
        if !cx.unify(foreseen, package.signature) {
            let error =
                cx.error(node, "the signature of this packed module depends on an equation");
            return Err(error.help("state it, as in `(val e : S)`"));
        }
    }
    give_types(cx, module, &package);
    Ok(())
}

#[cases(IS_VALUE, first-class-module)]
fn is_value(cx: &Program, node: Node) -> bool {
    match node {
        Pack { module: part } | Unpack { value: part } => are_values(cx, &[part]),
    }
}
