//! Structural comparison. `runtime/src/compare.low` does the same on a machine.

use super::{FUNCTION, INTEGER, Sort, Value};
use nanoc_core::deep;
use std::cmp::Ordering;

/// Orders two values. Meeting a function, or two different families, is an error.
pub fn compare(left: &Value, right: &Value) -> Result<Ordering, String> {
    order(left, right, true)
}

/// Whether two values are equal, where different families are simply not.
pub fn alike(left: &Value, right: &Value) -> Result<bool, String> {
    order(left, right, false).map(Ordering::is_eq)
}

fn order(left: &Value, right: &Value, strict: bool) -> Result<Ordering, String> {
    let (kind, other) = (left.kind(), right.kind());
    if *kind == INTEGER && *other == INTEGER {
        return Ok(left.number().cmp(&right.number()));
    } else if kind != other {
        // An integer sets the expectation from either side, as it does once a pass has seen it.
        let (expected, found) = if *other == INTEGER { (other, kind) } else { (kind, other) };
        return match strict && kind.family != other.family {
            true => Err(Sort::Like(expected).mismatch(found)),
            false => Ok(kind.rank().cmp(&other.rank())),
        };
    } else if *kind == FUNCTION {
        return Err("functions cannot be compared".to_owned());
    }
    for index in 0..kind.fields.len() {
        let ordering = deep(|| order(&left.field(index), &right.field(index), strict))?;
        if ordering.is_ne() {
            return Ok(ordering);
        }
    }
    Ok(left.number().cmp(&right.number()).then_with(|| left.bytes().cmp(&right.bytes())))
}
