//! `lazy e` becomes `%mutable_block(0, false, fun () -> e)`. Its pattern has gone with the matches.

use crate::ml::build::block;
use nanoc_languages::prelude::*;
use nanoc_languages::{lazy::Suspension, ml::Part};

/// Makes suspensions blocks.
#[translator(lazy -> primitive, after = "compile-matches")]
fn drop_lazy(cx: &mut Rewriter, node: Node) -> Node {
    match node {
        Suspension { thunk } => {
            let is_forced = cx.add(Boolean { value: false });
            block(cx, 0, &[is_forced, thunk], true)
        }
        Part {} => node,
    }
}
