//! Exceptions. Run-time errors are not among them: those end the program.

use crate::prelude::*;

layer! {
    /// `raise e` with any value, and `try e with x -> e`.
    language exception: expr;

    class Raise: Expr { value: Expr }
    class Try: Control { body: Expr, name: Binder, handler: Expr in name }

    syntax APPLICATION = "raise" value:OPERAND => Raise;
    syntax OPERATION = "try" > body:EXPRESSION _ "with" name:NAME "->" > handler:EXPRESSION => Try;
}

#[cases(EVALUATE, exception)]
fn evaluate(cx: &mut Evaluator, node: Node) -> Outcome {
    match node {
        Raise { value } => Err(Stop::Raise(cx.evaluate(value)?)),
        Try { body, name, handler } => match cx.evaluate(body) {
            Err(Stop::Raise(exception)) => {
                cx.bind(name, exception);
                Ok(Next::Goto(handler))
            }
            other => other.map(Next::Done),
        },
    }
}
