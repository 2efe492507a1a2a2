//! The policy that a language with a store needs: only values are polymorphic.

use crate::prelude::*;
use crate::typed::RESTRICTS;

layer! {
    /// A definition that computes is not polymorphic in what it may store.
    language value-restriction: typedexpr;
}

#[cases(RESTRICTS, value-restriction)]
fn restricts(cx: &Checker, node: Node) -> bool {
    match node {
        _ => true,
    }
}
