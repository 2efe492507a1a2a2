//! Literals of `int32` and `int64`. A value of either is a block of four parts of 16 bits.

use crate::ml::{Composite, IS_VALUE, NEGATED};
use crate::pattern::{Head, SHAPE, Shape};
use crate::prelude::*;

layer! {
    /// `1l` and `1L`.
    language wide: ml;

    class Wide: Expr { value: i64, is_long: bool }
    class WidePattern: Composite { is_long: bool, parts: [Pattern] }
    class WidePart: Composite { value: i64 }

    token WIDE: Node as "an integer" =
        "([0-9][0-9_]*|0[xX][0-9a-fA-F_]+|0[oO][0-9_]+|0[bB][0-9_]+)[lL]" => read;
    token NATIVE: Symbol as "an integer" =
        "([0-9][0-9_]*|0[xX][0-9a-fA-F_]+|0[oO][0-9_]+|0[bB][0-9_]+)n";
    refuse NATIVE unless nativeint as "these integers belong to layer `nativeint`";
    syntax OPERAND = literal:WIDE => { literal };
    syntax PATTERN = literal:WIDE => { pattern(cx, cx.read(literal)) }
        | "+" literal:WIDE => { pattern(cx, cx.read(literal)) }
        | "-" literal:WIDE => { pattern(cx, cx.read::<Wide>(literal).negated()) };
}

impl Wide {
    fn negated(self) -> Wide {
        Wide {
            value: crate::base::wrap(self.value.wrapping_neg(), if self.is_long { 64 } else { 32 }),
            ..self
        }
    }

    /// The fields of its block. The first has the sign.
    pub fn parts(&self) -> [i64; 4] {
        [
            self.value >> 48,
            self.value >> 32 & 0xffff,
            self.value >> 16 & 0xffff,
            self.value & 0xffff,
        ]
    }
}

fn read(program: &mut Program, text: &str) -> Result<Node, String> {
    let is_long = text.ends_with('L');
    let bits = if is_long { 64 } else { 32 };
    let value = crate::atom::lexical::magnitude(&text[..text.len() - 1], bits)?;
    Ok(program.add(Wide { value: crate::base::wrap(value as i64, bits), is_long }))
}

pub(crate) fn pattern(cx: &mut Program, wide: Wide) -> Node {
    let parts = wide.parts().into_iter().map(|value| cx.add(WidePart { value })).collect();
    cx.add(WidePattern { is_long: wide.is_long, parts })
}

#[cases(TYPE_OF, wide)]
fn type_of(cx: &mut Checker, node: Node) -> Typing {
    match node {
        Wide { is_long, .. } | WidePattern { is_long, .. } => {
            Ok(cx.named(if is_long { "int64" } else { "int32" }, &[]))
        }
        WidePart { .. } => Ok(cx.add(Int {})),
    }
}

#[cases(IS_VALUE, wide)]
fn is_value(cx: &Program, node: Node) -> bool {
    match node {
        Wide { .. } => true,
    }
}

#[cases(SHAPE, wide)]
fn shape(cx: &Program, node: Node) -> Shape {
    match node {
        WidePattern { parts, .. } => Shape::of(Head::Tuple, &parts),
        WidePart { value } => Shape::of(Head::Integer(value), &[]),
    }
}

#[cases(NEGATED, wide)]
fn negated(cx: &mut Program, node: Node) -> Option<Node> {
    match node {
        Wide { value, is_long } => Some(cx.add(Wide { value, is_long }.negated())),
    }
}
