//! What statements do. Each variable that they declare is a cell.

use super::*;

values! {
    static CELL: Kind = Kind { mutable: true, ..Kind::data("cell", "a cell", &["get"], "cell ^") };
    static SET: Primitive = Primitive::effect("set", &[Sort::Only(&CELL), Sort::Any], |_, it| {
        it[0].set_field(0, it[1].clone());
        Ok(Value::unit())
    });
    static PRINT_LINE: Primitive = Primitive::effect("print", &[Sort::Any], |cx, it| {
        cx.print(format!("{}\n", it[0]).as_bytes())
    });
}

#[cases(EVALUATE, stmt)]
fn evaluate(cx: &mut Evaluator, node: Node) -> Outcome {
    match node {
        Skip {} => Ok(Next::done(Value::unit())),
        Declare { name, value, rest } => {
            let cell = Value::data(&CELL, [cx.evaluate(value)?]);
            cx.bind(name, cell);
            Ok(Next::goto(rest))
        }
        Variable { name } if *cx.lookup(name).kind() == CELL => {
            Ok(Next::done(cx.lookup(name).field(0)))
        }
        Assign { name, value } => {
            let operands = [cx.lookup(name), cx.evaluate(value)?];
            cx.perform(node, &SET, &operands).map(Next::done)
        }
        Then { first, rest } => cx.evaluate(first).map(|_| Next::goto(rest)),
        Choose { condition, yes, no } => {
            Ok(Next::goto(if cx.condition(node, condition)? { yes } else { no }))
        }
        While { condition, body } => {
            while cx.condition(node, condition)? {
                cx.evaluate(body)?;
            }
            Ok(Next::done(Value::unit()))
        }
        Print { value } => cx.operate(node, &PRINT_LINE, [value]),
    }
}
