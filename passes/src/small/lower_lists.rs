//! `[a; b]` becomes `%cons(a, %cons(b, %nil()))`.

use nanoc_languages::list::{Cons, Literal};
use nanoc_languages::prelude::*;

/// Makes lists chains of blocks.
#[translator(list -> primitive)]
fn lower_lists(cx: &mut Rewriter, node: Node) -> Node {
    match node {
        Cons { head, tail } => quote!(cx, "%cons($head, $tail)"),
        Literal { elements } => {
            let empty = quote!(cx, "%nil()");
            elements.into_iter().rfold(empty, |tail, head| quote!(cx, "%cons($head, $tail)"))
        }
    }
}
