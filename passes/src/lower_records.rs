//! `{ x = 1; y = r.y }` becomes `%block(0, 1, %field(r, 1))`.

use crate::build::{block, define, field, integer, perform, right_to_left, variable};
use nanoc_languages::datatype::Declaration;
use nanoc_languages::ml::Part;
use nanoc_languages::prelude::*;
use nanoc_languages::record::{FieldInfo, Fields, Labels, Record, Select, Update, in_order};

/// Makes records blocks.
#[translator(record -> let + primitive, after = "compile-matches")]
fn lower_records(cx: &mut Rewriter, node: Node) -> Node {
    match node {
        Record { base, entries } => {
            let ((all, given), old) = (in_order(cx, &entries), cx.fresh("record"));
            let value = |(index, given): (usize, Option<Node>)| {
                given.unwrap_or_else(|| {
                    let old = variable(cx, old);
                    field(cx, old, index, all[index].1)
                })
            };
            let values: List<Node> = given.into_iter().enumerate().map(value).collect();
            let new = right_to_left(cx, &values, |cx, values| {
                block(cx, 0, values, all.iter().any(|it| it.1))
            });
            base.map_or(new, |base| define(cx, old, base, new))
        }
        Select { record, field: name } => {
            let FieldInfo { index, all, .. } = Fields::get(cx, name).clone();
            field(cx, record, index, all[index].1)
        }
        Update { record, field: name, value } => {
            let index = Fields::get(cx, name).index as i64;
            let operands = [record, integer(cx, index), value];
            right_to_left(cx, &operands, |cx, operands| perform(cx, "set_field", operands))
        }
        Declaration { representation: Some(Labels { .. }), parameters, name, manifest } => {
            cx.add(Declaration { parameters, name, manifest, representation: None })
        }
        Part {} => node,
    }
}
