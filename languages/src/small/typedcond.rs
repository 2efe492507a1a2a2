//! The types of conditionals.

use crate::cond::If;
use crate::prelude::*;
use crate::typed::{IS_VALUE, are_values};

layer! {
    /// Typed conditionals.
    language typedcond = typedexpr + cond;
}

#[cases(TYPE_OF, typedcond)]
fn type_of(cx: &mut Checker, node: Node) -> Typing {
    match node {
        If { condition, yes, no } => {
            let boolean = cx.add(Bool {});
            cx.expect_because(condition, boolean, |_| "it is a condition".to_owned())?;
            let result = cx.result(yes)?;
            cx.expect_because(no, result, |_| "both branches of an `if` have one type".to_owned())
        }
    }
}

#[cases(IS_VALUE, typedcond)]
fn is_value(cx: &Program, node: Node) -> bool {
    match node {
        If { yes, no, .. } => are_values(cx, &[yes, no]),
    }
}
