//! Nothing refers to a type any more, so its declaration can go.

use nanoc_languages::datatype::Types;
use nanoc_languages::ml::{Local, Part};
use nanoc_languages::prelude::*;

/// Removes the declarations of types.
#[translator(datatype -> base)]
fn drop_declarations(cx: &mut Rewriter, node: Node) -> Node {
    match node {
        Local { item: Types { .. }, body } => body,
        Part {} => node,
    }
}
