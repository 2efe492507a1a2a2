//! The types of pairs.

use crate::pair::{Fst, Pair, Snd};
use crate::prelude::*;
use crate::typed::{PRODUCT_TYPE, SIMPLE_TYPE};

layer! {
    /// Pairs and their types, `t * t`.
    language typedpair = typedexpr + pair;

    class Product: Type { first: Type, second: Type }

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
