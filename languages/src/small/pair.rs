//! Pairs.

use crate::prelude::*;

layer! {
    /// Pairs, with `fst` and `snd`.
    language pair: expr;

    class Pair: Expr { first: Expr, second: Expr }
    class Fst: Expr { pair: Expr }
    class Snd: Expr { pair: Expr }

    syntax OPERAND = "(" first:EXPRESSION "," _ second:EXPRESSION ")" => Pair;
    syntax APPLICATION = "fst" pair:OPERAND => Fst | "snd" pair:OPERAND => Snd;
}

values! {
    /// Pairs at run time.
    pub static PAIR: Kind = Kind::data("pair", "a pair", &["fst", "snd"], "(_, _)");
}

#[cases(EVALUATE, pair)]
fn evaluate(cx: &mut Evaluator, node: Node) -> Outcome {
    match node {
        Pair { first, second } => {
            Ok(Next::done(Value::data(&PAIR, [cx.evaluate(first)?, cx.evaluate(second)?])))
        }
        Fst { pair } => Ok(Next::done(cx.operand(node, pair, Sort::Only(&PAIR))?.field(0))),
        Snd { pair } => Ok(Next::done(cx.operand(node, pair, Sort::Only(&PAIR))?.field(1))),
    }
}
