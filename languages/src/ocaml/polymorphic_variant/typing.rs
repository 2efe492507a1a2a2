//! The types of tags and of their patterns.

use super::row::{Presence, Row};
use super::*;
use crate::inhabitation::{HEADS, PARTS, refine_matches};
use crate::matching::Either;
use crate::ml::{CONSTRUCT, HASHED_CASES, HashedCase};
use crate::typed::{Copies, WIDEN};

/// `[> `label of argument ]`.
fn at_least(cx: &mut Checker, label: Symbol, argument: Option<Node>) -> Node {
    Row::new(cx, vec![(label, Presence::Present(argument))], false).node(cx)
}

#[cases(CONSTRUCT, polymorphic-variant)]
fn construct(cx: &mut Checker, node: Node, whole: Node, argument: Option<Node>) -> Typing {
    match node {
        Tag { label } => {
            let expected = cx.demanded().and_then(|it| Row::of(cx, it));
            let known = expected.and_then(|row| match row.get(label)? {
                Presence::Present(argument) => *argument,
                _ => None,
            });
            let reason = |_: &mut Checker| format!("it is the argument of `{label}");
            let found = argument.map(|it| match known {
                Some(wanted) => cx.pass_because(it, wanted, reason),
                None => cx.infer(it),
            });
            let found = found.transpose()?;
            // A row that has the tag already need not be copied for it.
            let same = cx.demanded().filter(|_| known.is_some() && found.is_some());
            Ok(same.unwrap_or_else(|| at_least(cx, label, found)))
        }
    }
}

#[cases(TYPE_OF, polymorphic-variant)]
fn type_of(cx: &mut Checker, node: Node) -> Typing {
    match node {
        TagPattern { label, argument } => {
            constructor(cx, label, argument.is_some());
            refine_matches(cx);
            let matched = cx.demanded().unwrap_or_else(|| cx.unknown());
            let wanted = closing::note(cx, node, matched, label, argument.is_some())?;
            argument.zip(wanted).map(|(pattern, wanted)| cx.expect(pattern, wanted)).transpose()?;
            Ok(matched)
        }
        TagsOf { name } => {
            let info = cx.declaration(name);
            let mut copies = Copies::default();
            let arguments: List<Node> = info
                .parameters
                .iter()
                .map(|&it| cx.instance_by(it, &mut copies, &mut |cx| cx.unknown()))
                .collect();
            let named = cx.applied(name, &arguments);
            let tags: Vec<_> = written::exact(cx, node, named)?.possible().collect();
            spell_out(cx, node, &tags)?;
            let found = TYPE_OF.case(cx, node)(cx, node)?;
            // The arguments have the types that the declaration gives them.
            for (label, argument) in tags.into_iter().filter_map(|it| Some((it.0, it.1?))) {
                let own = closing::note(cx, node, found, label, true)?;
                own.into_iter().try_for_each(|own| cx.agree(node, argument, own))?;
            }
            Ok(found)
        }
    }
}

/// Makes a node the pattern `` `A | `B _ | ... ``.
fn spell_out(
    cx: &mut Checker,
    node: Node,
    tags: &[(Symbol, Option<Node>)],
) -> Result<(), Diagnostic> {
    cx.origin = cx.span(node);
    let one = |cx: &mut Checker, &(label, argument): &(Symbol, Option<Node>)| {
        let name = cx.fresh("_");
        TagPattern { label, argument: argument.map(|_| cx.add(Bind { name })) }
    };
    let [first, others @ ..] = tags else { return Err(cx.error(node, "this type has no tags")) };
    let (first, mut right) = (one(cx, first), None);
    for tag in others.iter().rev() {
        let left = one(cx, tag);
        let left = cx.add(left);
        right = Some(right.map_or(left, |right| cx.add(Either { left, right })));
    }
    match right {
        Some(right) => {
            let left = cx.add(first);
            cx.overwrite(node, Either { left, right })
        }
        None => cx.overwrite(node, first),
    }
    Ok(())
}

/// In `` `A as x ``, the variable has only the tags that the pattern has.
#[cases(WIDEN, polymorphic-variant)]
fn widen(cx: &mut Checker, node: Node, known: Node) -> Node {
    match node {
        TagPattern { label, argument } => {
            let found = argument.and_then(|it| Some((it, cx.type_found(it)?)));
            let argument = found.map(|(pattern, known)| cx.widen(pattern, known));
            at_least(cx, label, argument)
        }
    }
}

#[cases(HEADS, polymorphic-variant)]
fn heads(cx: &mut Checker, node: Node) -> Option<Vec<Head>> {
    match node {
        Tags { .. } => {
            let row = Row::read(cx, node);
            let other = (!row.is_closed).then(|| ("AnyOtherTag".into(), None));
            let tags: Vec<_> = row.possible().chain(other).collect();
            Some(
                tags.into_iter()
                    .map(|it| Head::Constructor(constructor(cx, it.0, it.1.is_some())))
                    .collect(),
            )
        }
    }
}

#[cases(PARTS, polymorphic-variant)]
fn parts(cx: &mut Checker, node: Node, head: &Head) -> Option<List<Node>> {
    match node {
        Tags { .. } => {
            let (row, &Head::Constructor(name)) = (Row::read(cx, node), head) else {
                return next!();
            };
            let argument =
                row.get(cx.text(name).trim_start_matches('`').into()).map(Presence::argument);
            argument.unwrap_or((!row.is_closed).then_some(None)).map(|it| it.into_iter().collect())
        }
    }
}

#[cases(HASHED_CASES, polymorphic-variant)]
fn cases_of(cx: &mut Checker, node: Node) -> Option<Vec<HashedCase>> {
    match node {
        Tags { .. } => Some(
            Row::read(cx, node)
                .possible()
                .map(|it| (format!("`{}", it.0), hash(it.0), it.1))
                .collect(),
        ),
    }
}
