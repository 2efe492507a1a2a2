//! `None` becomes `0`, and `Some x` becomes `%block(0, x)`.

use crate::ml::build::{constructed, right_to_left};
use crate::ml::lower_records::record;
use nanoc_languages::lc::Apply;
use nanoc_languages::ml::Part;
use nanoc_languages::prelude::*;
use nanoc_languages::record::Record;
use nanoc_languages::variant::{Constructor, Constructors, spread};

/// Makes constructors integers and tagged blocks.
#[translator(variant -> let + primitive + string, after = "compile-matches")]
fn lower_variants(cx: &mut Rewriter, node: Node) -> Node {
    match node {
        Constructor { name } => constructed(cx, name, &[]),
        Apply { function: Constructor { name }, argument: own @ Record { .. } }
            if Constructors::get(cx, name).is_transparent =>
        {
            record(cx, own, Some(name))
        }
        Apply { function: Constructor { name }, argument } => {
            let arguments = spread(cx, Constructors::get(cx, name).arity, Some(argument));
            right_to_left(cx, &arguments, |cx, arguments| constructed(cx, name, arguments))
        }
        Part {} => node,
    }
}
