//! A language without the layer `operator` has the operators of `expr`. Here they are the library's, so
//! that they compare, fail and are evaluated as in OCaml.

use super::*;
use crate::expr::{Add, Divide, Equal, Greater, GreaterEqual, Less, LessEqual};
use crate::expr::{Modulo, Multiply, NotEqual, Subtract};

#[cases(RESOLVE, ml)]
fn resolve(cx: &mut Resolver, node: Node) {
    match node {
        Add { .. } => become_call(cx, node, "+"),
        Subtract { .. } => become_call(cx, node, "-"),
        Multiply { .. } => become_call(cx, node, "*"),
        Divide { .. } => become_call(cx, node, "/"),
        Modulo { .. } => become_call(cx, node, "mod"),
        Equal { .. } => become_call(cx, node, "="),
        NotEqual { .. } => become_call(cx, node, "<>"),
        Less { .. } => become_call(cx, node, "<"),
        LessEqual { .. } => become_call(cx, node, "<="),
        Greater { .. } => become_call(cx, node, ">"),
        GreaterEqual { .. } => become_call(cx, node, ">="),
    }
}

fn become_call(cx: &mut Resolver, node: Node, operator: &str) {
    let operands = cx.children(node);
    // A template has no library.
    if cx.find(in_library(operator).as_str().into()).is_none() {
        return operands.into_iter().for_each(|operand| cx.resolve(operand));
    }
    cx.origin = cx.span(node);
    let function = call(cx, &in_library(operator), &operands[..1]);
    cx.overwrite(node, Apply { function, argument: operands[1] });
    cx.resolve(node);
}
