//! An unboxed constructor or record makes no block, so it cannot store what is still being defined.

use super::representation::is_unboxed;
use crate::lc::Apply;
use crate::prelude::*;
use crate::record::{Entry, Record, is_flat};
use crate::recursive_value::UNWRAPPED;
use crate::variant::Constructor;

layer! {
    /// `[@@unboxed]` types on the right of `let rec`.
    language unboxed-recursion = attribute + recursive-value;
}

#[cases(UNWRAPPED, unboxed-recursion)]
fn unwrapped(cx: &mut Checker, node: Node) -> Option<Node> {
    match node {
        Apply { function: Constructor { name }, argument } => {
            let is_its_argument = belongs_to_unboxed(cx, name);
            let owner = cx.type_found(argument).and_then(|it| cx.inline_record(it));
            let field =
                cx.get::<Record>(argument).filter(|it| owner.is_some() && it.base.is_none());
            let inner = field.map_or(argument, |it| cx.read::<Entry>(it.entries[0]).value);
            is_its_argument.then_some(inner)
        }
        Record { base: None, entries: [entry @ Entry { field, value }] } => {
            (belongs_to_unboxed(cx, field) && !is_flat(cx, &[entry])).then_some(value)
        }
    }
}

fn belongs_to_unboxed(cx: &mut Checker, member: Name) -> bool {
    let owner = cx.owner(member);
    cx.head(owner).is_some_and(|it| is_unboxed(cx, it))
}
