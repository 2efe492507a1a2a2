//! `inl 1` becomes `%inl(1)`, and `case` becomes a test of the tag.

use nanoc_languages::prelude::*;
use nanoc_languages::sum::{Case, Inl, Inr};

/// Makes sums tagged blocks of one field.
#[translator(sum -> primitive + let + cond)]
fn lower_sums(cx: &mut Rewriter, node: Node) -> Node {
    match node {
        Inl { value } => quote!(cx, "%inl($value)"),
        Inr { value } => quote!(cx, "%inr($value)"),
        Case { subject, left, if_left, right, if_right } => quote!(
            cx,
            "let sum = $subject in
             if %is_inl(sum) then let $left = %outl(sum) in $if_left
             else let $right = %outr(sum) in $if_right"
        ),
    }
}
