//! The types of tuples. That of two parts is the `Product` of the layer `typedpair`.

use crate::pair::Pair;
use crate::prelude::*;
use crate::tuple::{Tuple, TuplePattern};
use crate::typed::{
    APPROXIMATE, Covariant, IS_VALUE, PRODUCT_TYPE, SIMPLE_TYPE, WIDEN, are_values,
};
use crate::typedpair::Product;

layer! {
    /// Tuples and their types, `a * b * c`.
    language typedtuple = typedpair + tuple;

    /// Any number of types: a tuple of three or more, or the parts of a declaration.
    class Row: Covariant { parts: [Type] }

    withdraw syntax Product;
    syntax PRODUCT_TYPE = first:SIMPLE_TYPE "*" rest:[SIMPLE_TYPE "*"]+ => {
        product(cx, [first].into_iter().chain(rest).collect())
    };
}

pub(crate) fn product(program: &mut Program, parts: List<Node>) -> Node {
    match parts[..] {
        [first, second] => program.add(Product { first, second }),
        _ => program.add(Row { parts }),
    }
}

#[cases(TYPE_OF, typedtuple)]
fn type_of(cx: &mut Checker, node: Node) -> Typing {
    match node {
        Pair { .. } | Tuple { .. } | TuplePattern { .. } => {
            let parts = cx.children(node);
            if cx.demanded().is_none() {
                let types = parts.into_iter().map(|it| cx.infer(it)).collect::<Result<_, _>>()?;
                return Ok(product(cx, types));
            }
            let types: List<Node> = parts.iter().map(|_| cx.unknown()).collect();
            let whole = product(cx, types.clone());
            cx.anticipate(whole);
            for (part, wanted) in parts.into_iter().zip(types) {
                cx.expect(part, wanted)?;
            }
            Ok(whole)
        }
    }
}

#[cases(APPROXIMATE, typedtuple)]
fn approximate(cx: &mut Checker, node: Node) -> Typing {
    match node {
        Pair { .. } | Tuple { .. } => {
            let parts = cx.children(node).into_iter().map(|part| cx.approximate(part));
            parts.collect::<Result<_, _>>().map(|types| product(cx, types))
        }
    }
}

#[cases(WIDEN, typedtuple)]
fn widen(cx: &mut Checker, node: Node, known: Node) -> Node {
    match node {
        TuplePattern { parts } => {
            let whole = cx.find(known);
            let pairs = parts.into_iter().zip(cx.children(whole));
            let types = pairs.map(|(part, known)| cx.widen(part, known)).collect();
            product(cx, types)
        }
    }
}

#[cases(IS_VALUE, typedtuple)]
fn is_value(cx: &Program, node: Node) -> bool {
    match node {
        Tuple { parts } => are_values(cx, &parts),
    }
}

#[cases(PRINT, typedtuple)]
fn print(cx: &mut Printer, node: Node, slot: Slot) {
    match node {
        Product { .. } | Row { .. } => cx.phrase(&PRODUCT_TYPE, slot, &mut |cx| {
            for (index, part) in cx.children(node).into_iter().enumerate() {
                if index > 0 {
                    cx.token("*");
                }
                cx.print(part, cx.slot(&SIMPLE_TYPE));
            }
        }),
    }
}
