//! The types of loops and assertions.

use crate::loops::{Assert, ForLoop, WhileLoop};
use crate::prelude::*;
use crate::typed::{IS_VALUE, are_values};

layer! {
    /// Typed loops and assertions.
    language typedloops = typedunit + typedsequence + loops;
}

#[cases(TYPE_OF, typedloops)]
fn type_of(cx: &mut Checker, node: Node) -> Typing {
    match node {
        WhileLoop { condition, body } => {
            cx.expect_a(condition, Bool {})?;
            cx.infer(body).and_then(|_| cx.unit_type())
        }
        ForLoop { name, first, last, body } => {
            let int = cx.expect_a(first, Int {})?;
            cx.expect(last, int)?;
            cx.declare(name, int);
            cx.infer(body).and_then(|_| cx.unit_type())
        }
        Assert { condition: condition @ Boolean { value: false } } => {
            cx.expect_a(condition, Bool {}).map(|_| cx.unknown())
        }
        Assert { condition } => cx.expect_a(condition, Bool {}).and_then(|_| cx.unit_type()),
    }
}

#[cases(IS_VALUE, typedloops)]
fn is_value(cx: &Program, node: Node) -> bool {
    match node {
        Assert { condition } => are_values(cx, &[condition]),
    }
}
