//! Suspensions. One is a record of the library that holds a function.

use crate::matching::{Head, SHAPE, Shape};
use crate::ml::{APPLIED_PATTERN, Composite, IS_VALUE, are_values, spelled};
use crate::prelude::*;
use crate::record::{Entry, Record};
use crate::{lc::Fun, unit::UnitPattern};

layer! {
    /// `lazy e`, as an expression and as a pattern.
    partial language lazy: record;

    class Forced: Composite { export pattern: Pattern }

    syntax APPLICATION = "lazy" body:OPERAND => { suspension(cx, body) };
    syntax APPLIED_PATTERN = "lazy" pattern:PATTERN => Forced;
}

fn suspension(cx: &mut Program, body: Node) -> Node {
    let (parameter, pending) = (cx.add(UnitPattern {}), cx.add(Boolean { value: false }));
    let entries =
        [("Stdlib._is_forced", pending), ("Stdlib._thunk", cx.add(Fun { parameter, body }))].map(
            |(text, value)| {
                let field = spelled(cx, "field", text);
                cx.add(Entry { field, value })
            },
        );
    cx.add(Record { base: None, entries: List::from_slice(&entries) })
}

#[cases(TYPE_OF, lazy)]
fn type_of(cx: &mut Checker, node: Node) -> Typing {
    match node {
        Forced { pattern } => {
            let result = cx.unknown();
            let suspension = cx.named("lazy_t", &[result]);
            cx.anticipate(suspension);
            cx.expect(pattern, result).and(Ok(suspension))
        }
    }
}

#[cases(SHAPE, lazy)]
fn shape(cx: &Program, node: Node) -> Shape {
    match node {
        Forced { pattern } => {
            Shape::Test(List::from_elem(Head::Lazy, 1), List::from_elem(Some(pattern), 1))
        }
    }
}

#[cases(IS_VALUE, lazy)]
fn is_value(cx: &Program, node: Node) -> bool {
    match node {
        Record { entries: [_, Entry { field, value: Fun { body, .. } }], .. }
            if is_thunk(cx, field) =>
        {
            are_values(cx, &[body])
        }
    }
}

fn is_thunk(program: &Program, field: Name) -> bool {
    program.text(field) == "_thunk" && crate::module::is_of_library(program, field)
}
