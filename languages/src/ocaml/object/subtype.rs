//! An object type is a subtype of one with fewer methods.

use super::row::Row;
use super::*;
use crate::coercion::{ENLARGE, Enlargement, SUBTYPE, Subtyping};
use crate::typed::Variance;

#[cases(SUBTYPE, object)]
fn subtype(cx: &mut Checker, node: Node, upper: Node, question: &mut Subtyping) {
    match node {
        Methods { .. } => {
            let (below, above) = (Row::read(cx, node), Row::read(cx, upper));
            if !above.is_closed(cx) && !below.is_closed(cx) {
                return question.equate(node, upper);
            }
            let missing = above.beyond(&below);
            if let Some((label, _)) = missing.first().filter(|_| below.is_closed(cx)) {
                return question.refuse(format!("it has no method `{label}`"));
            } else if !missing.is_empty() {
                question.equate(node, Row::at_least(cx, missing));
            }
            if !above.is_closed(cx) {
                let more = Row { methods: below.beyond(&above), rest: below.rest };
                let own = Row { methods: Vec::new(), rest: above.rest };
                question.equate(more.node(cx), own.node(cx));
            }
            for &(label, wanted) in &above.methods {
                let Some(found) = below.get(label) else { continue };
                if !cx.is_quantified(wanted) {
                    let (instance, _) = cx.opened(found);
                    question.relate(cx, instance, wanted);
                } else if cx.is_quantified(found) {
                    question.relate(cx, found, wanted);
                } else {
                    question.refuse(format!("its method `{label}` is not polymorphic"));
                }
            }
        }
    }
}

#[cases(ENLARGE, object)]
fn enlarge(cx: &mut Checker, node: Node, is_below: bool, all: &mut Enlargement) -> Node {
    match node {
        Methods { .. } => {
            let mut row = Row::read(cx, node);
            if !row.is_closed(cx) || !is_below {
                return node;
            }
            // A method that only gives out self gives out the subtype.
            let own = cx.unknown();
            let is_covariant =
                !cx.occurrences(vec![(node, Variance::COVARIANT)])[&node].is_negative;
            for (_, inner) in &mut row.methods {
                if is_covariant {
                    *inner = cx.substituted(*inner, &[(node, own)]);
                }
                *inner = all.of(cx, *inner, is_below);
            }
            let whole = Row::at_least(cx, row.methods);
            cx.unify(whole, own);
            whole
        }
    }
}
