//! Chooses among the constructors or fields of one spelling. The type that is already known decides,
//! even for one that is not in scope. Otherwise it is the latest that fits.

use super::*;
use nanoc_core::{Identifier, Namesakes, Path};
use rustc_hash::FxHashMap;

/// The fact of what each node could mean, unless that is one name in scope.
#[derive(Clone, Default)]
struct Choices(FxHashMap<Node, Choice>);

#[derive(Clone)]
struct Choice {
    candidates: Namesakes,
    is_qualified: bool,
    /// The error if there is no candidate, and no type helps.
    unbound: Option<Diagnostic>,
}

/// Notes what the name in a node could mean. If that is nothing so far, the name stays as it is.
pub(crate) fn note(cx: &mut Resolver, node: Node, name: Name) {
    if cx.is_member(name) {
        return;
    }
    let (spelling, candidates) = (cx.spelling(name), cx.namesakes(cx.spelling(name)));
    let is_qualified = Identifier::of(spelling).path != Path::Plain;
    let mut unbound = None;
    match candidates.iter().take(2).count() {
        1 if !is_qualified => return,
        0 if !is_qualified => {
            unbound = Some(cx.unbound(name));
            cx.set_member(name, true);
        }
        _ => {}
    }
    cx.fact_mut::<Choices>().0.insert(node, Choice { candidates, is_qualified, unbound });
}

/// What the name in a node means, where it perhaps belongs to a `known` type.
pub(crate) fn choose(
    cx: &mut Checker,
    node: Node,
    name: Name,
    known: Option<Node>,
    mut fits: impl FnMut(&mut Checker, Name) -> bool,
) -> Result<Name, Diagnostic> {
    let choice = cx.fact::<Choices>().and_then(|it| it.0.get(&node)).cloned();
    let head = known.and_then(|it| cx.head(it));
    let belongs = |cx: &mut Checker, member: Name| {
        let owner = cx.owner(member);
        head.is_some() && cx.head(owner) == head
    };
    let Some(Choice { candidates, is_qualified, unbound }) = choice else {
        return Ok(if belongs(cx, name) {
            name
        } else {
            member_like(cx, head, name).unwrap_or(name)
        });
    };
    let mut all = candidates.iter();
    let of_known = head.and_then(|_| all.clone().find(|&it| belongs(cx, it)));
    let of_known = of_known.or_else(|| member_like(cx, head.filter(|_| !is_qualified), name));
    let (latest, is_alone) = (all.clone().next(), all.clone().nth(1).is_none());
    let chosen = of_known.or_else(|| all.find(|&it| is_alone || fits(cx, it))).or(latest);
    chosen.ok_or_else(|| {
        let error = unbound.unwrap_or_else(|| fault("a name has no meaning and no error"));
        match known.filter(|_| head.is_some()).map(|it| cx.describe(it)) {
            Some(known) => error.note(format!("the type here is `{known}`")),
            None => error.help("if a module declares it, name that module or state the type"),
        }
    })
}

fn member_like(cx: &mut Checker, its_type: Option<Name>, model: Name) -> Option<Name> {
    let info = cx.declaration(its_type?);
    let found = info.members.iter().copied().find(|&it| cx.spelling(it) == cx.spelling(model))?;
    // The fields of an inline record are in no scope.
    if info.is_inline {
        cx.set_member(found, true);
    }
    Some(found)
}
