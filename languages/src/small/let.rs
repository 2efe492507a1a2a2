//! Local definitions.

use crate::expr::PHRASE;
use crate::prelude::*;

layer! {
    /// `let x = a in b`.
    language let: expr;

    class Let: Control { pattern: Pattern, value: Expr, body: Expr in pattern }

    syntax OPERATION = "let" pattern:PATTERN value:DEFINITION "in" ! body:EXPRESSION => Let;
    syntax PHRASE = "let" pattern:PATTERN value:DEFINITION => {
        let body = crate::expr::end_of_definition(cx);
        cx.add(Let { pattern, value, body })
    };
}

#[cases(EVALUATE, let)]
fn evaluate(cx: &mut Evaluator, node: Node) -> Outcome {
    match node {
        Let { pattern, value, body } => {
            let value = cx.evaluate(value)?;
            cx.bind_in(pattern, value, body)
        }
    }
}
