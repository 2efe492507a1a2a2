//! `1L` becomes `%int64(0, 0, 0, 1)`.

use crate::ml::build::{block, integer, is_like_ocaml, perform};
use nanoc_languages::ml::Part;
use nanoc_languages::prelude::*;
use nanoc_languages::wide::{Wide, is_native};

/// Makes wide integers from their parts.
#[translator(wide -> primitive, after = "compile-matches")]
fn lower_wide(cx: &mut Rewriter, node: Node) -> Node {
    match node {
        Wide { value, is_long } => {
            let parts = Wide { value, is_long }.parts().map(|part| integer(cx, part));
            match (is_like_ocaml(cx), is_native(cx, node), is_long) {
                (false, ..) => block(cx, 0, &parts, false),
                (_, true, _) => perform(cx, "nativeint", &parts),
                (_, _, true) => perform(cx, "int64", &parts),
                _ => perform(cx, "int32", &parts),
            }
        }
        Part {} => node,
    }
}
