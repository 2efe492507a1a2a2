//! The types of packed modules: when they are well formed, equal, and subtypes.

use super::*;
use crate::coercion::{SUBTYPE, Subtyping};
use crate::ml::{TYPES, TypeInfo};
use crate::module::inclusion;
use crate::module::resolve::reach;
use crate::module::substitution::Substitution;
use crate::typed::{ELABORATE, UNIFY};

#[cases(ELABORATE, first-class-module)]
fn elaborate(cx: &mut Checker, node: Node) -> Typing {
    match node {
        SignatureType { name } => {
            let name = graph::canonical(cx, name);
            Ok(cx.add(SignatureType { name }))
        }
        Package { signature, paths, .. } => {
            let SignatureType { name } = cx.read(signature);
            paths.into_iter().try_for_each(|path| check_path(cx, node, name, path))?;
            next!()
        }
    }
}

/// The type of a module or a signature that a package calls by a path.
pub(super) fn type_at(program: &mut Program, module: Name, path: Symbol) -> Option<Name> {
    reach(program, module, TYPES.spell(path.as_str()))
}

fn check_path(cx: &mut Checker, node: Node, whole: Name, path: Symbol) -> Result<(), Diagnostic> {
    let whole = graph::canonical(cx, whole);
    let Some(name) = type_at(cx, whole, path) else {
        return Err(cx.error(node, format!("the signature has no type `{path}`")));
    };
    let info = cx.declaration(name);
    let is_abstract = info.manifest.is_none() && info.kind.is_none();
    if is_abstract
        && info.parameters.is_empty()
        && crate::module::escape::is_within(cx, name, whole)
    {
        return Ok(());
    }
    let error = cx.error(node, format!("the type `{path}` of this signature cannot be given"));
    Err(error.note("the type of a packed module gives only abstract types without parameters"))
}

/// The fact of the pairs of signatures that are being compared, and may mention themselves.
#[derive(Clone, Default)]
struct Assumed(Vec<[Name; 2]>);

#[cases(UNIFY, first-class-module)]
fn unify(cx: &mut Checker, node: Node, other: Node) -> bool {
    match node {
        Package { paths, .. } => paths == cx.read::<Package>(other).paths && next!(),
        SignatureType { name } => {
            let both = [name, cx.read::<SignatureType>(other).name];
            let both = both.map(|it| graph::canonical(cx, it));
            both[0] == both[1] || are_equivalent(cx, both)
        }
    }
}

fn are_equivalent(cx: &mut Checker, both: [Name; 2]) -> bool {
    let mut answer = cx.fact_mut::<Assumed>().0.contains(&both);
    if !answer {
        cx.fact_mut::<Assumed>().0.push(both);
        cx.apart(|cx| answer = inclusion::are_equivalent(cx, both[0], both[1]));
        cx.fact_mut::<Assumed>().0.pop();
    }
    answer
}

/// A supertype gives fewer types, or has a weaker signature with the same members at run time.
#[cases(SUBTYPE, first-class-module)]
fn subtype(cx: &mut Checker, node: Node, upper: Node, question: &mut Subtyping) {
    match node {
        Package { .. } => {
            let pairs = weakened(cx, node, upper).unwrap_or(vec![[node, upper]]);
            pairs.into_iter().for_each(|[own, wanted]| question.equate(own, wanted))
        }
    }
}

/// The types that must be equal for one package to be a subtype of another.
fn weakened(cx: &mut Checker, lower: Node, upper: Node) -> Option<Vec<[Node; 2]>> {
    let [own, wanted] = [lower, upper].map(|it| cx.read::<Package>(it));
    let [found, signature] = [&own, &wanted].map(|it| signature_of(cx, it));
    let module = graph::instance(cx, found, Substitution::default());
    graph::entry(cx, module).scope = Some(cx.level + 1);
    give_types(cx, module, &own);
    inclusion::fits_as_record(cx, module, signature).then_some(())?;
    let mut pairs = Vec::new();
    for (path, argument) in wanted.paths.into_iter().zip(wanted.arguments) {
        let name = type_at(cx, module, path)?;
        pairs.push([cx.applied(name, &[]), argument]);
    }
    Some(pairs)
}

pub(super) fn signature_of(cx: &mut Checker, package: &Package) -> Name {
    let signature = cx.find(package.signature);
    cx.read::<SignatureType>(signature).name
}

/// Defines the types of a new instance of a package's signature.
pub(super) fn give_types(cx: &mut Checker, module: Name, package: &Package) {
    for (&path, &argument) in package.paths.iter().zip(&package.arguments) {
        let name = type_at(cx, module, path).unwrap_or_else(|| fault("a module lacks a type"));
        // It has one if the program is being checked again.
        if cx.declaration(name).manifest.is_some() {
            cx.forget_expansions();
        }
        let info = TypeInfo { manifest: Some(argument), ..TypeInfo::clone(&cx.declaration(name)) };
        cx.declare_type(name, info);
    }
}

#[cases(PRINT, first-class-module)]
fn print(cx: &mut Printer, node: Node, slot: Slot) {
    match node {
        Package { signature, paths, arguments } => cx.phrase(&SIMPLE_TYPE, slot, &mut |cx| {
            cx.token("(module");
            cx.print(signature, cx.slot(&SIMPLE_TYPE));
            for (index, (path, &argument)) in paths.iter().zip(&arguments).enumerate() {
                let word = if index == 0 { "with" } else { "and" };
                cx.token(&format!("{word} type {path} ="));
                cx.print(argument, cx.slot(&TYPE));
            }
            cx.glue();
            cx.token(")");
        }),
    }
}
