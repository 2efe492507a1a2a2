//! `fst (1, 2)` becomes `%fst(%pair(1, 2))`.

use nanoc_languages::pair::{Fst, Pair, Snd};
use nanoc_languages::prelude::*;

/// Makes pairs blocks of two fields.
#[translator(pair -> primitive)]
fn lower_pairs(cx: &mut Rewriter, node: Node) -> Node {
    match node {
        Pair { first, second } => quote!(cx, "%pair($first, $second)"),
        Fst { pair } => quote!(cx, "%fst($pair)"),
        Snd { pair } => quote!(cx, "%snd($pair)"),
    }
}
