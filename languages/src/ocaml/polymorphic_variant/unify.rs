//! Unifies two variant types, after Garrigue: each gains the tags that only the other has.

use super::row::{Presence, Row};
use super::*;
use crate::typed::{UNIFY, Unknown};

#[cases(UNIFY, polymorphic-variant)]
fn unify(cx: &mut Checker, node: Node, other: Node) -> bool {
    match node {
        Tags { .. } => {
            let rows = [Row::read(cx, node), Row::read(cx, other)];
            if rows.iter().all(|it| it.is_fixed(cx)) {
                return cx.unify(rows[0].rest, rows[1].rest);
            }
            // A message shows the two as they were.
            let are_same = rows[0].rest == rows[1].rest && !rows[0].is_static();
            let may_settle =
                rows.iter().any(|it| it.is_closed) && !rows.iter().any(|it| it.is_static());
            are_same || cx.attempt(|cx| unify_rows(cx, rows) && (!may_settle || settle(cx, node)))
        }
    }
}

/// A row with nothing left to decide keeps no unknown, which would count as a variable of its type.
fn settle(cx: &mut Checker, tags: Node) -> bool {
    let row = Row::read(cx, tags);
    if !row.is_static() || !cx.is::<Unknown>(row.rest) {
        return true;
    }
    let end = cx.add(NoMore {});
    cx.unify(end, row.rest)
}

/// The first is the type that was found, and the second the one that is expected.
fn unify_rows(cx: &mut Checker, rows: [Row; 2]) -> bool {
    let [found, wanted] = &rows;
    let lone = [[found, wanted], [wanted, found]].map(|[own, other]| {
        own.fields.iter().filter(|it| other.get(it.0).is_none()).cloned().collect::<Vec<_>>()
    });
    let mut gained: [Vec<(Symbol, Presence)>; 2] = Default::default();
    for (side, fields) in lone.into_iter().enumerate() {
        let (own, other) = (&rows[side], &rows[1 - side]);
        for (label, presence) in fields {
            let can_gain = !other.is_closed && !other.is_fixed(cx);
            match presence {
                _ if can_gain => gained[1 - side].push((label, presence)),
                Presence::Absent => {}
                Presence::Allowed(allowed) if !own.is_fixed(cx) && other.is_closed => {
                    let absent = cx.add(Absent {});
                    cx.unify(absent, allowed.decision);
                }
                _ => return lacks(cx, 1 - side, label),
            }
        }
    }
    if let Some((one, other)) = colliding(&gained, &rows) {
        return cx.refuse(&format!("the tags `{one} and `{other} have the same hash"), Some(one));
    }
    let shared =
        found.fields.iter().filter_map(|(label, own)| Some((*label, own, wanted.get(*label)?)));
    let shared: Vec<_> = shared.collect();
    let is_left = |it: &Presence| it.argument().is_some();
    let has_any = shared.iter().any(|it| is_left(it.1) && is_left(it.2))
        || gained.iter().flatten().any(|it| is_left(&it.1));
    if !has_any
        && (found.is_closed || wanted.is_closed)
        && found.possible().next().and(wanted.possible().next()).is_some()
    {
        return cx.refuse("they have no tag in common", None);
    }
    let are_fixed = [found.is_fixed(cx), wanted.is_fixed(cx)];
    join(cx, &rows, gained)
        && shared
            .into_iter()
            .all(|(label, own, other)| unify_tag(cx, label, [own, other], are_fixed))
}

fn lacks(cx: &mut Checker, side: usize, label: Symbol) -> bool {
    let whose = ["the first", "the second"][side];
    cx.refuse(&format!("{whose} type does not allow the tag `{label}"), Some(label))
}

fn colliding(gained: &[Vec<(Symbol, Presence)>; 2], rows: &[Row; 2]) -> Option<(Symbol, Symbol)> {
    let (new, row) = gained.iter().zip(rows).find(|it| !it.0.is_empty())?;
    let known: FxHashMap<i64, Symbol> = row.fields.iter().map(|it| (hash(it.0), it.0)).collect();
    new.iter().find_map(|it| Some((it.0, *known.get(&hash(it.0))?)))
}

