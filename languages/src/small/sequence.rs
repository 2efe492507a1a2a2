//! One expression after another.

use crate::prelude::*;

layer! {
    /// `a; b` and `begin ... end`.
    language sequence: expr;

    class Sequence: Control { first: Expr, second: Expr }

    // Without this, `a; let` at the top level could also end the sequence.
    precedence continuing: none above sequence = "let";
    syntax EXPRESSION = first:OPERATION ";" _ second:EXPRESSION @sequence => Sequence
        | only:OPERATION ";" @sequence => { only };
    syntax OPERAND = "begin" inner:EXPRESSION "end" => { inner };
}

#[cases(EVALUATE, sequence)]
fn evaluate(cx: &mut Evaluator, node: Node) -> Outcome {
    match node {
        Sequence { first, second } => cx.evaluate(first).map(|_| Next::goto(second)),
    }
}
