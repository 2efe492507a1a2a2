//! Loops become tail calls. A `for` tests for equality, so it can end at the largest integer.

use crate::ml::build::failure;
use nanoc_languages::loops::{Assert, ForDown, ForUp, WhileLoop};
use nanoc_languages::prelude::*;

/// Turns loops into recursive functions, and assertions into conditionals.
#[translator(loops -> letrec + let + cond + exception + primitive + string, before = "order-applications")]
fn lower_loops(cx: &mut Rewriter, node: Node) -> Node {
    match node {
        WhileLoop { condition, body } => {
            quote!(cx, "let rec loop _ = if $condition then let _ = $body in loop 0 else %unit() in loop 0")
        }
        ForUp { name, first, last, body } => quote!(
            cx,
            "let first = $first in let last = $last in let stop = %add(last, 1) in
             let rec loop $name = let _ = $body in let next = %add($name, 1) in if %int_equal(next, stop) then %unit() else loop next in
             if %int_greater(first, last) then %unit() else loop first"
        ),
        ForDown { name, first, last, body } => quote!(
            cx,
            "let first = $first in let last = $last in let stop = %add(last, -1) in
             let rec loop $name = let _ = $body in let next = %add($name, -1) in if %int_equal(next, stop) then %unit() else loop next in
             if %int_less(first, last) then %unit() else loop first"
        ),
        Assert { condition } => {
            let failure = failure(cx, "Assert_failure", "the assertion does not hold");
            quote!(cx, "if $condition then %unit() else $failure")
        }
    }
}
