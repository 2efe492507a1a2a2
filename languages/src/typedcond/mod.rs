//! The types of conditionals.

use crate::cond::If;
use crate::prelude::*;

layer! {
    /// Typed conditionals.
    language typedcond = typedexpr + cond;
}

#[cases(TYPE_OF, typedcond)]
fn type_of(cx: &mut Checker, node: Node) -> Typing {
    match node {
        If { condition, yes, no } => {
            cx.expect_a(condition, Bool {})?;
            let result = cx.infer(yes)?;
            cx.expect(no, result)
        }
    }
}
