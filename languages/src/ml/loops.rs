//! Loops and assertions.

use crate::prelude::*;

layer! {
    /// `while`, `for` and `assert`.
    language loops: unit + sequence;

    class WhileLoop: Expr { condition: Expr, body: Expr }
    /// A `for` loop.
    abstract class ForLoop: Expr { name: Binder, first: Expr, last: Expr, body: Expr in name }
    class ForUp: ForLoop;
    class ForDown: ForLoop;
    class Assert: Expr { condition: Expr }

    syntax OPERATION = "while" condition:EXPRESSION "do" > body:EXPRESSION _ "done" => WhileLoop
        | "for" name:NAME "=" first:EXPRESSION "to" last:EXPRESSION
            "do" > body:EXPRESSION _ "done" => ForUp
        | "for" name:NAME "=" first:EXPRESSION "downto" last:EXPRESSION
            "do" > body:EXPRESSION _ "done" => ForDown;
    syntax APPLICATION = "assert" condition:OPERAND => Assert;
}
