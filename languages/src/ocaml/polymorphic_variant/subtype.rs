//! A variant type is a subtype of one with more tags.

use super::row::{Presence, Row};
use super::*;
use crate::coercion::{ENLARGE, Enlargement, SUBTYPE, Subtyping};

#[cases(SUBTYPE, polymorphic-variant)]
fn subtype(cx: &mut Checker, node: Node, upper: Node, question: &mut Subtyping) {
    match node {
        Tags { .. } => {
            let (below, above) = (Row::read(cx, node), Row::read(cx, upper));
            if !below.is_closed
                || !below.possible().all(|it| matches!(above.get(it.0), Some(Presence::Present(_))))
            {
                return question.equate(node, upper);
            }
            for (label, argument) in below.possible() {
                match (argument, above.get(label).and_then(Presence::argument).flatten()) {
                    (None, None) => {}
                    (Some(lower), Some(upper)) => question.relate(cx, lower, upper),
                    _ => question.refuse(format!("they differ in the tag `{label}")),
                }
            }
        }
    }
}

#[cases(ENLARGE, polymorphic-variant)]
fn enlarge(cx: &mut Checker, node: Node, is_below: bool, all: &mut Enlargement) -> Node {
    match node {
        Tags { .. } => {
            let (row, mut fields) = (Row::read(cx, node), Vec::new());
            if !row.is_static() {
                return node;
            }
            for (label, argument) in row.possible() {
                let argument = argument.map(|it| all.of(cx, it, is_below));
                fields.push((
                    label,
                    if is_below {
                        Presence::allowing(cx, argument)
                    } else {
                        Presence::Present(argument)
                    },
                ));
            }
            Row::new(cx, fields, is_below).node(cx)
        }
    }
}
