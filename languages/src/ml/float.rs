//! Floating-point literals.

use crate::ml::{IS_VALUE, NEGATED};
use crate::pattern::{Head, LITERAL, SHAPE, Shape};
use crate::prelude::*;

layer! {
    /// Floating-point literals, decimal and hexadecimal.
    language float: ml;

    class Float: Expr { bits: i64 }

    token FLOAT: i64 as "a float" =
        "[0-9][0-9_]*(\\.[0-9_]*([eE][+-]?[0-9][0-9_]*)?|[eE][+-]?[0-9][0-9_]*)\
         |0[xX][0-9a-fA-F_]+(\\.[0-9a-fA-F_]*([pP][+-]?[0-9][0-9_]*)?|[pP][+-]?[0-9][0-9_]*)"
        => read, write;
    syntax OPERAND = bits:FLOAT => Float;
    syntax LITERAL = bits:FLOAT => Float
        | "+" bits:FLOAT => Float
        | "-" bits:FLOAT => { cx.add(Float { bits: bits ^ SIGN }) };
}

const SIGN: i64 = i64::MIN;

/// The shortest decimal text that reads back as these bits.
pub fn decimal(bits: i64) -> String {
    format!("{:?}", f64::from_bits(bits as u64)).replace("inf", "1e999")
}

fn write(bits: i64) -> String {
    if bits < 0 { format!("({})", decimal(bits)) } else { decimal(bits) }
}

pub(crate) fn read(_: &mut Program, literal: &str) -> Result<i64, String> {
    let text = literal.replace('_', "").to_lowercase();
    let value = text.strip_prefix("0x").map_or_else(|| text.parse().ok(), hexadecimal);
    value.map(|it| it.to_bits() as i64).ok_or_else(|| "this is not a valid float".to_owned())
}

fn hexadecimal(text: &str) -> Option<f64> {
    let (digits, exponent) = text.split_once('p').unwrap_or((text, "0"));
    let (whole, fraction) = digits.split_once('.').unwrap_or((digits, ""));
    let (mut mantissa, mut exponent) =
        (0u64, exponent.parse::<f64>().ok()?.clamp(-1e12, 1e12) as i64 - 4 * fraction.len() as i64);
    for digit in
        whole.chars().chain(fraction.chars()).filter_map(|it| it.to_digit(16)).map(u64::from)
    {
        // Digits that no longer fit still decide the rounding.
        (mantissa, exponent) = if mantissa >> 60 == 0 {
            (mantissa << 4 | digit, exponent)
        } else {
            (mantissa | u64::from(digit != 0), exponent + 4)
        };
    }
    let exponent = exponent.clamp(-2000, 2000) as i32;
    Some(mantissa as f64 * 2f64.powi(exponent / 2) * 2f64.powi(exponent - exponent / 2))
}

#[cases(TYPE_OF, float)]
fn type_of(cx: &mut Checker, node: Node) -> Typing {
    match node {
        Float { .. } => Ok(cx.named("float", &[])),
    }
}

#[cases(IS_VALUE, float)]
fn is_value(cx: &Program, node: Node) -> bool {
    match node {
        Float { .. } => true,
    }
}

#[cases(NEGATED, float)]
fn negated(cx: &mut Program, node: Node) -> Option<Node> {
    match node {
        Float { bits } => Some(cx.add(Float { bits: bits ^ SIGN })),
    }
}

#[cases(SHAPE, float)]
fn shape(cx: &Program, node: Node) -> Shape {
    match node {
        Float { bits } => Shape::of(Head::Float(if bits == SIGN { 0 } else { bits }), &[]),
    }
}
