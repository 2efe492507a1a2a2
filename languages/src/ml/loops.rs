//! Loops and assertions.

use crate::prelude::*;

layer! {
    /// `while`, `for` and `assert`.
    partial language loops: ml;

    class WhileLoop: Expr { condition: Expr, body: Expr }
    /// A `for` loop.
    abstract class ForLoop: Expr { name: Binder, first: Expr, last: Expr, body: Expr in name }
    class ForUp: ForLoop;
    class ForDown: ForLoop;
    class Assert: Expr { condition: Expr }

    syntax OPERATION = "while" condition:EXPRESSION "do" > body:EXPRESSION _ "done" => WhileLoop
        | "for" name:NAME "=" first:EXPRESSION "to" last:EXPRESSION "do" > body:EXPRESSION _ "done" => ForUp
        | "for" name:NAME "=" first:EXPRESSION "downto" last:EXPRESSION "do" > body:EXPRESSION _ "done" => ForDown;
    syntax APPLICATION = "assert" condition:OPERAND => Assert;
}

#[cases(TYPE_OF, loops)]
fn type_of(cx: &mut Checker, node: Node) -> Typing {
    match node {
        WhileLoop { condition, body } => {
            cx.expect_a(condition, Bool {})?;
            cx.infer(body).map(|_| cx.named("unit", &[]))
        }
        ForLoop { name, first, last, body } => {
            let int = cx.expect_a(first, Int {})?;
            cx.expect(last, int)?;
            cx.declare(name, int);
            cx.infer(body).map(|_| cx.named("unit", &[]))
        }
        Assert { condition: Boolean { value: false } } => Ok(cx.unknown()),
        Assert { condition } => cx.expect_a(condition, Bool {}).map(|_| cx.named("unit", &[])),
    }
}
