//! `(e :> t)` sees the private abbreviations in the type of `e` as what they stand for.

use crate::ml::Named;
use crate::prelude::*;
use crate::typed::{ANNOTATED, Annotation, Ascription, Subject, annotate};

layer! {
    /// `(e :> t)`.
    partial language coercion: datatype;

    class Coercion: Annotation { stated: Type }

    syntax OPERAND = "(" inner:EXPRESSION ":>" stated:TYPE ")" => { annotate(cx, inner, Coercion { stated }) }
        | "(" inner:EXPRESSION ":" from:TYPE ":>" stated:TYPE ")" => {
            annotate(cx, inner, Ascription { stated: from });
            annotate(cx, inner, Coercion { stated })
        };
}

#[cases(ANNOTATED, coercion)]
fn annotated(cx: &mut Checker, node: Node, subject: Subject) -> Typing {
    match node {
        Coercion { stated } => {
            let (found, wanted) = (cx.infer_subject(subject)?, cx.elaborate(stated)?);
            let found = widened(cx, found, wanted)?;
            cx.agree(node, found, wanted).and(Ok(wanted))
        }
    }
}

/// `found`, with its private abbreviations opened where `wanted` differs and values only come out.
fn widened(cx: &mut Checker, found: Node, wanted: Node) -> Typing {
    let (found, wanted) = (cx.find(found), cx.find(wanted));
    if let Some(Named { name, arguments }) =
        cx.get(found).filter(|_| cx.uses(found) != cx.uses(wanted))
    {
        let info = cx.type_info(name).clone();
        let Some(hidden) = info.hidden else { return Ok(found) };
        let opened =
            cx.with_parameters(hidden, info.parameters.into_iter().zip(arguments), |cx| {
                cx.elaborate(hidden)
            })?;
        return deep(|| widened(cx, opened, wanted));
    }
    let mut pairs = cx
        .children(wanted)
        .into_iter()
        .zip(cx.input_positions(found).into_iter().chain(std::iter::repeat(false)));
    Ok(Program::map_children(cx, found, |cx, part| match pairs.next() {
        Some((wanted, false)) => deep(|| widened(cx, part, wanted)).unwrap_or(part),
        _ => part,
    }))
}

#[cases(crate::typedexpr::WRITE, coercion)]
fn write(cx: &mut Printer, node: Node, slot: Slot, inner: crate::typedexpr::Inner) {
    match node {
        Coercion { stated } => {
            inner(cx, slot);
            cx.token(":>");
            cx.print(stated, cx.slot(&TYPE))
        }
    }
}
