//! Tuples. One of two parts is the `Pair` of the layer `pair`, and has its type.

use crate::matching::{Head, SHAPE, Shape};
use crate::ml::{Composite, FULL_PATTERN, IS_VALUE, Row, are_values};
use crate::pair::Pair;
use crate::prelude::*;
use crate::typed::{PRODUCT_TYPE, SIMPLE_TYPE};
use crate::typedpair::Product;

layer! {
    /// `a, b, c`, with or without parentheses.
    partial language tuple: ml;

    class Tuple: Expr { parts: [Expr] }
    class TuplePattern: Composite { export parts: [Pattern] }

    category COMPONENTS: List<Node>;
    category PATTERN_COMPONENTS: List<Node>;

    syntax OPERATION = parts:COMPONENTS @tupling => {
        if let [first, second] = parts[..] { cx.add(Pair { first, second }) } else { cx.add(Tuple { parts }) }
    };
    syntax COMPONENTS = first:OPERATION "," second:OPERATION @comma => { List::from_slice(&[first, second]) }
        | most:COMPONENTS "," last:OPERATION @comma => { most.into_iter().chain([last]).collect() };
    syntax FULL_PATTERN = parts:PATTERN_COMPONENTS @tupling => { cx.add(TuplePattern { parts }) };
    syntax PATTERN_COMPONENTS = first:FULL_PATTERN "," second:FULL_PATTERN @comma => { List::from_slice(&[first, second]) }
        | most:PATTERN_COMPONENTS "," last:FULL_PATTERN @comma => { most.into_iter().chain([last]).collect() };
    syntax PRODUCT_TYPE = first:SIMPLE_TYPE "*" rest:[SIMPLE_TYPE "*"]+ => { product(cx, [first].into_iter().chain(rest).collect()) };
}

fn product(program: &mut Program, parts: List<Node>) -> Node {
    if let [first, second] = parts[..] {
        program.add(Product { first, second })
    } else {
        program.add(Row { parts })
    }
}

/// The parts of a tuple or of a pattern for one.
pub fn components(program: &Program, node: Node) -> Option<List<Node>> {
    (program.is::<Pair>(node) || program.is::<Tuple>(node) || program.is::<TuplePattern>(node))
        .then(|| program.children(node))
}

#[cases(TYPE_OF, tuple)]
fn type_of(cx: &mut Checker, node: Node) -> Typing {
    match node {
        Tuple { parts } | TuplePattern { parts } => {
            let types: List<Node> = parts.iter().map(|_| cx.unknown()).collect();
            let whole = product(cx, types.clone());
            cx.anticipate(whole);
            parts
                .into_iter()
                .zip(types)
                .try_for_each(|(part, wanted)| cx.expect(part, wanted).map(drop))
                .and(Ok(whole))
        }
    }
}

#[cases(IS_VALUE, tuple)]
fn is_value(cx: &Program, node: Node) -> bool {
    match node {
        Tuple { parts } => are_values(cx, &parts),
    }
}

#[cases(crate::ml::BLOCK_SHAPE, tuple)]
fn block_shape(cx: &Program, node: Node) -> Option<(i64, usize)> {
    match node {
        Pair { .. } | Tuple { .. } => Some((0, cx.children(node).len())),
    }
}

#[cases(SHAPE, tuple)]
fn shape(cx: &Program, node: Node) -> Shape {
    match node {
        TuplePattern { parts } => {
            Shape::Test(List::from_elem(Head::Tuple, 1), parts.into_iter().map(Some).collect())
        }
    }
}

#[cases(PRINT, tuple)]
fn print(cx: &mut Printer, node: Node, slot: Slot) {
    match node {
        Tuple { parts } => cx.phrase(&OPERAND, slot, &mut |cx| {
            cx.list(["(", ",", ")"], &parts, cx.slot(&APPLICATION))
        }),
        TuplePattern { parts } => cx.phrase(&PATTERN, slot, &mut |cx| {
            cx.list(["(", ",", ")"], &parts, cx.slot(&crate::ml::APPLIED_PATTERN))
        }),
    }
}
