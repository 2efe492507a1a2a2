//! Integers as wide as a word of the target. A literal is that of the `int64` with the same value,
//! marked so that it has another type, and is lowered with that one.

use crate::atom::lexical::magnitude;
use crate::base::wrap;
use crate::ml::NEGATED;
use crate::prelude::*;
use crate::wide::{self, NATIVE, Wide, WidePattern, is_native};

layer! {
    /// `1n`, and `%nd` in formats.
    language nativeint: minicaml;

    syntax OPERAND = literal:NATIVE => { expression(cx, read(cx, literal)?) };
    syntax PATTERN = literal:NATIVE => { pattern(cx, read(cx, literal)?) }
        | "+" literal:NATIVE => { pattern(cx, read(cx, literal)?) }
        | "-" literal:NATIVE => { pattern(cx, read(cx, literal)?.wrapping_neg()) };
}

fn word_size(program: &Program) -> u32 {
    program.settings.integer_bits.unwrap_or(63) + 1
}

fn read(cx: &Program, literal: Symbol) -> Result<i64, Diagnostic> {
    let value = magnitude(literal.as_str().trim_end_matches('n'), word_size(cx));
    value.map(|it| it as i64).map_err(|problem| Diagnostic::error(problem).at(cx.origin))
}

fn widened(cx: &Program, value: i64) -> Wide {
    Wide { value: wrap(value, word_size(cx)), is_long: true }
}

fn expression(cx: &mut Program, value: i64) -> Node {
    let literal = widened(cx, value);
    let node = cx.add(literal);
    wide::marked(cx, node, true)
}

fn pattern(cx: &mut Program, value: i64) -> Node {
    let literal = expression(cx, value);
    wide::pattern(cx, literal)
}

#[cases(TYPE_OF, nativeint)]
fn type_of(cx: &mut Checker, node: Node) -> Typing {
    match node {
        Wide { .. } | WidePattern { .. } if is_native(cx, node) => Ok(cx.named("nativeint", &[])),
    }
}

#[cases(NEGATED, nativeint)]
fn negated(cx: &mut Program, node: Node) -> Option<Node> {
    match node {
        Wide { value, .. } if is_native(cx, node) => Some(expression(cx, value.wrapping_neg())),
    }
}
