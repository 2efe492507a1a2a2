//! The types of recursive functions. Their result types need no annotation.

use crate::letrec::{Definition, LetRec};
use crate::prelude::*;
use crate::typed::{IS_VALUE, are_values};

layer! {
    /// Typed recursive functions.
    language typedletrec = stlc + letrec;
}

#[cases(TYPE_OF, typedletrec)]
fn type_of(cx: &mut Checker, node: Node) -> Typing {
    match node {
        LetRec { definitions, body } => {
            let definitions: List<Definition> = definitions.iter().map(|&it| cx.read(it)).collect();
            cx.definitions(node, |cx| {
                let types: List<Node> = definitions.iter().map(|_| cx.unknown()).collect();
                definitions.iter().zip(&types).for_each(|(it, &own)| cx.declare(it.name, own));
                definitions.iter().zip(types).map(|(it, own)| cx.expect(it.function, own)).collect()
            })?;
            cx.infer(body)
        }
    }
}

#[cases(IS_VALUE, typedletrec)]
fn is_value(cx: &Program, node: Node) -> bool {
    match node {
        LetRec { body, .. } => are_values(cx, &[body]),
    }
}
