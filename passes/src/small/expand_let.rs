//! `let x = 1 in x` becomes `(fun x -> x) 1`.

use nanoc_languages::r#let::Let;
use nanoc_languages::prelude::*;

/// Turns each `let` into the application of a function.
#[translator(let -> lc, fallback)]
fn expand_let(cx: &mut Rewriter, node: Node) -> Node {
    match node {
        Let { pattern, value, body } => quote!(cx, "(fun $pattern -> $body) $value"),
    }
}
