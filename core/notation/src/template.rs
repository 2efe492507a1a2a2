//! The holes of a template: `$body`, `$( $part ),*` for each element of a list, and `$$` for `$`.

use crate::Path;
use std::ops::Range;
use syn::parse::{Parse, ParseStream};
use syn::{Error, LitStr, Result};

/// `"text"`, or `CATEGORY "text"`.
pub struct Template {
    pub category: Option<Path>,
    pub text: LitStr,
    /// Each once, in order, with whether it is written `$x:Name`.
    pub holes: Vec<(String, bool)>,
}

impl Parse for Template {
    fn parse(input: ParseStream) -> Result<Template> {
        let category = input.peek(syn::Ident).then(|| input.parse()).transpose()?;
        Template::new(category, input.parse().map_err(|_| input.error("expected a \"template\""))?)
    }
}

impl Template {
    pub fn new(category: Option<Path>, text: LitStr) -> Result<Template> {
        let source = text.value();
        let all = pieces(&source).map_err(|why| Error::new(text.span(), why))?;
        let holes =
            holes(&all).into_iter().map(|(name, is_name)| (name.to_owned(), is_name)).collect();
        Ok(Template { category, text, holes })
    }
}

/// A part of the text of a template.
#[derive(Clone)]
pub enum Piece<'a> {
    Text(Range<usize>),
    Hole { name: &'a str, is_name: bool, at: Range<usize> },
    Repeated { pieces: Vec<Piece<'a>>, separator: Range<usize> },
}

/// The holes among some pieces, each once, with whether it is said to be a name.
pub fn holes<'a>(pieces: &[Piece<'a>]) -> Vec<(&'a str, bool)> {
    let mut all: Vec<(&str, bool)> = Vec::new();
    for piece in pieces {
        let inner = match *piece {
            Piece::Text(_) => Vec::new(),
            Piece::Hole { name, is_name, .. } => vec![(name, is_name)],
            Piece::Repeated { ref pieces, .. } => holes(pieces),
        };
        for (name, is_name) in inner {
            match all.iter_mut().find(|it| it.0 == name) {
                Some(known) => known.1 |= is_name,
                None => all.push((name, is_name)),
            }
        }
    }
    all
}

/// Splits the text of a template.
pub fn pieces(text: &str) -> std::result::Result<Vec<Piece<'_>>, &'static str> {
    within(text, 0..text.len(), true)
}

fn within(
    text: &str,
    range: Range<usize>,
    may_repeat: bool,
) -> std::result::Result<Vec<Piece<'_>>, &'static str> {
    let (mut all, mut at) = (Vec::new(), range.start);
    while let Some(sign) = text[at..range.end].find('$').map(|it| at + it) {
        all.push(Piece::Text(at..sign));
        let rest = &text[sign + 1..range.end];
        let length = rest.find(|c: char| !c.is_alphanumeric() && c != '_').unwrap_or(rest.len());
        if rest.starts_with('$') {
            all.pop();
            all.push(Piece::Text(at..sign + 1));
            at = sign + 2;
        } else if rest.starts_with('(') && may_repeat {
            let (inner, separator) = repetition(text, sign + 1..range.end)?;
            at = separator.end + 1;
            all.push(Piece::Repeated { pieces: within(text, inner, false)?, separator });
        } else if rest.starts_with(|c: char| c.is_alphabetic() || c == '_') {
            let is_name = rest[length..].starts_with(":Name");
            at = sign + 1 + length + if is_name { ":Name".len() } else { 0 };
            all.push(Piece::Hole { name: &rest[..length], is_name, at: sign..at });
        } else {
            return Err(
                "`$` is followed by the name of a hole, by `(` outside any `$(`, or by `$`",
            );
        }
    }
    all.push(Piece::Text(at..range.end));
    Ok(all)
}

/// What is between the brackets that start a range, and between those and the star.
fn repetition(
    text: &str,
    range: Range<usize>,
) -> std::result::Result<(Range<usize>, Range<usize>), &'static str> {
    const USAGE: &str = "a repetition is written `$( ... )*`, with any separator before the `*`";
    let mut depth = 0;
    let closes = |&at: &usize| {
        depth += i32::from(text.as_bytes()[at] == b'(') - i32::from(text.as_bytes()[at] == b')');
        depth == 0
    };
    let end = range.clone().find(closes).ok_or(USAGE)?;
    // The separator may be a star itself.
    let after = &text[end + 1..range.end];
    let length = if after.starts_with("**") { Some(1) } else { after.find('*') };
    let length = length.filter(|&it| !after[..it].contains('$')).ok_or(USAGE)?;
    Ok((range.start + 1..end, end + 1..end + 1 + length))
}
