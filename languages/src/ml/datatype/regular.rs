//! The uses of a group's types within the group itself. An abbreviation that leads back to itself must do
//! so with its own parameters, or its expansion would never repeat. And each use must meet the
//! constraints, which were not known when it was read.

use super::declare::Pending;
use crate::ml::Named;
use crate::prelude::*;
use crate::typed::Copies;

/// The uses of types in the definition of one.
fn uses(cx: &mut Checker, wholes: impl IntoIterator<Item = Node>) -> Vec<Named> {
    let mut found = Vec::new();
    for whole in wholes {
        cx.each_part(whole, |cx, part| {
            found.extend(cx.get::<Named>(part).filter(|it| !it.arguments.is_empty()));
            true
        });
    }
    found
}

/// Follows the abbreviations from each one, and compares the arguments where it comes back.
pub(super) fn check_regular(cx: &mut Checker, group: &[Pending]) -> Result<(), Diagnostic> {
    let abbreviations: Vec<&Pending> = group
        .iter()
        .filter(|it| it.info.abbreviated().is_some() && !it.info.parameters.is_empty())
        .collect();
    for own in &abbreviations {
        let wholes = own.info.manifest.iter().chain(&own.info.parameters);
        let mut pending: Vec<(Node, Vec<Name>)> = wholes.map(|&it| (it, Vec::new())).collect();
        let mut fuel = 10_000;
        while let Some((whole, path)) = pending.pop().filter(|_| fuel > 0) {
            fuel -= 1;
            for Named { name, arguments } in uses(cx, [whole]) {
                let Some(other) =
                    abbreviations.iter().find(|it| it.name == name && !path.contains(&name))
                else {
                    continue;
                };
                if name != own.name {
                    let pairs = other
                        .info
                        .parameters
                        .iter()
                        .map(|&it| cx.representative(it))
                        .zip(arguments);
                    let mut copies = Copies::of(pairs.collect::<Vec<_>>());
                    let inner = other
                        .info
                        .manifest
                        .map(|it| cx.rebuild(it, &mut copies, &mut |_: &mut Checker, _| None));
                    pending.extend(inner.map(|it| (it, [&path[..], &[name]].concat())));
                } else if !arguments
                    .iter()
                    .zip(&own.info.parameters)
                    .all(|(&it, &own)| cx.are_equal(it, own))
                {
                    let message = format!(
                        "the abbreviation `{}` is used in itself with other arguments",
                        cx.text(name)
                    );
                    return Err(cx.error(own.node, message));
                }
            }
        }
    }
    Ok(())
}

/// Meeting such constraints would never end.
pub(super) fn check_mutual_constraints(
    cx: &mut Checker,
    group: &[Pending],
) -> Result<(), Diagnostic> {
    let mut mentioned = Vec::new();
    for own in group.iter().filter(|it| it.info.abbreviated().is_some()) {
        let all = uses(cx, own.info.parameters.clone());
        mentioned.extend(all.into_iter().filter(|it| it.name != own.name).map(|it| (own, it.name)));
    }
    let is_mutual = |(own, other): &&(&Pending, Name)| {
        mentioned.iter().any(|it| it.0.name == *other)
            && mentioned.iter().any(|it| it.1 == own.name)
    };
    mentioned.iter().find(is_mutual).map_or(Ok(()), |(own, _)| {
        Err(cx.error(own.node, "constraints that mention each other's types are not supported"))
    })
}

pub(super) fn check_constraints(cx: &mut Checker, group: &[Pending]) -> Result<(), Diagnostic> {
    for own in group {
        let wholes = own.parts.iter().map(|it| it.0).chain(own.info.parameters.iter().copied());
        for Named { name, arguments } in uses(cx, wholes) {
            let used = cx.declaration(name);
            if !cx.is_constrained(&used) {
                continue;
            }
            let [shape, given] =
                [used.parameters.clone(), arguments].map(|parts| as_one_type(cx, parts));
            if !cx.is_more_general(shape, given) {
                let message = format!(
                    "this uses `{}` with arguments that break its constraints",
                    cx.text(name)
                );
                return Err(cx.error(own.node, message));
            }
        }
    }
    Ok(())
}

fn as_one_type(cx: &mut Checker, parts: List<Node>) -> Node {
    let last = cx.add(Int {});
    parts.into_iter().fold(last, |to, from| cx.add(Arrow { from, to }))
}
