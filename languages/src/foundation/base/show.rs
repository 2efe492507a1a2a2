//! How results print. `runtime/src/show.low` does the same on a machine.

use super::{Style, Value};
use nanoc_core::deep;
use std::fmt::{self, Formatter, Write};

impl fmt::Display for Value {
    fn fmt(&self, out: &mut Formatter<'_>) -> fmt::Result {
        deep(|| match self.kind().style {
            Style::Integer => write!(out, "{}", self.number()),
            Style::Boolean => write!(out, "{}", self.number() != 0),
            Style::Character => quoted(out, b'\'', &[self.number() as u8]),
            Style::Text => quoted(out, b'"', &self.bytes()),
            Style::Function => out.write_str("<fun>"),
            Style::Block | Style::Raw => out.write_str("<abstr>"),
            Style::List => list(out, self.clone()),
            Style::Template(template) => filled(out, template, self),
        })
    }
}

fn filled(out: &mut Formatter<'_>, template: &str, value: &Value) -> fmt::Result {
    let mut fields = (0..).map(|index| value.field(index));
    for character in template.chars() {
        match matches!(character, '_' | '^').then(|| fields.next()).flatten() {
            Some(field) if character == '^' && is_compound(&field) => write!(out, "({field})")?,
            Some(field) => write!(out, "{field}")?,
            None => out.write_char(character)?,
        }
    }
    Ok(())
}

fn is_compound(value: &Value) -> bool {
    value.number() < 0 || matches!(value.kind().style, Style::Template(it) if it.contains('^'))
}

fn list(out: &mut Formatter<'_>, mut rest: Value) -> fmt::Result {
    let mut before = "[";
    while rest.kind().style == Style::List {
        write!(out, "{before}{}", rest.field(0))?;
        (before, rest) = ("; ", rest.field(1));
    }
    out.write_char(']')
}

fn quoted(out: &mut Formatter<'_>, quote: u8, bytes: &[u8]) -> fmt::Result {
    out.write_char(quote.into())?;
    for &byte in bytes {
        match byte {
            b'\n' => out.write_str("\\n")?,
            b'\t' => out.write_str("\\t")?,
            _ if byte == quote || byte == b'\\' => write!(out, "\\{}", char::from(byte))?,
            b' '..=b'~' => out.write_char(byte.into())?,
            _ => write!(out, "\\{byte:03}")?,
        }
    }
    out.write_char(quote.into())
}
