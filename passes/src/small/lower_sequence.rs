//! `a; b` becomes `let _ = a in b`.

use nanoc_languages::prelude::*;
use nanoc_languages::sequence::Sequence;

/// Turns sequences into definitions of nothing.
#[translator(sequence -> let)]
fn lower_sequence(cx: &mut Rewriter, node: Node) -> Node {
    match node {
        Sequence { first, second } => quote!(cx, "let _ = $first in $second"),
    }
}
