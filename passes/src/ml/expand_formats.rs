//! `Printf.printf "%d of %s"` becomes `fun a b -> __printf (__cons (__plain_int a) (__cons " of " ...))`, so
//! that no format is read at run time. A format with a rarer directive is left to the library.

use crate::ml::build::{apply, call, integer, text, variable};
use nanoc_languages::lc::{Apply, Fun};
use nanoc_languages::ml::Declarations;
use nanoc_languages::prelude::*;
use nanoc_languages::{character::Character, module, string::Text};

/// Each with the number of its arguments before the format.
const PRINTERS: [(&str, usize); 5] =
    [("printf", 0), ("eprintf", 0), ("sprintf", 0), ("fprintf", 1), ("bprintf", 1)];

enum Piece<'a> {
    Literal(&'a [u8]),
    Flush,
    /// The function of the library that converts the argument, and the directive unless it is bare.
    Converted(&'static str, Option<Directive<'a>>),
}

struct Directive<'a> {
    flags: &'a [u8],
    /// The width and the precision, or -1.
    sizes: [i64; 2],
    style: u8,
}

/// Compiles the common formats of `Printf`.
#[translator(format, level = 2, after = "flatten-modules", before = "lower-labels")]
fn expand_formats(cx: &mut Rewriter, node: Node) -> Node {
    match node {
        Apply { function, argument: Text { literal } } => {
            expanded(cx, function, &Text { literal }.bytes()).unwrap_or(node)
        }
    }
}

fn expanded(cx: &mut Program, function: Node, format: &[u8]) -> Option<Node> {
    let (head, target) = cx
        .get(function)
        .map_or((function, None), |Apply { function, argument }| (function, Some(argument)));
    let Variable { name } = cx.get(head)?;
    let is_printer =
        PRINTERS.contains(&(cx.text(name), target.iter().count())) && is_of_printf(cx, name);
    // A route that keeps modules has not linked the library's side of this yet.
    Declarations::find(cx, "__nil")?;
    let pieces =
        pieces(format).filter(|_| is_printer && target.is_none_or(|it| cx.is::<Variable>(it)))?;
    let (mut list, mut parameters) = (call(cx, "__nil", &[]), Vec::new());
    for piece in pieces.into_iter().rev() {
        let string = match piece {
            Piece::Literal(bytes) => text(cx, bytes),
            Piece::Flush => call(cx, "__flush_mark", &[]),
            Piece::Converted(converter, directive) => {
                parameters.push(cx.fresh("x"));
                let directive =
                    directive.map(|Directive { flags, sizes: [width, precision], style }| {
                        let parts = [
                            text(cx, flags),
                            integer(cx, width),
                            integer(cx, precision),
                            cx.add(Character { code: style.into() }),
                        ];
                        call(cx, "__directive", &parts)
                    });
                let (converter, value) = (
                    call(cx, converter, directive.as_slice()),
                    variable(cx, parameters[parameters.len() - 1]),
                );
                apply(cx, converter, &[value])
            }
        };
        list = call(cx, "__cons", &[string, list]);
    }
    let printing =
        call(cx, &format!("__{}", cx.text(name)), &[target.as_slice(), &[list]].concat());
    Some(parameters.into_iter().fold(printing, |body, name| {
        let parameter = cx.add(Bind { name });
        cx.add(Fun { parameter, body })
    }))
}

/// `Format` has functions of the same names.
fn is_of_printf(cx: &Program, name: Name) -> bool {
    let place = || cx.sources().position(cx.name_span(name));
    module::is_of_library(cx, name) && place().is_some_and(|it| it.file.ends_with("/printf.ml"))
}

fn take<'a>(rest: &mut &'a [u8], wanted: impl Fn(&u8) -> bool) -> &'a [u8] {
    rest.split_off(..rest.iter().take_while(|it| wanted(it)).count()).unwrap_or_default()
}

fn number(rest: &mut &[u8]) -> Option<i64> {
    std::str::from_utf8(take(rest, u8::is_ascii_digit)).ok()?.parse::<u16>().ok().map(i64::from)
}

fn pieces(format: &[u8]) -> Option<Vec<Piece<'_>>> {
    let (mut rest, mut pieces) = (format, Vec::new());
    loop {
        pieces.extend(
            Some(take(&mut rest, |&it| it != b'%')).filter(|it| !it.is_empty()).map(Piece::Literal),
        );
        if rest.split_off_first().is_none() {
            return Some(pieces);
        }
        let (length, flags) = (rest.len(), take(&mut rest, |it| b"-+ #0".contains(it)));
        let width = if rest.first()?.is_ascii_digit() { number(&mut rest)? } else { -1 };
        let precision = if rest.starts_with(b".") {
            rest.split_off_first().and(number(&mut rest))?
        } else {
            -1
        };
        let (is_bare, &style) = (rest.len() == length, rest.split_off_first()?);
        let converted = |converter| {
            Piece::Converted(converter, Some(Directive { flags, sizes: [width, precision], style }))
        };
        pieces.push(match (style, is_bare) {
            (b'%', true) => Piece::Literal(b"%"),
            (b'!', true) => Piece::Flush,
            (b'd' | b'i', true) => Piece::Converted("__plain_int", None),
            (b's', true) => Piece::Converted("__plain_string", None),
            (b'c', true) => Piece::Converted("__plain_char", None),
            (b'b' | b'B', true) => Piece::Converted("__plain_bool", None),
            (b'f' | b'e' | b'g', _) if flags.is_empty() && width < 0 => converted("__plain_float"),
            (b'f' | b'e' | b'g', _) => converted("__fixed"),
            (b'S', true) => Piece::Converted("__quoted_string", None),
            (b'C', true) => Piece::Converted("__quoted_char", None),
            (b'd' | b'i' | b'u' | b'x' | b'X' | b'o', _) => converted("__int"),
            (b's', _) => converted("__string"),
            (b'F' | b'E' | b'G' | b'h' | b'H', _) => converted("__float"),
            _ => return None,
        });
    }
}
