//! `lazy e` becomes `%mutable_block(246, fun () -> e)`. Its pattern has gone with the matches.

use crate::ml::build::{block, is_inert, is_like_ocaml};
use nanoc_languages::base::tags;
use nanoc_languages::prelude::*;
use nanoc_languages::primitive::Perform;
use nanoc_languages::{lazy::Suspension, lc::Fun, r#let::Let, ml::Part};

/// Makes suspensions blocks.
#[translator(lazy -> primitive, after = "compile-matches")]
fn drop_lazy(cx: &mut Rewriter, node: Node) -> Node {
    match node {
        Suspension { thunk } if !is_like_ocaml(cx) => {
            let is_forced = cx.add(Boolean { value: false });
            block(cx, 0, &[is_forced, thunk], true)
        }
        Suspension { thunk } => match known_result(cx, thunk) {
            Some(result) => block(cx, tags::FORWARD, &[result], true),
            None => block(cx, tags::LAZY, &[thunk], true),
        },
        Part {} => node,
    }
}

/// As in OCaml, a variable, a function or a constant counts as forced from the start.
fn known_result(cx: &Program, thunk: Node) -> Option<Node> {
    let Fun { parameter, mut body } = cx.get(thunk)?;
    let mut names = cx.exports(parameter);
    // The match on the thunk's unit has given that a second name.
    if let Some(Let { pattern, value, body: rest }) = cx.get(body)
        && cx.get::<Variable>(value).is_some_and(|it| names.contains(&it.name))
    {
        names.extend(cx.exports(pattern));
        body = rest;
    }
    let literals = ["float", "unit", "int32", "int64", "nativeint"];
    let is_literal = cx.get::<Perform>(body).is_some_and(|it| {
        literals.contains(&it.primitive.as_str()) && it.operands.iter().all(|&it| is_inert(cx, it))
    });
    let is_closed =
        || !cx.descendants(body).flat_map(|it| cx.uses(it)).any(|it| names.contains(&it));
    ((is_literal || is_inert(cx, body)) && is_closed()).then_some(body)
}
