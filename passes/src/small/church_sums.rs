//! `inl 1` becomes `(fun x left right -> left x) 1`.

use nanoc_languages::prelude::*;
use nanoc_languages::sum::{Case, Inl, Inr};

/// Encodes a sum as a function that passes its value to one of two arms.
#[translator(sum -> lc, fallback)]
fn church_sums(cx: &mut Rewriter, node: Node) -> Node {
    match node {
        Inl { value } => quote!(cx, "(fun x left right -> left x) $value"),
        Inr { value } => quote!(cx, "(fun x left right -> right x) $value"),
        Case { subject, left, if_left, right, if_right } => {
            quote!(cx, "$subject (fun $left -> $if_left) (fun $right -> $if_right)")
        }
    }
}
