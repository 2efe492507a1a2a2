//! `{ x = 1; y = r.y }` becomes `%block(0, 1, %field(r, 1))`. A record of floats is a flat array.

use crate::ml::build::{
    block, block_start, define, integer, named_from_the_right, perform, record_field,
    right_to_left, variable,
};
use nanoc_languages::lc::Apply;
use nanoc_languages::ml::Part;
use nanoc_languages::pattern::Storage;
use nanoc_languages::prelude::*;
use nanoc_languages::record::{Fields, Record, Select, Update, in_order};
use nanoc_languages::variant::{Constructor, Constructors};

/// Makes records blocks.
#[translator(record -> let + primitive, after = "compile-matches")]
fn lower_records(cx: &mut Rewriter, node: Node) -> Node {
    match node {
        Record { .. } => record(cx, node, None),
        Apply { function: Constructor { name }, argument: own @ Record { .. } }
            if Constructors::get(cx, name).is_transparent =>
        {
            record(cx, own, Some(name))
        }
        Select { record, field } => record_field(cx, record, field),
        Update { record, field: name, value } => {
            let (index, is_flat) =
                (Fields::get(cx, name).position(), Fields::get(cx, name).is_flat);
            let (operands, primitive) = (
                [record, integer(cx, index as i64), value],
                if is_flat { "floats_set" } else { "set_field" },
            );
            right_to_left(cx, &operands, |cx, operands| perform(cx, primitive, operands))
        }
        Part {} => node,
    }
}

/// A [`Record`], perhaps as the value of a transparent constructor.
pub fn record(cx: &mut Program, node: Node, constructor: Option<Name>) -> Node {
    let Record { base, entries } = cx.read(node);
    let ((all, given), old) = (in_order(cx, &entries), cx.fresh("record"));
    let value = |(index, given): (usize, Option<Node>)| {
        given.unwrap_or_else(|| {
            let old = variable(cx, old);
            record_field(cx, old, all[index].0)
        })
    };
    let values: List<Node> = given.into_iter().enumerate().map(value).collect();
    let new = match Fields::get(cx, all[0].0).storage {
        Storage::Flat => named_from_the_right(cx, &values, floats),
        Storage::Unboxed => values[0],
        _ => right_to_left(cx, &values, |cx, values| {
            let (tag, head) = constructor.map(|it| block_start(cx, it)).unwrap_or_default();
            block(cx, tag, &[&head, values].concat(), all.iter().any(|it| it.1))
        }),
    };
    base.map_or(new, |base| define(cx, old, base, new))
}

fn floats(cx: &mut Program, values: &[Node]) -> Node {
    let (name, size) = (cx.fresh("record"), integer(cx, values.len() as i64));
    let (blank, mut body) = (perform(cx, "allocate_floats", &[size]), variable(cx, name));
    for (index, &value) in values.iter().enumerate().rev() {
        let (ignored, operands) =
            (cx.fresh("_"), [variable(cx, name), integer(cx, index as i64), value]);
        let filling = perform(cx, "floats_set", &operands);
        body = define(cx, ignored, filling, body);
    }
    define(cx, name, blank, body)
}
