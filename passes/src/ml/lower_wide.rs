//! `1L` becomes `%block(0, 0, 0, 0, 1)`.

use crate::ml::build::{block, integer};
use nanoc_languages::prelude::*;
use nanoc_languages::{ml::Part, wide::Wide};

/// Makes wide integers blocks of their parts.
#[translator(wide -> primitive, after = "compile-matches")]
fn lower_wide(cx: &mut Rewriter, node: Node) -> Node {
    match node {
        Wide { value, is_long } => {
            let parts = Wide { value, is_long }.parts().map(|part| integer(cx, part));
            block(cx, 0, &parts, false)
        }
        Part {} => node,
    }
}
