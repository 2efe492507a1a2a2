//! `map hd` becomes `map (fun x -> %hd(x))`, and `a = b` becomes `%alike(a, b)`.

use nanoc_languages::expr::{Equal, NotEqual};
use nanoc_languages::lc::Apply;
use nanoc_languages::minicaml_dyn::Builtin;
use nanoc_languages::prelude::*;
use nanoc_languages::primitive::Perform;

/// Turns the built-in functions and equality into primitives.
#[translator(minicaml-dyn -> lc + let + primitive)]
fn lower_builtins(cx: &mut Rewriter, node: Node) -> Node {
    match node {
        Apply { function: Builtin { name }, argument } => {
            let (x, result) = perform(cx, name);
            quote!(cx, "let $x = $argument in $result")
        }
        Builtin { name } => {
            let (x, result) = perform(cx, name);
            quote!(cx, "fun $x -> $result")
        }
        Equal { left, right } => quote!(cx, "%alike($left, $right)"),
        NotEqual { left, right } => quote!(cx, "not %alike($left, $right)"),
    }
}

/// A new variable, and a primitive applied to it.
fn perform(cx: &mut Rewriter, primitive: Symbol) -> (Name, Node) {
    let name = cx.fresh("x");
    let operands = List::from_elem(cx.add(Variable { name }), 1);
    (name, cx.add(Perform { primitive, operands }))
}
