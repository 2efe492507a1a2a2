//! The tokens of a grammar file.

use super::{Dialect, Problem, Text, code};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Kind {
    Name,
    /// `'+'` or `"+"`.
    Literal,
    Number,
    /// `%token`.
    Directive,
    /// `%%`.
    Section,
    /// `%{ ... %}`.
    Prologue,
    /// `{ ... }`, or `( ... )` in ML-Yacc.
    Code,
    /// `<type>`.
    Tag,
    /// `[name]`.
    Label,
    Arrow,
    Other(char),
    End,
}

#[derive(Clone, Copy)]
pub(super) struct Token<'a> {
    pub kind: Kind,
    pub text: Text<'a>,
}

impl<'a> Token<'a> {
    /// What stands between its brackets.
    pub fn inner(self) -> Text<'a> {
        let (Text { text, start }, bracket) =
            (self.text, if self.kind == Kind::Prologue { 2 } else { 1 });
        Text { text: &text[bracket..text.len() - bracket], start: start + bracket }
    }

    pub fn unexpected(self, wanted: &str) -> Problem {
        let first = self.text.text.chars().next().unwrap_or_default();
        let lookalike = match first {
            '\u{2018}' | '\u{2019}' | '\u{201C}' | '\u{201D}' => "a curly quote",
            '\u{A0}' | '\u{202F}' => "a non-breaking space",
            '\u{2013}' | '\u{2014}' | '\u{2212}' => "a typographic dash",
            _ => "the character",
        };
        let found = match self.kind {
            Kind::End => "the end of the file".to_owned(),
            Kind::Code | Kind::Prologue => "code".to_owned(),
            Kind::Other(_) if !first.is_ascii_graphic() => {
                format!("{lookalike} U+{:04X}", u32::from(first))
            }
            _ => format!("`{}`", self.text.text.chars().take(40).collect::<String>()),
        };
        self.text.problem(format!("expected {wanted}, found {found}"))
    }
}

#[derive(Clone, Copy)]
pub(super) struct Scanner<'a> {
    pub text: &'a str,
    pub at: usize,
    pub dialect: Dialect,
}

impl<'a> Scanner<'a> {
    pub fn peek(mut self) -> Result<Token<'a>, Problem> {
        self.next()
    }

    /// The next token, if it is of this kind.
    pub fn take(&mut self, kind: Kind) -> Result<Option<Token<'a>>, Problem> {
        if self.peek()?.kind == kind { self.next().map(Some) } else { Ok(None) }
    }

    pub fn expect(&mut self, kind: Kind, wanted: &str) -> Result<Token<'a>, Problem> {
        let token = self.next()?;
        if token.kind == kind { Ok(token) } else { Err(token.unexpected(wanted)) }
    }

    fn skip_blanks(&mut self) -> Result<(), Problem> {
        let is_blank = |it: char| it.is_ascii_whitespace() || matches!(it, '\u{b}' | '\u{feff}');
        loop {
            self.at = self.text.len() - self.text[self.at..].trim_start_matches(is_blank).len();
            let is_ml = self.dialect != Dialect::Yacc && self.text[self.at..].starts_with('(');
            let Some(end) = code::comment(self.text, self.at, is_ml)? else { return Ok(()) };
            self.at = end;
        }
    }

    pub fn next(&mut self) -> Result<Token<'a>, Problem> {
        self.skip_blanks()?;
        let (text, start, dialect) = (self.text, self.at, self.dialect);
        let rest = &text[start..];
        let is_letter = |it: char| it.is_alphanumeric() || matches!(it, '_' | '.');
        let word = |from: usize, extra: char| {
            text.len() - text[from..].trim_start_matches(|it| is_letter(it) || it == extra).len()
        };
        let unclosed =
            |what: &str| Problem::new(start..start + 1, format!("this {what} is never closed"));
        let (kind, end) = match rest.chars().next() {
            None => (Kind::End, start),
            Some('%') if rest.starts_with("%%") => (Kind::Section, start + 2),
            Some('%') if rest.starts_with("%{") => {
                let end = code::find(text, start + 2, dialect, |rest| rest.starts_with(b"%}"))?;
                (Kind::Prologue, end.ok_or_else(|| unclosed("`%{`"))? + 2)
            }
            Some('%') if rest.starts_with("%?") => (Kind::Directive, start + 2),
            Some('%') => (Kind::Directive, word(start + 1, '-')),
            Some('{') => (Kind::Code, code::bracketed(text, start, dialect)?),
            Some('(') if dialect == Dialect::MlYacc => {
                (Kind::Code, code::bracketed(text, start, dialect)?)
            }
            Some('\'' | '"') if dialect != Dialect::MlYacc => {
                let end = code::quoted(text, start).filter(|&end| !text[start..end].contains('\n'));
                (Kind::Literal, end.ok_or_else(|| unclosed("quote"))?)
            }
            Some('<') => (Kind::Tag, start + tag(rest).ok_or_else(|| unclosed("`<`"))?),
            Some('[') => (Kind::Label, start + 1 + rest.find(']').ok_or_else(|| unclosed("`[`"))?),
            Some('-') if rest.starts_with("->") => (Kind::Arrow, start + 2),
            Some('0'..='9') => (Kind::Number, word(start, '_')),
            Some(first) if is_letter(first) => {
                (Kind::Name, word(start, if dialect == Dialect::Yacc { '-' } else { '\'' }))
            }
            Some(other) => (Kind::Other(other), start + other.len_utf8()),
        };
        // In `%change A->B` the dash belongs to the arrow.
        let has_arrow =
            kind == Kind::Name && text[..end].ends_with('-') && text[end..].starts_with('>');
        self.at = end - usize::from(has_arrow);
        Ok(Token { kind, text: Text { text: &text[start..self.at], start } })
    }
}

/// The length of `<...>`, in which `->` and OCaml's `[> ` and `[< ` are no brackets.
fn tag(text: &str) -> Option<usize> {
    let mut depth = 1;
    let closes = |pair: &[u8]| {
        match pair {
            [b'-' | b'[', _] => {}
            [_, b'<'] => depth += 1,
            [_, b'>'] => depth -= 1,
            _ => {}
        }
        depth == 0
    };
    text.as_bytes().windows(2).position(closes).map(|it| it + 2)
}
