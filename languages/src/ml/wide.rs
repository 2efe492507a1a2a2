//! Literals of `int32` and `int64`. A pattern tests four parts of 16 bits.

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
    syntax PATTERN = literal:WIDE => { pattern(cx, literal) }
        | "+" literal:WIDE => { pattern(cx, literal) }
        | "-" literal:WIDE => {
            let negated = cx.read::<Wide>(literal).negated();
            let negated = cx.add(negated);
            pattern(cx, negated)
        };
}

/// What a literal or a pattern has that is a `nativeint`.
#[derive(Clone, Default, serde::Serialize, serde::Deserialize)]
struct Native {}

readable!(Native);

impl Extension for Native {
    const LAYER: &'static str = "wide";
}

/// Whether a literal or a pattern is a `nativeint`, and not the `int64` with the same value.
#[doc(hidden)]
pub fn is_native(program: &Program, node: Node) -> bool {
    program.extension::<Native>(node).is_some()
}

pub(crate) fn marked(program: &mut Program, node: Node, is_native: bool) -> Node {
    if is_native {
        program.extension_mut::<Native>(node);
    }
    node
}

/// A literal or a pattern, in decimal.
pub(crate) fn text(program: &Program, node: Node) -> String {
    let Wide { value, is_long } = program.get(node).unwrap_or_else(|| {
        let WidePattern { is_long, parts } = program.read(node);
        let values = parts.iter().map(|&it| program.read::<WidePart>(it).value);
        Wide { value: values.fold(0, |sum, part| sum << 16 | part & 0xffff), is_long }
    });
    match (is_native(program, node), is_long) {
        (true, _) => format!("{value}n"),
        (_, true) => format!("{value}L"),
        _ => format!("{value}l"),
    }
}

impl Wide {
    fn negated(self) -> Wide {
        Wide {
            value: crate::base::wrap(self.value.wrapping_neg(), if self.is_long { 64 } else { 32 }),
            ..self
        }
    }

    /// Its four parts of 16 bits. The first has the sign.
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

pub(crate) fn pattern(cx: &mut Program, literal: Node) -> Node {
    let (wide, is_native) = (cx.read::<Wide>(literal), is_native(cx, literal));
    let parts = wide.parts().into_iter().map(|value| cx.add(WidePart { value })).collect();
    let pattern = cx.add(WidePattern { is_long: wide.is_long, parts });
    marked(cx, pattern, is_native)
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