/// Gives both rows one rest, with the tags that each has gained before it.
fn join(cx: &mut Checker, rows: &[Row; 2], gained: [Vec<(Symbol, Presence)>; 2]) -> bool {
    let is_closed = rows[0].is_closed || rows[1].is_closed;
    let is_whole = |side: usize| gained[side].is_empty() && rows[side].is_closed == is_closed;
    let is_settled = |&side: &usize| rows[side].is_static() || rows[side].is_fixed(cx);
    // One that does not change keeps its own, so that no chain grows.
    let keeper =
        [1, 0].into_iter().find(is_settled).or([0, 1].into_iter().find(|&it| is_whole(it)));
    let rest = keeper.map_or_else(|| cx.unknown_at(crate::typed::GENERIC), |side| rows[side].rest);
    let are_whole = [is_whole(0), is_whole(1)];
    rows.iter().zip(gained).zip(are_whole).all(|((row, fields), is_whole)| {
        if row.is_static() && !cx.is::<Unknown>(row.rest) || row.rest == rest && is_whole {
            return true;
        } else if row.is_fixed(cx) {
            return row.rest == rest && is_whole
                || cx.refuse("one of them stands for any type with such tags", None);
        }
        let more = if is_whole { rest } else { Row { fields, is_closed, rest }.node(cx) };
        cx.unify(more, row.rest)
    })
}

fn unify_tag(cx: &mut Checker, label: Symbol, both: [&Presence; 2], are_fixed: [bool; 2]) -> bool {
    // An earlier tag may have led back to this row, and decided this one.
    let both = both.map(|it| it.clone().current(cx));
    let is_free =
        |cx: &Checker, side: usize, it: &Allowed| !are_fixed[side] && cx.is::<Unknown>(it.decision);
    let is_unified = match &both {
        [Presence::Absent, Presence::Absent] => true,
        [Presence::Present(None), Presence::Present(None)] => true,
        [Presence::Present(Some(own)), Presence::Present(Some(other))] => cx.unify(*own, *other),
        [Presence::Allowed(own), Presence::Allowed(other)] if own.decision == other.decision => {
            true
        }
        [Presence::Allowed(own), Presence::Allowed(other)]
            if is_free(cx, 0, own) && is_free(cx, 1, other) =>
        {
            merge(cx, own, other)
        }
        [Presence::Allowed(own), other] if is_free(cx, 0, own) => decide(cx, own, other),
        [own, Presence::Allowed(other)] if is_free(cx, 1, other) => decide(cx, other, own),
        [Presence::Absent, _] | [Presence::Allowed(_), Presence::Present(_)] => {
            return lacks(cx, 0, label);
        }
        [_, Presence::Absent] | [Presence::Present(_), Presence::Allowed(_)] => {
            return lacks(cx, 1, label);
        }
        _ => false,
    };
    is_unified || cx.refuse(&format!("they differ in the tag `{label}"), Some(label))
}

/// Makes an allowed tag what another is.
fn decide(cx: &mut Checker, allowed: &Allowed, decided: &Presence) -> bool {
    let node = decided.clone().node(cx);
    let is_decided = cx.attempt(|cx| cx.unify(node, allowed.decision))
        || matches!(decided, Presence::Present(Some(_))) && keep_own_argument(cx, allowed);
    is_decided
        && match decided.argument() {
            None => true,
            Some(None) => allowed.arguments.is_empty(),
            Some(Some(argument)) => {
                !allowed.is_constant && allowed.arguments.iter().all(|&it| cx.unify(it, argument))
            }
        }
}

/// Makes a tag present without naming its argument. A weak row in the body of a functor is older
/// than the types that its argument has in each application.
fn keep_own_argument(cx: &mut Checker, allowed: &Allowed) -> bool {
    let present = cx.add(Present { argument: None });
    allowed.arguments.len() == 1 && cx.unify(present, allowed.decision)
}

/// The argument would need the types of both, should the tag turn out to be present.
fn merge(cx: &mut Checker, own: &Allowed, other: &Allowed) -> bool {
    let mut arguments = own.arguments.clone();
    for &argument in &other.arguments {
        if !arguments.iter().any(|&it| {
            cx.representative(it) == cx.representative(argument) || cx.are_equal(it, argument)
        }) {
            arguments.push(argument);
        }
    }
    let is_constant = own.is_constant || other.is_constant;
    let keeps_own = arguments.len() == own.arguments.len() && is_constant == own.is_constant;
    if keeps_own && arguments.len() == other.arguments.len() && is_constant == other.is_constant {
        return cx.unify(own.decision, other.decision);
    }
    let decision = if keeps_own { own.decision } else { cx.unknown_at(crate::typed::GENERIC) };
    let merged = cx.add(Allowed { is_constant, arguments, decision });
    cx.unify(merged, other.decision) && (keeps_own || cx.unify(merged, own.decision))
}
