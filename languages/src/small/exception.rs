//! Exceptions. Run-time errors are not among them: those end the program.

use crate::base::Reason;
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
        Raise { value } => {
            let exception = cx.evaluate(value)?;
            Err(cx.stop(Reason::Raise(exception)))
        }
        Try { body, name, handler } => cx.evaluate(body).map(Next::done).or_else(|stop| {
            let exception = cx.catch(stop)?;
            cx.bind(name, exception);
            Ok(Next::goto(handler))
        }),
    }
}
