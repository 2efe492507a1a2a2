//! `fun () -> ()` becomes `fun u -> let _ = %is_unit(u) in %unit()`. The test fails on other kinds.

use nanoc_languages::lc::Fun;
use nanoc_languages::r#let::Let;
use nanoc_languages::prelude::*;
use nanoc_languages::unit::{Unit, UnitPattern};

/// Makes unit a primitive, and its pattern a check.
#[translator(unit -> lc + let + primitive)]
fn lower_unit(cx: &mut Rewriter, node: Node) -> Node {
    match node {
        Unit {} => quote!(cx, "%unit()"),
        Fun { parameter: pattern @ UnitPattern {}, body } => {
            cx.origin = cx.span(pattern);
            quote!(cx, "fun u -> let _ = %is_unit(u) in $body")
        }
        Let { pattern: pattern @ UnitPattern {}, value, body } => {
            cx.origin = cx.span(pattern);
            quote!(cx, "let _ = %is_unit($value) in $body")
        }
        UnitPattern {} => {
            let name = cx.fresh("_");
            cx.add(Bind { name })
        }
    }
}
