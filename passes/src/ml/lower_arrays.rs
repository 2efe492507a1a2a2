//! `[| a; b |]` becomes `__array %mutable_block(0, a, b)`, which the library makes flat if `a` is a float.

use crate::ml::build::{block, call, right_to_left};
use nanoc_languages::prelude::*;
use nanoc_languages::{array::Array, ml::Part};

/// Makes array literals blocks.
#[translator(array -> lc + let + primitive, after = "compile-matches")]
fn lower_arrays(cx: &mut Rewriter, node: Node) -> Node {
    match node {
        Array { elements: [] } => block(cx, 0, &[], false),
        Array { elements } => {
            let boxed = right_to_left(cx, &elements, |cx, elements| block(cx, 0, elements, true));
            call(cx, "__array", &[boxed])
        }
        Part {} => node,
    }
}
