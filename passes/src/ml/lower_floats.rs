//! `1.5` becomes `%float("1.5")`.

use crate::ml::build::real;
use nanoc_languages::float::Float;
use nanoc_languages::prelude::*;

/// Makes floats from their decimal text.
#[translator(float -> primitive + string, after = "compile-matches")]
fn lower_floats(cx: &mut Rewriter, node: Node) -> Node {
    match node {
        Float { bits } => real(cx, bits),
    }
}
