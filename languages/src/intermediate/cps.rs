//! Continuation-passing style, with nested functions.

use crate::flow::{MAIN, Procedure, TERM, Term};
use crate::prelude::*;

layer! {
    /// Continuation-passing form.
    language cps: flow;

    class Functions: Term { functions: [Function] in functions, body: Term in functions }
    class Function: Procedure {
        export name: Binder,
        parameters: [Binder],
        exits: [Binder],
        body: Term in parameters + exits,
    }

    category FUNCTION: Node;
    start MAIN;

    syntax TERM = "let" "fun" functions:[FUNCTION ! "and"]+ "in" ! body:TERM => Functions;
    syntax FUNCTION =
        name:NAME ~ "(" parameters:[NAME ","] ")" "->" exits:[NAME ","]+ "=" > body:TERM
            => Function;
}

#[cases(EVALUATE, cps)]
fn evaluate(cx: &mut Evaluator, node: Node) -> Outcome {
    match node {
        Functions { functions, body } => {
            let named: List<_> =
                functions.iter().map(|&it| (cx.read::<Function>(it).name, it)).collect();
            cx.bind_recursive(node, &named);
            Ok(Next::goto(body))
        }
    }
}
