//! The types of packed modules: when they are well formed, equal, and subtypes.

use super::*;
use crate::coercion::{SUBTYPE, Subtyping};
use crate::ml::TYPES;
use crate::module::inclusion;
use crate::module::resolve::reach;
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

/// A supertype gives fewer types.
#[cases(SUBTYPE, first-class-module)]
fn subtype(cx: &mut Checker, node: Node, upper: Node, question: &mut Subtyping) {
    match node {
        Package { signature, paths, arguments } => {
            let wanted = cx.read::<Package>(upper).paths;
            let kept = paths.into_iter().zip(arguments).filter(|it| wanted.contains(&it.0));
            let (paths, arguments) = kept.unzip();
            question.equate(cx.add(Package { signature, paths, arguments }), upper)
        }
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
