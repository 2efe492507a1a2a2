//! `(a, b, c)` becomes `%block(0, a, b, c)`. A pair stays one, but is evaluated from the right too.

use crate::ml::build::{block, right_to_left};
use nanoc_languages::prelude::*;
use nanoc_languages::{ml::Part, pair::Pair, tuple::Tuple};

/// Makes tuples blocks.
#[translator(tuple -> pair + let + primitive, after = "compile-matches")]
fn lower_tuples(cx: &mut Rewriter, node: Node) -> Node {
    match node {
        Tuple { parts } => right_to_left(cx, &parts, |cx, parts| block(cx, 0, parts, false)),
        Pair { first, second } => right_to_left(cx, &[first, second], |cx, parts| {
            cx.add(Pair { first: parts[0], second: parts[1] })
        }),
        Part {} => node,
    }
}
