//! The types of local definitions.

use crate::r#let::Let;
use crate::prelude::*;
use crate::typed::{IS_VALUE, are_values};

layer! {
    /// Typed local definitions.
    language typedlet = typedexpr + let;
}

#[cases(TYPE_OF, typedlet)]
fn type_of(cx: &mut Checker, node: Node) -> Typing {
    match node {
        Let { pattern, value, body } => {
            cx.definitions(node, |cx| {
                let defined = cx.infer(value)?;
                cx.expect(pattern, defined)?;
                cx.restrict(value, defined);
                Ok(cx.types_bound_by(pattern).chain([defined]).collect())
            })?;
            cx.infer(body)
        }
    }
}

#[cases(IS_VALUE, typedlet)]
fn is_value(cx: &Program, node: Node) -> bool {
    match node {
        Let { value, body, .. } => are_values(cx, &[value, body]),
    }
}
