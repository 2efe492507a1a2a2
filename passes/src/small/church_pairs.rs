//! `(1, 2)` becomes `(fun x y select -> select x y) 1 2`.

use nanoc_languages::pair::{Fst, Pair, Snd};
use nanoc_languages::prelude::*;

/// Encodes a pair as a function that passes both parts to a selector.
#[translator(pair -> lc, fallback)]
fn church_pairs(cx: &mut Rewriter, node: Node) -> Node {
    match node {
        Pair { first, second } => quote!(cx, "(fun x y select -> select x y) $first $second"),
        Fst { pair } => quote!(cx, "$pair (fun x y -> x)"),
        Snd { pair } => quote!(cx, "$pair (fun x y -> y)"),
    }
}
