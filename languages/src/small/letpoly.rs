//! Hindley-Milner inference. The checker already unifies; this layer lets it guess and generalise.
//!
//! Every definition is generalised, unless the language has a store and so `value-restriction`.

use crate::prelude::*;
use crate::typed::{INFERS, Placeholder, SIMPLE_TYPE};

layer! {
    /// Type inference with let-polymorphism; annotations are optional.
    invariant language letpoly: stlclet;

    token PLACEHOLDER: Symbol as "a type variable" =
        "'([A-Za-z_]([A-Za-z0-9_][A-Za-z0-9_']*)?| +[A-Za-z_][A-Za-z0-9_']*)" => without_spaces;
    syntax SIMPLE_TYPE = spelling:PLACEHOLDER => Placeholder;
}

/// `' a'` is how OCaml spells the variable that `'a'` would be. Those of a template are new each time.
fn without_spaces(program: &mut Program, text: &str) -> Result<Symbol, String> {
    let suffix = program.template_number().map(|it| format!("_{it}")).unwrap_or_default();
    Ok((text.replace(' ', "") + &suffix).as_str().into())
}

#[cases(INFERS, letpoly)]
fn infers(cx: &Checker, node: Node) -> bool {
    match node {
        _ => true,
    }
}
