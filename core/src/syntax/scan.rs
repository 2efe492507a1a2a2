//! From text to tokens.

use super::compose::{Lexeme, Syntax};
use crate::{Diagnostic, Span};
use nanoc_syntax::Lexer;

#[derive(Clone, Copy)]
pub(super) struct Scanner<'a> {
    pub syntax: &'a Syntax,
    pub lexer: &'a Lexer,
    pub rest: &'a str,
    pub offset: u32,
}

impl<'a> Scanner<'a> {
    /// The next token that is not skipped, with its text.
    pub fn next(&mut self) -> Result<Option<(Lexeme, &'a str, Span)>, Diagnostic> {
        while let Some(first) = self.rest.chars().next() {
            let Some((pattern, mut length)) = self.lexer.longest_match(self.rest) else {
                return Err(stray(first, self.syntax).at(self.span(first.len_utf8())));
            };
            let lexeme = self.syntax.lexemes[pattern].0;
            if let Lexeme::Skip(super::Skip { scan: Some(scan), .. })
            | Lexeme::Token(super::Token { scan: Some(scan), .. }, _) = lexeme
            {
                length =
                    scan(self.rest).map_err(|why| Diagnostic::error(why).at(self.span(length)))?;
            }
            let (text, span) = (&self.rest[..length], self.span(length));
            (self.rest, self.offset) = (&self.rest[length..], span.end);
            if !matches!(lexeme, Lexeme::Skip(_)) {
                return Ok(Some((lexeme, text, span)));
            }
        }
        Ok(None)
    }

    fn span(&self, length: usize) -> Span {
        Span { start: self.offset, end: self.offset + length as u32 }
    }
}

fn stray(character: char, syntax: &Syntax) -> Diagnostic {
    let code = u32::from(character);
    let lookalike = match character {
        '\u{2018}' | '\u{2019}' => Some(("curly quote", "'")),
        '\u{201C}' | '\u{201D}' => Some(("curly quote", "\"")),
        '\u{A0}' | '\u{202F}' => Some(("non-breaking space", " ")),
        '\u{2013}' | '\u{2014}' | '\u{2212}' => Some(("typographic dash", "-")),
        '\u{2192}' => Some(("arrow", "->")),
        _ => None,
    };
    match lookalike {
        Some((name, plain)) => Diagnostic::error(format!("unexpected {name} (U+{code:04X})"))
            .help(format!("write a plain `{plain}`")),
        None if character.is_ascii_graphic() || character.is_alphanumeric() => {
            let error = Diagnostic::error(format!("unexpected character `{character}`"));
            error.maybe_help(super::provider(syntax, [character.to_string().as_str()]))
        }
        None => Diagnostic::error(format!("unexpected character U+{code:04X}")),
    }
}
