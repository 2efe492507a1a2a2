//! Which expressions are values, and what else the form of an expression tells.

use super::*;
use crate::{character::Character, sequence::Sequence};

type Negation = fn(&mut Program, Node) -> Option<Node>;
type Meaning = fn(&Program, Node) -> Option<&'static str>;

/// The literal with the other sign, if a node is a number.
pub static NEGATED: Operator<Negation> =
    Operator::<Negation>::new("negated", "ml", Expr::class).with_default(|_, _| None);

/// The primitive that an expression is declared to be, if any. A few have typing rules of their own.
pub static PRIMITIVE_OF: Operator<Meaning> =
    Operator::<Meaning>::new("primitive-of", "ml", Expr::class).with_default(|_, _| None);

/// How a case is written, its hash, and the type of its argument if it has one.
pub type HashedCase = (String, i64, Option<Node>);

type Listing = fn(&mut Checker, Node) -> Option<Vec<HashedCase>>;

/// The cases of a type whose values are told apart by hashes, for showing those. By default it has none.
pub static HASHED_CASES: Operator<Listing> =
    Operator::<Listing>::new("hashed-cases", "ml", Type::class).with_default(|_, _| None);

#[cases(NEGATED, ml)]
fn negated(cx: &mut Program, node: Node) -> Option<Node> {
    match node {
        Integer { value } => Some(cx.add(Integer { value: crate::base::wrap(-value, 63) })),
    }
}

#[cases(IS_VALUE, ml)]
fn is_value(cx: &Program, node: Node) -> bool {
    match node {
        Character { .. } | Former {} => true,
        Item {} => cx.known_expansion(node).is_none_or(|it| are_values(cx, &[it])),
        Local { item, body } => are_values(cx, &[item, body]),
        Sequence { second, .. } => are_values(cx, &[second]),
        Apply { function, argument } => {
            let primitive = || PRIMITIVE_OF.case(cx, function)(cx, function);
            let raises = || matches!(primitive(), Some("raise" | "raise_notrace"));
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
