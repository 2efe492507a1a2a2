//! Lists.

use crate::base::Style;
use crate::prelude::*;

layer! {
    /// `[a; b]` and `::`.
    language list: expr;

    class Literal: Expr { elements: [Expr] }
    class Cons: Expr { head: Expr, tail: Expr }

    precedence cons: right above comparison below additive;
    syntax OPERAND = "[" elements:[OPERATION ";" _] "]" => Literal;
    syntax OPERATION = head:OPERATION _ "::" tail:OPERATION @cons => Cons;
}

values! {
    /// The empty list at run time.
    pub static NIL: Kind = Kind::data("nil", "an empty list", &[], "[]").of("a list");
    /// Other lists at run time.
    pub static CONS: Kind = Kind {
        contents: &[Sort::Any, Sort::Like(&NIL)],
        style: Style::List,
        ..Kind::data("cons", "a non-empty list", &["hd", "tl"], "").of("a list")
    };
}

#[cases(EVALUATE, list)]
fn evaluate(cx: &mut Evaluator, node: Node) -> Outcome {
    match node {
        Literal { elements } => {
            let prepend = |tail, head| Value::data(&CONS, [head, tail]);
            Ok(Next::done(
                cx.evaluate_all(&elements)?.into_iter().rfold(Value::data(&NIL, []), prepend),
            ))
        }
        Cons { head, tail } => {
            let fields = [cx.evaluate(head)?, cx.operand(node, tail, Sort::Like(&NIL))?];
            Ok(Next::done(Value::data(&CONS, fields)))
        }
    }
}
