//! Typed format strings. At run time a format is its text, which `Printf` interprets.

use crate::ml::{Declarations, Named};
use crate::prelude::*;
use crate::string::Text;

layer! {
    /// A string literal where a format is expected has the type of its directives.
    partial language format: ml;
}

#[cases(TYPE_OF, format)]
fn type_of(cx: &mut Checker, node: Node) -> Typing {
    match node {
        Text { literal } => match cx.expected().and_then(|it| cx.get(it)) {
            Some(Named { name, .. }) if name == Declarations::predefined(cx, "type format6") => {
                format(cx, &Text { literal }.bytes()).map_err(|problem| cx.error(node, problem))
            }
            _ => next!(),
        },
    }
}

fn format(cx: &mut Checker, mut rest: &[u8]) -> Result<Node, String> {
    let [channel, printed, reader, result] = [(); 4].map(|()| cx.unknown());
    let (int, mut arguments) = (cx.add(Int {}), Vec::new());
    while let Some(percent) = rest.iter().position(|&byte| byte == b'%') {
        rest = &rest[percent + 1..];
        let before = rest.starts_with(b"_").then_some(arguments.len());
        let modifiers = rest.iter().take_while(|byte| b"_-+ #.*0123456789".contains(byte)).count();
        arguments.extend(rest[..modifiers].iter().filter(|&&byte| byte == b'*').map(|_| int));
        rest = &rest[modifiers..];
        match *rest {
            [size @ (b'l' | b'L'), b'd' | b'i' | b'u' | b'x' | b'X' | b'o', ..] => {
                arguments.push(cx.named(if size == b'L' { "int64" } else { "int32" }, &[]));
                rest = &rest[1..];
            }
            [b'[', ..] => {
                let first = if rest.starts_with(b"[^") { 3 } else { 2 };
                let end = rest
                    .iter()
                    .skip(first)
                    .position(|&byte| byte == b']')
                    .ok_or("the set of `%[` is never closed")?;
                arguments.push(cx.named("string", &[]));
                rest = &rest[first + end..];
            }
            [b'd' | b'i' | b'u' | b'x' | b'X' | b'o' | b'n' | b'l' | b'L' | b'N', ..] => {
                arguments.push(int)
            }
            [b's' | b'S', ..] => arguments.push(cx.named("string", &[])),
            [b'c' | b'C', ..] => arguments.push(cx.named("char", &[])),
            [b'f' | b'F' | b'e' | b'E' | b'g' | b'G' | b'h' | b'H', ..] => {
                arguments.push(cx.named("float", &[]))
            }
            [b'b' | b'B', ..] => arguments.push(cx.add(Bool {})),
            [b't', ..] => arguments.push(cx.add(Arrow { from: channel, to: printed })),
            [b'a', ..] => {
                let value = cx.unknown();
                let to = cx.add(Arrow { from: value, to: printed });
                arguments.extend([cx.add(Arrow { from: channel, to }), value]);
            }
            [b'%' | b'!' | b',' | b'@', ..] => {}
            [other @ (b'(' | b'{' | b'r'), ..] => {
                return Err(format!("the directive `%{}` is not supported", char::from(other)));
            }
            [other, ..] => {
                return Err(format!(
                    "`%{}` is not a directive; write `%%` for a percent sign",
                    other.escape_ascii()
                ));
            }
            [] => {
                return Err(
                    "this format ends within a directive; write `%%` for a percent sign".to_owned()
                );
            }
        }
        rest = &rest[1..];
        arguments.truncate(before.unwrap_or(usize::MAX));
    }
    let function = arguments.into_iter().rfold(result, |to, from| cx.add(Arrow { from, to }));
    Ok(cx.named("format6", &[function, channel, printed, reader, reader, result]))
}
