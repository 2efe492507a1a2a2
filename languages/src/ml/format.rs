//! Typed format strings. At run time a format is its text, which the library interprets.

use crate::ml::Declarations;
use crate::prelude::*;
use crate::string::Text;

layer! {
    /// A string literal where a format is expected has the type of its directives.
    language format: ml;
}

#[cases(TYPE_OF, format)]
fn type_of(cx: &mut Checker, node: Node) -> Typing {
    match node {
        Text { literal } if is_expected(cx) && !cx.is_in_plain_template() => {
            if !cx.written_in().includes("format") && cx.sources().is_own(cx.span(node)) {
                return Err(
                    cx.error(node, "this string is a format, which belongs to layer `format`")
                );
            }
            let bytes = Text { literal }.bytes();
            format(cx, &mut &bytes[..], None).map_err(|problem| cx.error(node, problem))
        }
    }
}

fn is_expected(cx: &mut Checker) -> bool {
    cx.demanded().and_then(|it| cx.head(it)) == Some(Declarations::predefined_type(cx, "format6"))
}

/// The types that the directives of a format ask for.
struct Demands {
    channel: Node,
    printed: Node,
    arguments: Vec<Node>,
    readers: Vec<Node>,
}

impl Demands {
    fn new(cx: &mut Checker) -> Demands {
        let [channel, printed] = [(); 2].map(|()| cx.unknown());
        Demands { channel, printed, arguments: Vec::new(), readers: Vec::new() }
    }

    fn format6(&self, cx: &mut Checker) -> Node {
        let [scanner, result] = [(); 2].map(|()| cx.unknown());
        let [function, reader] = [(&self.arguments, result), (&self.readers, scanner)]
            .map(|(taken, last)| taken.iter().rfold(last, |to, &from| cx.add(Arrow { from, to })));
        cx.named("format6", &[function, self.channel, self.printed, reader, scanner, result])
    }
}

/// The type of the format that runs to the end of `rest`, or to `%` and `closer` if it is nested.
fn format(cx: &mut Checker, rest: &mut &[u8], closer: Option<u8>) -> Result<Node, String> {
    let mut demands = Demands::new(cx);
    directives(cx, rest, closer, &mut demands)?;
    Ok(demands.format6(cx))
}

fn directives(
    cx: &mut Checker,
    rest: &mut &[u8],
    closer: Option<u8>,
    demands: &mut Demands,
) -> Result<(), String> {
    loop {
        skip(rest, |byte| byte != b'%');
        match (*rest, closer) {
            ([], None) => return Ok(()),
            ([], Some(closer)) => {
                return Err(format!("a nested format lacks its `%{}`", char::from(closer)));
            }
            ([_, next, after @ ..], Some(closer)) if *next == closer => {
                *rest = after;
                return Ok(());
            }
            ([_, after @ ..], _) => *rest = after,
        }
        directive(cx, rest, demands)?;
    }
}

