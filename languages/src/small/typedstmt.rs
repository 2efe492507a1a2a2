//! The typing of statements. A variable keeps the type of its first value.

use crate::prelude::*;
use crate::stmt::*;
use crate::typed::SIMPLE_TYPE;

layer! {
    /// Typed statements.
    language typedstmt = typedexpr + stmt;

    /// The type of every statement.
    class Command: Type {}

    syntax SIMPLE_TYPE = "command" => Command;
}

#[cases(TYPE_OF, typedstmt)]
fn type_of(cx: &mut Checker, node: Node) -> Typing {
    match node {
        Skip {} => Ok(cx.add(Command {})),
        Declare { name, value, rest } => {
            let held = cx.infer(value)?;
            cx.declare(name, held);
            cx.infer(rest)
        }
        Assign { name, value } => {
            let held = cx.variable(name);
            cx.expect(value, held)?;
            Ok(cx.add(Command {}))
        }
        Then { first, rest } => cx.infer(first).and_then(|_| cx.infer(rest)),
        Choose { condition, yes, no } => {
            cx.expect_a(condition, Bool {})?;
            cx.infer(yes).and_then(|_| cx.infer(no))
        }
        While { condition, body } => cx.expect_a(condition, Bool {}).and_then(|_| cx.infer(body)),
        Print { value } => cx.infer(value).map(|_| cx.add(Command {})),
    }
}
