//! The types of functions.

use crate::lc::{Apply, Fun};
use crate::prelude::*;
use crate::typed::IS_VALUE;

layer! {
    /// The simply typed lambda calculus.
    language stlc = typedexpr + lc;
}

#[cases(TYPE_OF, stlc)]
fn type_of(cx: &mut Checker, node: Node) -> Typing {
    match node {
        Fun { parameter, body } => {
            let arrow = Arrow { from: cx.infer(parameter)?, to: cx.infer(body)? };
            Ok(cx.add(arrow))
        }
        Apply { function, argument } => {
            let Arrow { from, to } = cx.infer_as(function, |from, to| Arrow { from, to })?;
            cx.expect(argument, from).and(Ok(to))
        }
    }
}

#[cases(IS_VALUE, stlc)]
fn is_value(cx: &Program, node: Node) -> bool {
    match node {
        Fun { .. } => true,
    }
}
