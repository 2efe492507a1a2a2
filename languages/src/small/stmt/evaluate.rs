//! What statements do. Each variable that they declare is a cell.

use super::*;

values! {
    /// The variables of statements.
    static CELL: Kind = Kind::data("cell", "a cell", &["get"], "cell ^").with_setters(&["set"]);
    /// Prints `a` as a result is printed, and a newline.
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
            let cell = cx.lookup(name);
            let value = cx.evaluate(value)?;
            cx.expect(node, &cell, Sort::Only(&CELL))?;
            cell.set_field(0, value);
            Ok(Next::done(Value::unit()))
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
