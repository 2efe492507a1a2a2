//! `x := 1; print x` becomes `let x = %cell(1) in %print(%get(x))`.

use nanoc_languages::prelude::*;
use nanoc_languages::stmt::*;
use rustc_hash::FxHashSet;

#[derive(Default)]
struct Cells(FxHashSet<Name>);

impl State for Cells {
    fn new(_: &Program) -> Cells {
        Cells::default()
    }
}

/// Turns variables into cells, and loops into tail calls.
#[translator(stmt -> letrec + let + cond + primitive)]
fn lower_statements(cx: &mut Rewriter<Cells>, node: Node) -> Node {
    match node {
        Skip {} => quote!(cx, "%unit()"),
        Declare { name, value, rest } => {
            cx.state.0.insert(name);
            quote!(cx, "let $name = %cell($value) in $rest")
        }
        Variable { name } if cx.state.0.contains(&name) => quote!(cx, "%get($name)"),
        Assign { name, value } => quote!(cx, "%set($name, $value)"),
        Then { first, rest } => quote!(cx, "let _ = $first in $rest"),
        Choose { condition, yes, no } => quote!(cx, "if $condition then $yes else $no"),
        While { condition, body } => {
            quote!(cx, "let rec loop _ = if $condition then loop $body else %unit() in loop 0")
        }
        Print { value } => quote!(cx, "%print($value)"),
    }
}
