//! The tokens of OCaml that a regular expression cannot finish reading.

use crate::atom::lexical::{comment, is_fence, string};

pub use crate::atom::lexical::quoted;

/// The length of the attribute that `rest` starts with.
pub fn attribute(rest: &str) -> Result<usize, String> {
    let (mut depth, mut at) = (0, 0);
    loop {
        at += match rest.as_bytes()[at..] {
            [] => return Err("this attribute is never closed".to_owned()),
            [b']', ..] if depth == 1 => return Ok(at + 1),
            [bracket @ (b'[' | b']'), ..] => {
                depth += if bracket == b'[' { 1 } else { -1 };
                1
            }
            [b'\'', _, b'\'', ..] => 3,
            [b'\'', b'\\', _, b'\'', ..] => 4,
            [b'{', ..] if is_fence(&rest[at + 1..]) => quoted(&rest[at..])?,
            [b'"', ..] => {
                string(&rest[at..]).ok_or("a string in this attribute is never closed")?
            }
            [b'(', b'*', ..] => comment(&rest[at..])?,
            _ => 1,
        };
    }
}

/// A path without the spaces around its dots.
pub fn path(_: &mut nanoc_core::Program, text: &str) -> Result<nanoc_core::Symbol, String> {
    Ok(text.split_whitespace().collect::<String>().as_str().into())
}
