//! `'a'` becomes `%character(97)`.

use nanoc_languages::character::Character;
use nanoc_languages::prelude::*;

/// Makes characters from their codes.
#[translator(character -> primitive)]
fn lower_characters(cx: &mut Rewriter, node: Node) -> Node {
    match node {
        Character { code } => {
            let code = cx.add(Integer { value: code });
            quote!(cx, "%character($code)")
        }
    }
}
