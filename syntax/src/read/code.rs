//! Finding the end of code in another language, in which strings and comments may hold brackets.

use super::{Dialect, Problem};

fn unclosed(start: usize, opening: usize, what: &str) -> Problem {
    Problem::new(start..start + opening, format!("this {what} is never closed"))
}

/// The end of the comment that starts at `start`, if one does.
pub(crate) fn comment(text: &str, start: usize, is_ml: bool) -> Result<Option<usize>, Problem> {
    let rest = &text.as_bytes()[start..];
    let length = match rest {
        [b'/', b'/', ..] if !is_ml => {
            Some(rest.iter().position(|&it| it == b'\n').unwrap_or(rest.len()))
        }
        [b'/', b'*', ..] if !is_ml => text[start + 2..].find("*/").map(|inner| inner + 4),
        [b'(', b'*', ..] if is_ml => {
            let (mut depth, mut at) = (1, 2);
            while depth > 0 && at < rest.len() {
                (depth, at) = match rest[at..] {
                    [b'(', b'*', ..] => (depth + 1, at + 2),
                    [b'*', b')', ..] => (depth - 1, at + 2),
                    _ => (depth, at + 1),
                };
            }
            (depth == 0).then_some(at)
        }
        _ => return Ok(None),
    };
    length.map(|it| Some(start + it)).ok_or_else(|| unclosed(start, 2, "comment"))
}

/// The end of what starts at `start` and goes to the next such quote.
pub(super) fn quoted(text: &str, start: usize) -> Option<usize> {
    let (bytes, mut at) = (text.as_bytes(), start + 1);
    while *bytes.get(at)? != bytes[start] {
        at += if bytes[at] == b'\\' { 2 } else { 1 };
    }
    Some(at + 1)
}

/// The end of the comment, string or character that starts at the byte `start`, if one does.
pub(crate) fn opaque(text: &str, start: usize, dialect: Dialect) -> Result<Option<usize>, Problem> {
    let bytes = text.as_bytes();
    let run = |wanted: fn(&u8) -> bool| {
        bytes[start + 1..].iter().take(256).take_while(|it| wanted(it)).count()
    };
    let until = |opening: usize, closing: String| {
        let inner = text[start + opening..]
            .find(&closing)
            .ok_or_else(|| unclosed(start, opening, "string"))?;
        Ok(Some(start + opening + inner + closing.len()))
    };
    match (bytes[start], dialect) {
        (b'"', _) => quoted(text, start).map(Some).ok_or_else(|| unclosed(start, 1, "string")),
        // A lone quote is a lifetime, a type variable or a prime.
        (b'\'', Dialect::Yacc | Dialect::OcamlYacc) => {
            let first = text[start + 1..].chars().next().unwrap_or_default();
            let after = start + 1 + first.len_utf8();
            let mut closings = if first == '\\' { after + 1..after + 10 } else { after..after + 1 };
            Ok(closings.find(|&it| bytes.get(it) == Some(&b'\'')).map(|it| it + 1))
        }
        (b'r', Dialect::Yacc)
            if !text[..start].ends_with(|it: char| it != 'b' && it.is_alphanumeric()) =>
        {
            let hashes = run(|&it| it == b'#');
            let is_raw = bytes.get(start + 1 + hashes) == Some(&b'"');
            if is_raw { until(hashes + 2, format!("\"{}", "#".repeat(hashes))) } else { Ok(None) }
        }
        (b'{', Dialect::OcamlYacc) => {
            let end = start + 1 + run(u8::is_ascii_lowercase);
            let is_quoted = bytes.get(end) == Some(&b'|');
            if is_quoted {
                until(end + 1 - start, format!("|{}}}", &text[start + 1..end]))
            } else {
                Ok(None)
            }
        }
        (b'/' | b'(', _) => comment(text, start, dialect != Dialect::Yacc),
        _ => Ok(None),
    }
}

/// The position of the first byte outside strings and comments at which `stops` holds.
pub(super) fn find(
    text: &str,
    mut at: usize,
    dialect: Dialect,
    mut stops: impl FnMut(&[u8]) -> bool,
) -> Result<Option<usize>, Problem> {
    while at < text.len() {
        at = match opaque(text, at, dialect)? {
            Some(end) => end,
            None if stops(&text.as_bytes()[at..]) => return Ok(Some(at)),
            None => at + 1,
        };
    }
    Ok(None)
}

/// The end of the code in the brackets that open at `start`.
pub(super) fn bracketed(text: &str, start: usize, dialect: Dialect) -> Result<usize, Problem> {
    let opening = text.as_bytes()[start];
    let (closing, mut depth) = (if opening == b'(' { b')' } else { b'}' }, 1);
    let closes = |rest: &[u8]| {
        depth += i32::from(rest[0] == opening) - i32::from(rest[0] == closing);
        depth == 0
    };
    let end = find(text, start + 1, dialect, closes)?;
    end.map(|it| it + 1).ok_or_else(|| unclosed(start, 1, &format!("`{}`", char::from(opening))))
}
