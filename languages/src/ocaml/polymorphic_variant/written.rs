//! Variant types as they are written, from that form and back to it.

use super::row::{Presence, Row};
use super::*;
use crate::private_row::LOOKS_OPEN;
use crate::type_alias::{Maker, QUANTIFY_ROW};
use crate::typed::{ELABORATE, OUTLINE, Placeholder};

/// A message shows a longer type only around the tag at fault.
const MOST_TAGS: usize = 8;
const ELLIPSIS: &str = "...";

#[cases(ELABORATE, polymorphic-variant)]
fn elaborate(cx: &mut Checker, node: Node) -> Typing {
    match node {
        Bounded { entries, is_open, present } => {
            let present = present.map(|it| cx.read::<Listed>(it).labels);
            let mut by_hash: FxHashMap<i64, (Symbol, Presence)> = FxHashMap::default();
            for entry in entries {
                for (label, written) in tags_of(cx, entry)? {
                    let is_present = present.as_ref().is_none_or(|it| it.contains(&label));
                    add(cx, entry, &mut by_hash, label, written, is_present)?;
                }
            }
            if let Some(stray) = present
                .iter()
                .flatten()
                .find(|&&it| by_hash.get(&hash(it)).is_none_or(|own| own.0 != it))
            {
                return Err(cx.error(
                    node,
                    format!("the tag `{stray} is in the lower bound, but not in the upper one"),
                ));
            }
            let mut fields: Vec<_> = by_hash.into_values().collect();
            fields.sort_by_key(|it| it.0.as_str());
            let mut row = Row::new(cx, fields, !is_open);
            if !row.is_static() {
                row.rest = cx.anonymous();
            }
            Ok(row.node(cx))
        }
    }
}

/// Whether a tag is constant, and the types of its argument.
type Written = (bool, List<Node>);

/// The tag of an entry, or all those of a type that it names.
fn tags_of(cx: &mut Checker, entry: Node) -> Result<Vec<(Symbol, Written)>, Diagnostic> {
    if let Some(Entry { label, is_constant, arguments }) = cx.get(entry) {
        let arguments: Result<List<Node>, _> =
            arguments.into_iter().map(|it| cx.elaborate(it)).collect();
        return Ok(vec![(label, (is_constant, arguments?))]);
    }
    if cx.is::<Placeholder>(entry) {
        return Err(cx.error(entry, "a type variable has no tags to take over"));
    }
    let inherited = cx.elaborate(entry)?;
    let row = exact(cx, entry, inherited)?;
    Ok(row
        .possible()
        .map(|(label, argument)| (label, (argument.is_none(), argument.into_iter().collect())))
        .collect())
}

pub(super) fn exact(cx: &mut Checker, node: Node, its_type: Node) -> Result<Row, Diagnostic> {
    Row::of(cx, its_type).filter(Row::is_static).ok_or_else(|| {
        let text = cx.describe(its_type);
        cx.error(
            node,
            format!("`{text}` is not known here as a variant type with exactly some tags"),
        )
    })
}

fn add(
    cx: &mut Checker,
    entry: Node,
    by_hash: &mut FxHashMap<i64, (Symbol, Presence)>,
    label: Symbol,
    (is_constant, arguments): Written,
    is_present: bool,
) -> Result<(), Diagnostic> {
    let argument = arguments.first().copied();
    let problem = match by_hash.get(&hash(label)).map(|it| (it.0, it.1.argument().flatten())) {
        _ if is_present && arguments.len() + usize::from(is_constant) > 1 => {
            format!("the tag `{label} is present, so it has only one type")
        }
        Some((other, _)) if other != label => {
            format!("the tags `{other} and `{label} have the same hash")
        }
        Some((_, None)) if argument.is_none() => return Ok(()),
        Some((_, earlier))
            if earlier.zip(argument).is_some_and(|(one, other)| cx.unify(one, other)) =>
        {
            return Ok(());
        }
        Some(_) => format!("the tag `{label} has two different types here"),
        None => {
            let presence = match is_present {
                true => Presence::Present(argument),
                false => {
                    Presence::Allowed(Allowed { is_constant, arguments, decision: cx.anonymous() })
                }
            };
            by_hash.insert(hash(label), (label, presence));
            return Ok(());
        }
    };
    Err(cx.error(entry, problem))
}

#[cases(LOOKS_OPEN, polymorphic-variant)]
fn looks_open(cx: &Program, node: Node) -> bool {
    match node {
        Bounded { is_open, present, .. } => is_open || present.is_some(),
    }
}

#[cases(QUANTIFY_ROW, polymorphic-variant)]
fn quantify(cx: &mut Checker, node: Node, make: Maker) {
    match node {
        Tags { .. } => {
            for (_, presence) in Row::read(cx, node).fields {
                if let Presence::Allowed(allowed) = presence {
                    let rigid = make(cx);
                    cx.unify(rigid, allowed.decision);
                }
            }
        }
    }
}

#[cases(OUTLINE, polymorphic-variant)]
fn outline(cx: &mut Checker, node: Node, focus: Option<Symbol>) -> Node {
    match node {
        Tags { .. } => {
            let row = Row::read(cx, node);
            let (mut entries, mut labels) = (List::new(), List::new());
            let is_long = focus.is_some() && row.fields.len() > MOST_TAGS;
            for (position, (label, presence)) in row.fields.iter().cloned().enumerate() {
                let (is_constant, arguments) = match presence {
                    Presence::Absent => continue,
                    _ if is_long && position >= 2 && Some(label) != focus => continue,
                    Presence::Present(argument) => {
                        labels.push(label);
                        (argument.is_none(), argument.into_iter().collect())
                    }
                    Presence::Allowed(allowed) => (allowed.is_constant, allowed.arguments),
                };
                entries.push(cx.add(Entry { label, is_constant, arguments }));
            }
            entries.extend(is_long.then(|| cx.add(Placeholder { spelling: ELLIPSIS.into() })));
            let present = (row.is_closed && !row.is_static()).then(|| cx.add(Listed { labels }));
            cx.add(Bounded { entries, is_open: !row.is_closed, present })
        }
    }
}

#[cases(PRINT, polymorphic-variant)]
fn print(cx: &mut Printer, node: Node, slot: Slot) {
    match node {
        Bounded { entries, is_open, present } => cx.phrase(&SIMPLE_TYPE, slot, &mut |cx| {
            cx.token(if is_open {
                "[>"
            } else if present.is_some() {
                "[<"
            } else {
                "[ "
            });
            for (position, &entry) in entries.iter().enumerate() {
                (position > 0).then(|| cx.token("|"));
                cx.print(entry, cx.slot(&TYPE));
            }
            let lower = present.and_then(|it| cx.get::<Listed>(it));
            let lower = lower.map(|it| it.labels).unwrap_or_default();
            lower.first().into_iter().for_each(|_| cx.token(">"));
            lower.iter().for_each(|label| cx.token(&format!("`{label}")));
            cx.glue();
            cx.token(" ]");
        }),
        Entry { label, is_constant, arguments } => {
            cx.token(&format!("`{label}"));
            for (position, &argument) in arguments.iter().enumerate() {
                cx.token(if position > 0 {
                    "&"
                } else if is_constant {
                    "of &"
                } else {
                    "of"
                });
                cx.print(argument, cx.slot(&TYPE));
            }
        }
    }
}
