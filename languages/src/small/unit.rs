//! The unit value.

use crate::base::UNIT;
use crate::expr::BIND;
use crate::prelude::*;

layer! {
    /// `()`, as a value and as a pattern.
    language unit: expr;

    class Unit: Expr {}
    class UnitPattern: Pattern {}

    syntax OPERAND = "(" ")" => Unit;
    syntax PATTERN = "(" ")" => UnitPattern;
}

#[cases(EVALUATE, unit)]
fn evaluate(cx: &mut Evaluator, node: Node) -> Outcome {
    match node {
        Unit {} => Ok(Next::done(cx.represented(Value::unit()))),
    }
}

#[cases(BIND, unit)]
fn bind(cx: &mut Evaluator, node: Node, value: Value) -> Result<(), Stop> {
    match node {
        UnitPattern {} => cx.expect(node, &value, Sort::Only(&UNIT)),
    }
}
