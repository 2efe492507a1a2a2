//! Which expressions are values, and what else the form of an expression tells.

use super::*;
use crate::atom::Atom;
use crate::r#let::Let;
use crate::letrec::LetRec;
use crate::pair::Pair;
use crate::{character::Character, lc::Fun, sequence::Sequence};

type Negation = fn(&mut Program, Node) -> Option<Node>;
type Meaning = fn(&Program, Node) -> Option<&'static str>;

/// The literal with the other sign, if a node is a number.
pub static NEGATED: Operator<Negation> =
    Operator::<Negation>::new("negated", "ml", Expr::class).with_default(|_, _| None);

/// The primitive that an expression is declared to be, if any. A few have typing rules of their own.
pub static PRIMITIVE_OF: Operator<Meaning> =
    Operator::<Meaning>::new("primitive-of", "ml", Expr::class).with_default(|_, _| None);

#[cases(NEGATED, ml)]
fn negated(cx: &mut Program, node: Node) -> Option<Node> {
    match node {
        Integer { value } => Some(cx.add(Integer { value: crate::base::wrap(-value, 63) })),
    }
}

#[cases(IS_VALUE, ml)]
fn is_value(cx: &Program, node: Node) -> bool {
    match node {
        Atom {} | Character { .. } | Unit {} | Fun { .. } | Former {} | Item {} => true,
        Pair { .. } | Local { .. } => are_values(cx, &cx.children(node)),
        Let { value, body, .. } => are_values(cx, &[value, body]),
        If { yes, no, .. } => are_values(cx, &[yes, no]),
        Sequence { second: last, .. } | LetRec { body: last, .. } => are_values(cx, &[last]),
        Apply { function, argument } => {
            let raises = || PRIMITIVE_OF.case(cx, function)(cx, function) == Some("raise");
            (cx.is::<Former>(function) || raises()) && are_values(cx, &[argument])
        }
    }
}

#[cases(BLOCK_SHAPE, ml)]
fn block_shape(cx: &Program, node: Node) -> Option<(i64, usize)> {
    match node {
        Apply { function: former @ Former {}, .. } => BLOCK_SHAPE.case(cx, former)(cx, former),
    }
}
