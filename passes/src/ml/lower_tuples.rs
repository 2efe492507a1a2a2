//! `(a, b, c)` becomes `%block(0, a, b, c)`. A pair stays one, but is evaluated from the right too.
//! Without a library, a tuple is a chain of kinds, and is evaluated from the left.

use crate::ml::build::{block, has_library, perform, right_to_left, tuple_part, variable};
use nanoc_languages::prelude::*;
use nanoc_languages::tuple::{Tuple, TuplePattern, links};
use nanoc_languages::{lc::Fun, r#let::Let, ml::Part, pair::Pair};

/// Makes tuples blocks.
#[translator(
    tuple -> pair + let + primitive,
    after = "compile-matches",
    before = "order-applications",
    before = "lower-unit"
)]
fn lower_tuples(cx: &mut Rewriter, node: Node) -> Node {
    match node {
        Tuple { parts } if has_library(cx) => {
            right_to_left(cx, &parts, |cx, parts| block(cx, 0, parts, false))
        }
        Pair { first, second } if has_library(cx) => {
            right_to_left(cx, &[first, second], |cx, parts| {
                cx.add(Pair { first: parts[0], second: parts[1] })
            })
        }
        Tuple { parts } => chain(cx, &parts),
        // These are left in a language without `matching`.
        Fun { parameter: pattern @ TuplePattern { .. }, body } => {
            let name = cx.fresh("tuple");
            let (parameter, body) = (cx.add(Bind { name }), taken_apart(cx, pattern, name, body));
            cx.add(Fun { parameter, body })
        }
        Let { pattern: whole @ TuplePattern { .. }, value, body } => {
            let name = cx.fresh("tuple");
            let (pattern, body) = (cx.add(Bind { name }), taken_apart(cx, whole, name, body));
            cx.add(Let { pattern, value, body })
        }
        Part {} => node,
    }
}

fn chain(cx: &mut Program, parts: &[Node]) -> Node {
    let mut rest = None;
    for (&part, link) in parts.iter().zip(links(parts.len())).rev() {
        let operands: List<Node> = [part].into_iter().chain(rest).collect();
        rest = Some(perform(cx, link.name, &operands));
    }
    rest.unwrap_or_else(|| fault("a tuple has no parts"))
}

/// Binds the variables of a pattern around a body.
fn taken_apart(cx: &mut Program, pattern: Node, whole: Name, body: Node) -> Node {
    let TuplePattern { parts } = cx.read(pattern);
    let names: List<Name> = parts.iter().map(|_| cx.fresh("part")).collect();
    let mut body = body;
    for (&part, &name) in parts.iter().zip(&names).rev() {
        let value = variable(cx, name);
        body = match cx.is::<TuplePattern>(part) {
            true => deep(|| taken_apart(cx, part, name, body)),
            false => cx.add(Let { pattern: part, value, body }),
        };
    }
    cx.origin = cx.span(pattern);
    names.iter().enumerate().rfold(body, |body, (index, &name)| {
        let whole = variable(cx, whole);
        let (pattern, value) = (cx.add(Bind { name }), tuple_part(cx, whole, index, parts.len()));
        cx.add(Let { pattern, value, body })
    })
}
