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

    typing Skip {} => "command";
    typing Then { first: "command", rest: "command" } => "command";
    typing Choose { condition: "bool", yes: "command", no: "command" } => "command";
    typing While { condition: "bool", body: "command" } => "command";
}

#[cases(TYPE_OF, typedstmt)]
fn type_of(cx: &mut Checker, node: Node) -> Typing {
    match node {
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
        Print { value } => cx.infer(value).map(|_| cx.add(Command {})),
    }
}
