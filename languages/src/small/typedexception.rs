//! The typing of exceptions. A handler cannot know who raises, so all exceptions have one type.

use crate::exception::{Raise, Try};
use crate::prelude::*;

layer! {
    /// Typed exceptions, which are integers.
    language typedexception = typedexpr + exception;
}

type Rule = fn(&mut Checker, Node) -> Node;

/// The type of what a construct raises or catches. By default it is `int`.
pub static RAISED: Operator<Rule> = Operator::<Rule>::new("raised", "typedexception", Expr::class)
    .with_default(|cx, _| cx.add(Int {}));

#[cases(TYPE_OF, typedexception)]
fn type_of(cx: &mut Checker, node: Node) -> Typing {
    match node {
        Raise { value } => {
            let raised = RAISED.case(cx, node)(cx, node);
            cx.expect(value, raised).map(|_| cx.unknown())
        }
        Try { body, name, handler } => {
            let (result, raised) = (cx.result(body)?, RAISED.case(cx, node)(cx, node));
            cx.declare(name, raised);
            cx.expect(handler, result)
        }
    }
}
