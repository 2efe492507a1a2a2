//! The lambda calculus.

use crate::base::{Abstraction, ENTER};
use crate::prelude::*;

layer! {
    /// Functions and application.
    language lc: expr;

    class Fun: Expr + Abstraction { parameter: Pattern, body: Expr in parameter }
    class Apply: Control { function: Expr, argument: Expr }

    syntax OPERATION = "fun" parameter:PATTERN body:ARROW => Fun
        | "\\" parameter:PATTERN body:DOTTED => Fun
        | "λ" parameter:PATTERN body:DOTTED => Fun;
    syntax APPLICATION = function:APPLICATION > argument:OPERAND => Apply;

    // Further parameters, so that `fun x y -> e` and `let f x y = e` need no rules of their own.
    category DOTTED: Node;
    syntax DOTTED = "." body:EXPRESSION => body | parameter:PATTERN body:DOTTED => Fun;
    syntax ARROW = parameter:PATTERN body:ARROW => Fun;
    syntax DEFINITION = parameter:PATTERN body:DEFINITION => Fun;
}

#[cases(EVALUATE, lc)]
fn evaluate(cx: &mut Evaluator, node: Node) -> Outcome {
    match node {
        Fun { .. } => Ok(Next::done(cx.close(node))),
        Apply { function, argument } => {
            let (function, argument) = (cx.evaluate(function)?, cx.evaluate(argument)?);
            cx.tail_call(node, function, [argument])
        }
    }
}

#[cases(ENTER, lc)]
fn enter(cx: &mut Evaluator, node: Node) -> Outcome {
    match node {
        Fun { parameter, body } => {
            let argument = cx.argument();
            cx.bind_in(parameter, argument, body)
        }
    }
}
