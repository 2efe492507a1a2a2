//! The types of sums.

use crate::prelude::*;
use crate::sum::{Case, Inl, Inr};
use crate::typed::{Covariant, IS_VALUE, PRODUCT_TYPE, SUM_TYPE, are_values};

layer! {
    /// Sums and their types, `t + t`.
    language typedsum = typedexpr + sum;

    class Sum: Covariant { left: Type, right: Type }

    syntax SUM_TYPE = left:PRODUCT_TYPE "+" right:SUM_TYPE => Sum;
}

#[cases(TYPE_OF, typedsum)]
fn type_of(cx: &mut Checker, node: Node) -> Typing {
    match node {
        Inl { value } => injection(cx, node, value, |sum| sum.left),
        Inr { value } => injection(cx, node, value, |sum| sum.right),
        Case { subject, left, if_left, right, if_right } => {
            let sum = cx.infer_as(subject, |left, right| Sum { left, right })?;
            cx.declare(left, sum.left);
            cx.declare(right, sum.right);
            let result = cx.infer(if_left)?;
            cx.expect(if_right, result)
        }
    }
}

fn injection(cx: &mut Checker, node: Node, value: Node, side: fn(&Sum) -> Node) -> Typing {
    let stated = cx.stated(node, "(inl 1 : int + bool)")?;
    let sum = cx.get(stated).unwrap_or_else(|| Sum { left: cx.unknown(), right: cx.unknown() });
    cx.expect(value, side(&sum))?;
    Ok(cx.add(sum))
}

#[cases(IS_VALUE, typedsum)]
fn is_value(cx: &Program, node: Node) -> bool {
    match node {
        Inl { value } | Inr { value } => are_values(cx, &[value]),
    }
}
