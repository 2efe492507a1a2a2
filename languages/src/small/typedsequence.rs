//! The types of sequences. As in OCaml, the value that is dropped may have any type.

use crate::prelude::*;
use crate::sequence::Sequence;

layer! {
    /// Typed sequences.
    language typedsequence = typedexpr + sequence;
}

#[cases(TYPE_OF, typedsequence)]
fn type_of(cx: &mut Checker, node: Node) -> Typing {
    match node {
        Sequence { first, second } => cx.infer(first).and_then(|_| cx.result(second)),
    }
}
