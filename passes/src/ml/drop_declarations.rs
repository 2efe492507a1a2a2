//! Nothing refers to a constructor or a field any more, so their layouts can go.

use nanoc_languages::datatype::Layout;
use nanoc_languages::ml::{Local, Part};
use nanoc_languages::prelude::*;

/// Removes the layouts of types and exceptions.
#[translator(datatype -> base)]
fn drop_declarations(cx: &mut Rewriter, node: Node) -> Node {
    match node {
        Local { item: Layout {}, body } => body,
        Part {} => node,
    }
}
