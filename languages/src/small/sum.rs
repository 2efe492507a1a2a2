//! Binary sums.

use crate::prelude::*;

layer! {
    /// Injections `inl` and `inr`, taken apart by `case`.
    language sum: expr;

    class Inl: Expr { value: Expr }
    class Inr: Expr { value: Expr }
    class Case: Control {
        subject: Expr,
        left: Binder,
        if_left: Expr in left,
        right: Binder,
        if_right: Expr in right,
    }

    syntax APPLICATION = "inl" value:OPERAND => Inl | "inr" value:OPERAND => Inr;
    syntax OPERATION = "case" subject:EXPRESSION "of" _ "inl" left:NAME "->" > if_left:EXPRESSION
            _ "|" "inr" right:NAME "->" > if_right:EXPRESSION => Case
        | "case" subject:EXPRESSION "of" "|" "inl" left:NAME "->" if_left:EXPRESSION
            "|" "inr" right:NAME "->" if_right:EXPRESSION => Case
        | "case" subject:EXPRESSION "of" "inr" right:NAME "->" if_right:EXPRESSION
            "|" "inl" left:NAME "->" if_left:EXPRESSION => Case;
}

values! {
    /// Left injections at run time.
    pub static INL: Kind = Kind::data("inl", "an `inl`", &["outl"], "inl ^").of("a sum");
    /// Right injections at run time.
    pub static INR: Kind = Kind::data("inr", "an `inr`", &["outr"], "inr ^").of("a sum");
}

#[cases(EVALUATE, sum)]
fn evaluate(cx: &mut Evaluator, node: Node) -> Outcome {
    match node {
        Inl { value } => Ok(Next::done(Value::data(&INL, [cx.evaluate(value)?]))),
        Inr { value } => Ok(Next::done(Value::data(&INR, [cx.evaluate(value)?]))),
        Case { subject, left, if_left, right, if_right } => {
            let sum = cx.operand(node, subject, Sort::Like(&INL))?;
            let (name, arm) = if *sum.kind() == INL { (left, if_left) } else { (right, if_right) };
            cx.bind(name, sum.field(0));
            Ok(Next::goto(arm))
        }
    }
}
