//! The types of the operators, and annotations on expressions and patterns.

use crate::atom::Atom;
use crate::expr::*;
use crate::prelude::*;
use crate::typed::{Annotation, Ascription, IS_VALUE, Receiver, annotations, ascribe};

layer! {
    /// Typed expressions, and `(e : t)`.
    language typedexpr = typed + expr;

    extend Pattern: Receiver;

    syntax OPERAND = "(" inner:EXPRESSION ":" stated:TYPE ")" => { ascribe(cx, inner, stated) };
    syntax PATTERN = "(" inner:FULL_PATTERN ":" stated:TYPE ")" => { ascribe(cx, inner, stated) };
    syntax DEFINITION = ":" stated:TYPE "=" value:EXPRESSION => { ascribe(cx, value, stated) };
}

#[cases(TYPE_OF, typedexpr)]
fn type_of(cx: &mut Checker, node: Node) -> Typing {
    match node {
        Variable { name } => Ok(cx.variable(name)),
        Integer { .. } => Ok(cx.add(Int {})),
        Boolean { .. } => Ok(cx.add(Bool {})),
        Add { left, right }
        | Subtract { left, right }
        | Multiply { left, right }
        | Divide { left, right }
        | Modulo { left, right } => {
            cx.expect_a(left, Int {})?;
            cx.expect_a(right, Int {})
        }
        Equal { left, right }
        | NotEqual { left, right }
        | Less { left, right }
        | LessEqual { left, right }
        | Greater { left, right }
        | GreaterEqual { left, right } => {
            let compared = cx.infer(left)?;
            cx.expect(right, compared)?;
            Ok(cx.add(Bool {}))
        }
        And { left, right } | Or { left, right } => {
            cx.expect_a(left, Bool {})?;
            cx.expect_a(right, Bool {})
        }
        Negate { operand } => cx.expect_a(operand, Int {}),
        Not { operand } => cx.expect_a(operand, Bool {}),
        Bind { name } => {
            let stated = cx.demanded().map_or_else(|| cx.stated(node, "(x : int)"), Ok)?;
            cx.declare(name, stated);
            Ok(stated)
        }
    }
}

/// Prints what an annotation is around, in a slot.
pub type Inner<'a> = &'a mut dyn FnMut(&mut Printer, Slot);

type Writer = fn(&mut Printer, Node, Slot, Inner);

/// Prints an annotation and its subject, between parentheses that are already there. The slot is
/// for all of it.
pub static WRITE: Operator<Writer> =
    Operator::<Writer>::new("write-annotation", "typedexpr", Annotation::class);

#[cases(WRITE, typedexpr)]
fn write(cx: &mut Printer, node: Node, slot: Slot, inner: Inner) {
    match node {
        Ascription { stated } => {
            inner(cx, slot);
            cx.token(":");
            cx.print(stated, cx.slot(&TYPE))
        }
    }
}

#[cases(PRINT, typedexpr)]
fn print(cx: &mut Printer, node: Node, slot: Slot) {
    match node {
        _ => {
            let (mut all, is_pattern) = (annotations(cx, node).to_vec(), cx.is::<Pattern>(node));
            // A layer that has been translated away may have left annotations with its types.
            all.retain(|&it| cx.descendants(it).all(|part| cx.language().has(cx.class(part))));
            let bare = next_case!();
            enclose(cx, is_pattern, &all, slot, &mut |cx, slot| bare(cx, node, slot))
        }
    }
}

fn enclose(cx: &mut Printer, is_pattern: bool, annotations: &[Node], slot: Slot, bare: Inner) {
    let [rest @ .., outermost] = annotations else { return bare(cx, slot) };
    let (outside, inside) =
        if is_pattern { (&PATTERN, &FULL_PATTERN) } else { (&OPERAND, &EXPRESSION) };
    cx.phrase(outside, slot, &mut |cx| {
        cx.token("(");
        let mut inner = |cx: &mut Printer, slot| deep(|| enclose(cx, is_pattern, rest, slot, bare));
        WRITE.case(cx, *outermost)(cx, *outermost, cx.slot(inside), &mut inner);
        cx.token(")");
    });
}

#[cases(IS_VALUE, typedexpr)]
fn is_value(cx: &Program, node: Node) -> bool {
    match node {
        Atom {} => true,
    }
}
