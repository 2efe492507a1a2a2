//! Patterns for the lists of the layer `list`.

use crate::expr::FULL_PATTERN;
use crate::list::{CONS, NIL};
use crate::pattern::{Composite, Constructors, SHAPE, Shape};
use crate::prelude::*;
use nanoc_core::{RESOLVE, Resolver};

layer! {
    /// `[]`, `[a; b]` and `a :: b` as patterns.
    language listmatching = list + matching;

    class NilPattern: Composite {}
    class ConsPattern: Composite { export head: Pattern, export tail: Pattern }

    syntax PATTERN = "[" "]" => NilPattern
        | "[" elements:[FULL_PATTERN ";"]+ "]" => {
            let end = cx.add(NilPattern {});
            elements.into_iter().rfold(end, |tail, head| cx.add(ConsPattern { head, tail }))
        };
    syntax FULL_PATTERN = head:FULL_PATTERN "::" tail:FULL_PATTERN @cons => ConsPattern;
}

#[cases(RESOLVE, listmatching)]
fn resolve(cx: &mut Resolver, node: Node) {
    match node {
        NilPattern {} | ConsPattern { .. } => {
            Constructors::declare_kinds(cx, &[(&NIL, "[]"), (&CONS, "::")]);
            next!()
        }
    }
}

#[cases(SHAPE, listmatching)]
fn shape(cx: &Program, node: Node) -> Shape {
    match node {
        NilPattern {} => Shape::of_kind(cx, &NIL, &[]),
        ConsPattern { head, tail } => Shape::of_kind(cx, &CONS, &[head, tail]),
    }
}
