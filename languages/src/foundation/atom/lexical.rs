//! The tokens that a regular expression cannot finish reading.

use crate::base::wrap;
use crate::prelude::*;

/// The length of the comment that `rest` starts with. Comments nest, and a string hides their ends.
pub fn comment(rest: &str) -> Result<usize, String> {
    let (mut depth, mut at) = (0, 0);
    loop {
        at += match rest.as_bytes()[at..] {
            [] => return Err("this comment is never closed".to_owned()),
            [b'*', b')', ..] if depth == 1 => return Ok(at + 2),
            [b'(', b'*', ..] | [b'*', b')', ..] => {
                depth += if rest.as_bytes()[at] == b'(' { 1 } else { -1 };
                2
            }
            [b'\'', b'"', b'\'', ..] => 3,
            [b'\'', b'\\', _, b'\'', ..] => 4,
            [b'"', ..] => string(&rest[at..]).ok_or("a string in this comment is never closed")?,
            [b'{', ..] if is_fence(&rest[at + 1..]) => {
                quoted(&rest[at..]).or(Err("a string in this comment is never closed"))?
            }
            [b'{', b'%', ..] => quoted_extension(&rest[at..]).unwrap_or(1),
            _ => 1,
        };
    }
}

/// The length of the `{%name id|...|id}` that `rest` starts with, if it does.
pub(crate) fn quoted_extension(rest: &str) -> Option<usize> {
    let is_in_head = |it: char| it.is_ascii_alphanumeric() || "%_.' \t".contains(it);
    let text = rest[1..].trim_start_matches(is_in_head).strip_prefix('|')?;
    let head = &rest[..rest.len() - text.len() - 1];
    let closer = format!("|{}}}", head.split_whitespace().nth(1).unwrap_or_default());
    Some(head.len() + 1 + text.find(&closer)? + closer.len())
}

/// Whether a quoted string starts, after its brace.
pub fn is_fence(rest: &str) -> bool {
    rest.trim_start_matches(|it: char| it.is_ascii_lowercase() || it == '_').starts_with('|')
}

/// The length of the string `{id|...|id}` that `rest` starts with.
pub fn quoted(rest: &str) -> Result<usize, String> {
    let (fence, text) = rest[1..].split_once('|').unwrap_or_default();
    let length = text.find(&format!("|{fence}}}")).ok_or("this string is never closed")?;
    Ok(length + 2 * (fence.len() + 2))
}

/// The length of the string that `rest` starts with.
pub fn string(rest: &str) -> Option<usize> {
    let mut escaped = true;
    let closes = |byte| {
        let was_escaped = std::mem::replace(&mut escaped, false);
        escaped = !was_escaped && byte == b'\\';
        !was_escaped && byte == b'"'
    };
    Some(rest.bytes().position(closes)? + 1)
}

/// An integer literal as OCaml reads it, if it fits in so many bits.
pub(crate) fn magnitude(text: &str, bits: u32) -> Result<u64, String> {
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
    let fits = |&value: &u64| {
        if radix == 10 { value <= 1 << (bits - 1) } else { value >> 1 < 1 << (bits - 1) }
    };
    u64::from_str_radix(&digits, radix)
        .ok()
        .filter(fits)
        .ok_or_else(|| format!("this integer is too large: integers have at most {bits} bits"))
}

pub fn integer(program: &mut Program, text: &str) -> Result<i64, String> {
    let value = magnitude(text, 63)? as i64;
    if let Some(bits) = program.settings.integer_bits.filter(|&bits| magnitude(text, bits).is_err())
    {
        let message =
            format!("this integer wraps to {}: the target's have {bits} bits", wrap(value, bits));
        program.report(Diagnostic::warning(message).at(program.origin));
    }
    Ok(wrap(value, 63))
}
