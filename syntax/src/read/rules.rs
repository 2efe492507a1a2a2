//! The rules of a grammar file.

use super::declarations::Reader;
use super::scan::Kind;
use super::{Dialect, Problem, Text};
use std::ops::Range;

pub(super) struct Alternative<'a> {
    pub left: Part<'a>,
    pub parts: Vec<Part<'a>>,
    pub precedence: Option<Text<'a>>,
    pub place: Range<usize>,
}

/// A symbol or an action.
#[derive(Clone, Copy)]
pub(super) struct Part<'a> {
    pub text: Text<'a>,
    pub is_action: bool,
    pub tag: Option<&'a str>,
    /// What actions call it.
    pub label: &'a str,
}

impl<'a> Reader<'a> {
    pub fn rules(&mut self) -> Result<(), Problem> {
        let mut left = None;
        loop {
            let token = self.scanner.next()?;
            match (token.kind, left) {
                (Kind::End | Kind::Section, Some(_)) => return Ok(()),
                (Kind::Other(';'), _) => {}
                (Kind::Directive, _) => self.declaration(token)?,
                (Kind::Other('|'), Some(left)) => self.alternative(left, token.text)?,
                (Kind::Name, _) => {
                    let part = self.part(token.text, false, None)?;
                    self.scanner.expect(Kind::Other(':'), "`:` after the name of a rule")?;
                    if self.scanner.dialect == Dialect::OcamlYacc {
                        self.scanner.take(Kind::Other('|'))?;
                    }
                    left = Some(part);
                    self.alternative(part, token.text)?;
                }
                _ => return Err(token.unexpected("a rule")),
            }
        }
    }

    fn part(
        &mut self,
        text: Text<'a>,
        is_action: bool,
        tag: Option<&'a str>,
    ) -> Result<Part<'a>, Problem> {
        let label = self.scanner.take(Kind::Label)?.map(|it| it.inner().text.trim());
        Ok(Part {
            text,
            is_action,
            tag,
            label: label.unwrap_or(if is_action { "" } else { text.text }),
        })
    }

    /// Whether the next name starts a rule, since a rule need not end with a semicolon.
    fn is_at_rule(&self) -> Result<bool, Problem> {
        let mut ahead = self.scanner;
        ahead.next()?;
        ahead.take(Kind::Label)?;
        Ok(ahead.next()?.kind == Kind::Other(':'))
    }

    fn alternative(&mut self, left: Part<'a>, opening: Text) -> Result<(), Problem> {
        let (mut parts, mut precedence, mut place) = (Vec::new(), None, None::<Range<usize>>);
        loop {
            let (before, token) = (self.scanner, self.scanner.peek()?);
            if token.kind == Kind::Name && self.is_at_rule()? {
                break;
            }
            self.scanner.next()?;
            match (token.kind, token.text.text) {
                (Kind::Name | Kind::Literal, _) => parts.push(self.part(token.text, false, None)?),
                (Kind::Code, _) => parts.push(self.part(token.inner(), true, None)?),
                (Kind::Tag, _) => {
                    let code = self.scanner.expect(Kind::Code, "an action after its type")?;
                    parts.push(self.part(code.inner(), true, Some(token.inner().text))?);
                }
                (Kind::Directive, "%prec") => {
                    let next = self.scanner.peek()?;
                    precedence = Some(self.symbol()?.ok_or_else(|| next.unexpected("a token"))?);
                }
                (Kind::Directive, "%empty" | "%?") | (Kind::Other('='), _) => {}
                (Kind::Directive, "%dprec" | "%merge") => _ = self.scanner.next()?,
                (Kind::Directive, "%expect") => {
                    self.written.expected[0] =
                        self.number()?.saturating_add(self.written.expected[0])
                }
                (Kind::Directive, "%expect-rr") => {
                    self.written.expected[1] =
                        self.number()?.saturating_add(self.written.expected[1])
                }
                (Kind::Other('|' | ';') | Kind::Directive | Kind::Section | Kind::End, _) => {
                    self.scanner = before;
                    break;
                }
                _ => return Err(token.unexpected("a symbol, an action, `|` or `;`")),
            }
            if matches!(token.kind, Kind::Name | Kind::Literal) || token.text.text == "%empty" {
                place = Some(place.map_or(token.text.start, |it| it.start)..token.text.place().end);
            }
        }
        let place = place.unwrap_or(opening.place());
        self.written.alternatives.push(Alternative { left, parts, precedence, place });
        Ok(())
    }
}
