//! Suspensions. At run time one is a block of a function or of its result, and its tag says which.

use crate::base::{LikeOcaml, tags};
use crate::lc::Fun;
use crate::ml::{APPLIED_PATTERN, BLOCK_SHAPE, Composite, IS_VALUE, are_values};
use crate::pattern::{Head, SHAPE, Shape};
use crate::prelude::*;
use crate::unit::UnitPattern;

layer! {
    /// `lazy e`, as an expression and as a pattern.
    language lazy: ml;

    /// Its thunk is `fun () -> e`.
    class Suspension: Expr { thunk: Fun }
    class Forced: Composite { export pattern: Pattern }

    syntax APPLICATION = "lazy" body:OPERAND => {
        let parameter = cx.add(UnitPattern {});
        let thunk = cx.add(Fun { parameter, body });
        cx.add(Suspension { thunk })
    };
    syntax APPLIED_PATTERN = "lazy" pattern:PATTERN => Forced;
}

#[cases(TYPE_OF, lazy)]
fn type_of(cx: &mut Checker, node: Node) -> Typing {
    match node {
        Suspension { thunk: Fun { body: inner, .. } } | Forced { pattern: inner } => {
            let result = cx.unknown();
            let suspension = cx.named("lazy_t", &[result]);
            cx.anticipate(suspension);
            cx.expect(inner, result).and(Ok(suspension))
        }
        Suspension { .. } => fault("a suspension holds no function"),
    }
}

#[cases(SHAPE, lazy)]
fn shape(cx: &Program, node: Node) -> Shape {
    match node {
        Forced { pattern } => Shape::of(Head::Lazy, &[pattern]),
    }
}

#[cases(IS_VALUE, lazy)]
fn is_value(cx: &Program, node: Node) -> bool {
    match node {
        Suspension { thunk: Fun { body, .. } } => are_values(cx, &[body]),
    }
}

#[cases(BLOCK_SHAPE, lazy)]
fn block_shape(cx: &Program, node: Node) -> Option<(i64, usize)> {
    match node {
        Suspension { .. } if cx.fact::<LikeOcaml>().is_some() => Some((tags::LAZY, 1)),
        Suspension { .. } => Some((0, 2)),
    }
}
