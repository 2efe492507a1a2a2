//! Conditionals.

use crate::prelude::*;

layer! {
    /// `if a then b else c`.
    language cond: expr;

    class If: Control { condition: Expr, yes: Expr, no: Expr }

    syntax OPERATION =
        "if" condition:EXPRESSION "then" > yes:OPERATION _ "else" > no:OPERATION @conditional => If;
}

#[cases(EVALUATE, cond)]
fn evaluate(cx: &mut Evaluator, node: Node) -> Outcome {
    match node {
        If { condition, yes, no } => {
            Ok(Next::goto(if cx.condition(node, condition)? { yes } else { no }))
        }
    }
}
