//! The types of pairs.

use crate::pair::{Fst, Pair, Snd};
use crate::prelude::*;
use crate::typed::{Covariant, IS_VALUE, PRODUCT_TYPE, SIMPLE_TYPE, are_values};

layer! {
    /// Pairs and their types, `t * t`.
    language typedpair = typedexpr + pair;

    class Product: Covariant { first: Type, second: Type }

    syntax PRODUCT_TYPE = first:SIMPLE_TYPE "*" second:PRODUCT_TYPE => Product;
}

#[cases(TYPE_OF, typedpair)]
fn type_of(cx: &mut Checker, node: Node) -> Typing {
    match node {
        Pair { first, second } => {
            let product = Product { first: cx.infer(first)?, second: cx.infer(second)? };
            Ok(cx.add(product))
        }
        Fst { pair } => Ok(cx.infer_as(pair, |first, second| Product { first, second })?.first),
        Snd { pair } => Ok(cx.infer_as(pair, |first, second| Product { first, second })?.second),
    }
}

#[cases(IS_VALUE, typedpair)]
fn is_value(cx: &Program, node: Node) -> bool {
    match node {
        Pair { first, second } => are_values(cx, &[first, second]),
    }
}
