//! Refuses a module whose signature would have to mention a type that has no path: one of an argument
//! without a name, of an `open struct ... end`, or one that a later type hides.

use super::graph::{self, Key, Shape};
use super::{MODULES, structure};
use crate::ml::{Named, SIGNATURES, TYPES};
use crate::prelude::*;
use rustc_hash::FxHashSet;

type IsGone<'a> = &'a dyn Fn(&Program, Name) -> bool;

/// Whether a name is a member of a module, however deep.
pub(crate) fn is_within(program: &Program, name: Name, module: Name) -> bool {
    graph::ancestry(program, name).any(|it| it.1 == module)
}

/// Whether a module gives a member, rather than asks for it as a parameter or a signature does.
pub(super) fn is_given_out(program: &Program, name: Name) -> bool {
    let asks = |(_, whole, key)| key == Key::Parameter || program.namespace(whole) == SIGNATURES;
    !graph::ancestry(program, name).take_while(|it| it.2 != Key::Result).any(asks)
}

/// A name in a type that is gone, and that no expansion takes out.
pub(super) fn mention(cx: &mut Checker, whole: Node, is_gone: IsGone) -> Option<Name> {
    let (mut pending, mut seen) = (vec![whole], FxHashSet::default());
    while let Some(next) = pending.pop() {
        let part = cx.representative(next);
        if !seen.insert(part) {
            continue;
        }
        let name = cx.get::<Named>(part).map(|it| it.name);
        let is_own_gone = name.is_some_and(|it| is_gone(cx, it));
        let may_drop_parts = cx.variances(part).iter().any(|it| !it.is_injective);
        match (is_own_gone || may_drop_parts).then(|| cx.expansion(part)).flatten() {
            Some(expansion) => pending.push(expansion),
            None if is_own_gone => return name,
            None => pending.extend(cx.children(part)),
        }
    }
    None
}

/// Whether a module has a type that is no abbreviation.
pub(crate) fn has_new_types(cx: &mut Checker, module: Name) -> bool {
    let mut found = false;
    each_member(cx, module, &mut |cx, name| {
        found |= cx.namespace(name) == TYPES && cx.declaration(name).abbreviated().is_none();
        if cx.namespace(name) == crate::ml::CONSTRUCTORS {
            let scheme = cx.scheme(name);
            let whole = cx.representative(scheme);
            found |= cx.children(whole).into_iter().any(|it| cx.inline_record(it).is_some());
        }
        !found
    });
    found
}

/// Whether a module has an abstract signature or defines a signature, or one within it does.
pub(crate) fn has_signatures(program: &mut Program, module: Name) -> bool {
    matches!(graph::shape(program, module), Shape::Abstract(_))
        || structure::components(program, module).into_iter().any(|it| {
            let is_own = program.namespace(it) == MODULES && graph::canonical(program, it) == it;
            program.namespace(it) == SIGNATURES || is_own && deep(|| has_signatures(program, it))
        })
}

/// A member of a module, and a type that it cannot do without although that is gone.
pub(super) fn find(cx: &mut Checker, module: Name, is_gone: IsGone) -> Option<(Name, Name)> {
    let mut found = None;
    each_member(cx, module, &mut |cx, name| {
        let types: Vec<Node> = match cx.namespace(name) {
            TYPES => {
                let info = cx.declaration(name);
                let asked = info.manifest.filter(|_| !is_given_out(cx, name));
                info.members.iter().map(|&it| cx.scheme(it)).chain(asked).collect()
            }
            _ => vec![cx.scheme(name)],
        };
        found = Some(name).zip(types.into_iter().find_map(|it| mention(cx, it, is_gone)));
        found.is_none()
    });
    found
}

/// Visits the values, types and exceptions of a module and of those within it, until `visit` says no.
pub(crate) fn each_member(
    cx: &mut Checker,
    module: Name,
    visit: &mut dyn FnMut(&mut Checker, Name) -> bool,
) -> bool {
    let names = match graph::shape(cx, module) {
        Shape::Structure(_) => structure::components(cx, module),
        Shape::Functor { .. } => [Key::Parameter, Key::Result]
            .into_iter()
            .filter_map(|it| graph::component(cx, module, it))
            .collect(),
        _ => Vec::new(),
    };
    names.into_iter().all(|name| match cx.namespace(name) {
        MODULES | SIGNATURES => deep(|| each_member(cx, name, visit)),
        _ => visit(cx, name),
    })
}
