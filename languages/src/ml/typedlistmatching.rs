//! The types of the patterns for lists.

use crate::listmatching::{ConsPattern, NilPattern};
use crate::prelude::*;

layer! {
    /// Typed patterns for lists.
    language typedlistmatching = typedlist + typedmatching + listmatching;
}

#[cases(TYPE_OF, typedlistmatching)]
fn type_of(cx: &mut Checker, node: Node) -> Typing {
    match node {
        NilPattern {} => cx.list_of(&[], None),
        ConsPattern { head, tail } => cx.list_of(&[head], Some(tail)),
    }
}
