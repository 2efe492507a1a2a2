//! Hindley-Milner inference. The checker already unifies; this layer lets it guess and generalise.
//!
//! Every definition is generalised. That is sound because no typed expression has effects on a store.

use crate::prelude::*;
use crate::typed::{INFERS, Placeholder, SIMPLE_TYPE};

layer! {
    /// Type inference with let-polymorphism; annotations are optional.
    invariant language letpoly: stlclet;

    token PLACEHOLDER: Symbol as "a type variable" =
        "'([A-Za-z_]([A-Za-z0-9_][A-Za-z0-9_']*)?| +[A-Za-z_][A-Za-z0-9_']*)" => without_spaces;
    syntax SIMPLE_TYPE = spelling:PLACEHOLDER => Placeholder;
}

/// `' a'` is how OCaml spells the variable that `'a'` would be.
fn without_spaces(_: &mut Program, text: &str) -> Result<Symbol, String> {
    Ok(text.replace(' ', "").as_str().into())
}

#[cases(INFERS, letpoly)]
fn infers(cx: &Checker, node: Node) -> bool {
    match node {
        _ => true,
    }
}
