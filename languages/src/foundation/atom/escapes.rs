//! OCaml's escapes, which characters and strings share.

/// The bytes between the quotes of a literal.
pub(crate) fn unescape(literal: &str) -> Result<Vec<u8>, String> {
    if let Some((fence, text)) = literal.strip_prefix('{').and_then(|it| it.split_once('|')) {
        return Ok(text.as_bytes()[..text.len() - fence.len() - 2].to_vec());
    }
    let (mut bytes, mut rest) = (Vec::new(), &literal.as_bytes()[1..]);
    let code = |digits: &[u8], radix| {
        let digits = str::from_utf8(digits).ok().filter(|it| !it.starts_with('+'));
        let code = digits.and_then(|digits| u8::from_str_radix(digits, radix).ok());
        code.ok_or("a numeric escape is `\\000` to `\\255`, or `\\x00` to `\\xff`")
    };
    loop {
        let (byte, length) = match *rest {
            [] | [b'\\'] => return Err("this string is never closed".to_owned()),
            [last] if last == literal.as_bytes()[0] => return Ok(bytes),
            [b'\\', b'\r', b'\n', ..] | [b'\\', b'\n', ..] => {
                let next_line = rest.iter().position(|&byte| byte == b'\n').unwrap_or(0) + 1;
                let indent = rest[next_line..].iter().take_while(|byte| b" \t".contains(byte));
                rest = &rest[next_line + indent.count()..];
                continue;
            }
            [b'\\', b'n', ..] => (b'\n', 2),
            [b'\\', b't', ..] => (b'\t', 2),
            [b'\\', b'r', ..] => (b'\r', 2),
            [b'\\', b'b', ..] => (8, 2),
            [b'\\', same @ (b'\\' | b'"' | b'\'' | b' '), ..] => (same, 2),
            [b'\\', b'x', high, low, ..] => (code(&[high, low], 16)?, 4),
            [b'\\', a @ b'0'..=b'9', b, c, ..] => (code(&[a, b, c], 10)?, 4),
            [b'\\', b'o', a, b, c, ..] => (code(&[a, b, c], 8)?, 5),
            [b'\\', b'u', b'{', ref tail @ ..] => {
                let digits =
                    tail.split(|&byte| byte == b'}').next().and_then(|it| str::from_utf8(it).ok());
                let digits = digits.filter(|it| it.len() < tail.len()).unwrap_or_default();
                let character = u32::from_str_radix(digits, 16).ok().and_then(char::from_u32);
                bytes.extend(
                    character
                        .ok_or("this `\\u{...}` is not a Unicode character")?
                        .to_string()
                        .bytes(),
                );
                rest = &tail[digits.len() + 1..];
                continue;
            }
            // OCaml keeps the backslash of an unknown escape.
            [b'\\', _, _, _, ..] | [b'\\', _, b'"'] => (b'\\', 1),
            [b'\\', ..] => return Err("unknown escape; write `\\\\` for a backslash".to_owned()),
            [byte, ..] => (byte, 1),
        };
        bytes.push(byte);
        rest = &rest[length..];
    }
}