/// Reads what follows a percent sign.
fn directive(cx: &mut Checker, rest: &mut &[u8], demands: &mut Demands) -> Result<(), String> {
    let Demands { channel, printed, .. } = *demands;
    let is_skipped = eat(rest, b"_");
    skip(rest, |byte| b"-+ #0".contains(&byte));
    let stars = usize::from(is_starred(rest)) + usize::from(is_precision_starred(rest));
    let style = *rest
        .split_off_first()
        .ok_or("this format ends within a directive; write `%%` for a percent sign")?;
    let shown = style.escape_ascii();
    if stars > 0 && (is_skipped || b"cC[({".contains(&style)) {
        return Err(format!("this `%{shown}` cannot take a `*`"));
    }
    let mut taken = vec![cx.add(Int {}); stars];
    match style {
        b'l' | b'L' | b'n' if eat(rest, b"diuxXo") => taken.push(match style {
            b'l' => cx.named("int32", &[]),
            b'L' => cx.named("int64", &[]),
            _ if cx.written_in().includes("nativeint") => cx.named("nativeint", &[]),
            _ => return Err("this directive belongs to layer `nativeint`".to_owned()),
        }),
        b'd' | b'i' | b'u' | b'x' | b'X' | b'o' => taken.push(cx.add(Int {})),
        b'n' | b'l' | b'L' | b'N' => taken.push(cx.add(Int {})),
        b's' | b'S' => taken.push(cx.named("string", &[])),
        b'c' | b'C' => taken.push(cx.named("char", &[])),
        b'f' | b'F' | b'e' | b'E' | b'g' | b'G' | b'h' | b'H' => taken.push(cx.named("float", &[])),
        b'b' | b'B' => taken.push(cx.add(Bool {})),
        b'[' => {
            // The first member may be a closing bracket.
            eat(rest, b"^");
            rest.split_off_first();
            skip(rest, |byte| byte != b']');
            rest.split_off_first().ok_or("the set of `%[` is never closed")?;
            taken.push(cx.named("string", &[]));
        }
        b'a' | b't' | b'%' | b'!' | b',' | b'@' if is_skipped => {
            return Err(format!("`%{shown}` reads nothing that `_` could skip"));
        }
        b't' => taken.push(cx.add(Arrow { from: channel, to: printed })),
        b'a' => {
            let value = cx.unknown();
            let to = cx.add(Arrow { from: value, to: printed });
            taken.extend([cx.add(Arrow { from: channel, to }), value]);
        }
        b'r' => {
            let value = cx.unknown();
            demands.readers.push(cx.add(Arrow { from: channel, to: value }));
            taken.push(value);
        }
        b'{' => taken.push(deep(|| format(cx, rest, Some(b'}')))?),
        b'(' => return deep(|| substitution(cx, rest, is_skipped, demands)),
        b'%' | b'!' | b',' | b'@' => {}
        _ => return Err(format!("`%{shown}` is not a directive; write `%%` for a percent sign")),
    }
    demands.arguments.extend(taken.into_iter().filter(|_| !is_skipped));
    Ok(())
}

/// `%(...%)` takes a format of the type between its brackets, and then what that format takes.
fn substitution(
    cx: &mut Checker,
    rest: &mut &[u8],
    is_skipped: bool,
    demands: &mut Demands,
) -> Result<(), String> {
    let mut inner = Demands::new(cx);
    directives(cx, rest, Some(b')'), &mut inner)?;
    demands.arguments.extend((!is_skipped).then(|| inner.format6(cx)));
    // Only its text is used, so the given format may have been written for another channel.
    let pairs = [(inner.channel, demands.channel), (inner.printed, demands.printed)];
    demands.arguments.extend(inner.arguments.into_iter().map(|it| cx.substituted(it, &pairs)));
    demands.readers.extend(inner.readers.into_iter().map(|it| cx.substituted(it, &pairs)));
    Ok(())
}

/// Passes a width or a precision, and says whether an argument gives it.
fn is_starred(rest: &mut &[u8]) -> bool {
    eat(rest, b"*") || {
        skip(rest, |byte| byte.is_ascii_digit());
        false
    }
}

/// The same for a point and what follows it, which may be a number with a sign.
fn is_precision_starred(rest: &mut &[u8]) -> bool {
    if !eat(rest, b".") {
        return false;
    }
    if eat(rest, b"-+") {
        skip(rest, |byte| byte.is_ascii_digit());
        return false;
    }
    is_starred(rest)
}

/// Passes the first byte if it is one of `bytes`.
fn eat(rest: &mut &[u8], bytes: &[u8]) -> bool {
    rest.first().is_some_and(|it| bytes.contains(it)) && rest.split_off_first().is_some()
}

fn skip(rest: &mut &[u8], test: impl Fn(u8) -> bool) {
    *rest = &rest[rest.iter().take_while(|&&byte| test(byte)).count()..];
}
