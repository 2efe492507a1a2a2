//! The tokens that a regular expression cannot finish reading.

use crate::base::wrap;
use crate::prelude::*;

/// The length of the comment that `rest` starts with. Comments nest.
pub fn comment(rest: &str) -> Result<usize, String> {
    let (mut depth, mut at) = (0, 0);
    while let Some(pair) = rest.as_bytes().get(at..at + 2) {
        let change = i32::from(pair == b"(*") - i32::from(pair == b"*)");
        depth += change;
        at += if change == 0 { 1 } else { 2 };
        if depth == 0 {
            return Ok(at);
        }
    }
    Err("this comment is never closed".to_owned())
}

/// An integer literal as OCaml reads it.
pub fn integer(program: &mut Program, text: &str) -> Result<i64, String> {
    let (radix, digits) = match text.get(..2) {
        Some("0x" | "0X") => (16, &text[2..]),
        Some("0o" | "0O") => (8, &text[2..]),
        Some("0b" | "0B") => (2, &text[2..]),
        _ => (10, text),
    };
    let digits = digits.replace('_', "");
    if digits.is_empty() || !digits.chars().all(|digit| digit.is_digit(radix)) {
        return Err("this is not a valid integer".to_owned());
    }
    // A decimal literal may be one past the largest integer, so that the smallest can be written.
    // The other bases may spell out the sign bit.
    let fits = |value: u64, bits: u32| {
        if radix == 10 { value <= 1 << (bits - 1) } else { value < 1 << bits }
    };
    let value = u64::from_str_radix(&digits, radix).ok().filter(|&value| fits(value, 63));
    let value = value.ok_or("this integer is too large: integers have at most 63 bits")?;
    if let Some(bits) = program.settings.integer_bits.filter(|&bits| !fits(value, bits)) {
        let wrapped = wrap(value as i64, bits);
        let message = format!("this integer wraps to {wrapped}: the target's have {bits} bits");
        program.report(Diagnostic::warning(message).at(program.origin));
    }
    Ok(wrap(value as i64, 63))
}
