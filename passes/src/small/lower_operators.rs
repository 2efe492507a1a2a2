//! `a + 1 < b && c` becomes `if %less(%add(a, 1), b) then ... else false`.

use nanoc_languages::expr::*;
use nanoc_languages::prelude::*;

/// Turns operators into primitives and conditionals.
#[translator(expr -> kernel)]
fn lower_operators(cx: &mut Rewriter, node: Node) -> Node {
    match node {
        Add { left, right } => quote!(cx, "%add($left, $right)"),
        Subtract { left, right } => quote!(cx, "%subtract($left, $right)"),
        Multiply { left, right } => quote!(cx, "%multiply($left, $right)"),
        Divide { left, right } => quote!(cx, "%divide($left, $right)"),
        Modulo { left, right } => quote!(cx, "%modulo($left, $right)"),
        Equal { left, right } => quote!(cx, "%equal($left, $right)"),
        NotEqual { left, right } => quote!(cx, "%not_equal($left, $right)"),
        Less { left, right } => quote!(cx, "%less($left, $right)"),
        LessEqual { left, right } => quote!(cx, "%less_equal($left, $right)"),
        Greater { left, right } => quote!(cx, "%greater($left, $right)"),
        GreaterEqual { left, right } => quote!(cx, "%greater_equal($left, $right)"),
        Negate { operand } => quote!(cx, "%negate($operand)"),
        Not { operand } => quote!(cx, "if $operand then false else true"),
        // Checking that the right operand is a boolean would spoil a tail call in it.
        And { left, right: right @ Control {} } => quote!(cx, "if $left then $right else false"),
        Or { left, right: right @ Control {} } => quote!(cx, "if $left then true else $right"),
        And { left, right } => {
            quote!(cx, "if $left then (if $right then true else false) else false")
        }
        Or { left, right } => quote!(cx, "if $left then true else if $right then true else false"),
    }
}
