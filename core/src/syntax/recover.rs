//! All the syntax errors of a text, each with the repair that explains it best.
//!
//! The text is scanned again and repaired as a string of token kinds. No tree is built from it.

use super::compose::{Lexeme, Syntax};
use super::expected::{expectation, provider};
use super::scan::Scanner;
use crate::report::quoted;
use crate::{Diagnostic, Span};
use nanoc_syntax::{Edit, Hints, Repair, Table, Terminal};

struct Tokens<'a> {
    syntax: &'a Syntax,
    text: &'a str,
    offset: u32,
    kinds: Vec<Terminal>,
    /// One more than the kinds: an empty one for the end.
    spans: Vec<Span>,
    /// By terminal: its text, unless it is a whole class of tokens.
    literals: Vec<Option<&'static str>>,
}

/// The first error, which carries the later ones.
pub(super) fn errors(mut scanner: Scanner, table: &Table) -> Diagnostic {
    let Scanner { syntax, rest: text, offset, .. } = scanner;
    let mut literals = vec![None; syntax.grammar.terminal_count()];
    syntax.literals.iter().for_each(|(&text, terminal)| literals[terminal.0] = Some(text));
    let mut tokens = Tokens { syntax, text, offset, kinds: vec![], spans: vec![], literals };
    let lexical = loop {
        match scanner.next() {
            Ok(Some((Lexeme::Literal(_, kind) | Lexeme::Token(_, kind), _, span))) => {
                tokens.kinds.push(kind);
                tokens.spans.push(span);
            }
            other => break other.err(),
        }
    };
    let end = tokens.spans.last().map_or(offset, |last| last.end);
    tokens.spans.push(Span { start: end, end });

    let mut hints = Hints::default();
    let words = syntax.literals.iter().filter(|(text, _)| text.starts_with(char::is_alphabetic));
    hints.keywords = words.map(|(_, &terminal)| terminal).collect();
    let repairs = table.repair(&tokens.kinds, &hints, &|edit| tokens.bias(edit)).repairs;
    let mut errors = Vec::new();
    for repair in repairs.iter().filter(|it| lexical.is_none() || it.detected < tokens.kinds.len())
    {
        match tokens.foreign(repair) {
            // What follows a construct that the language lacks would only give more errors.
            Some(last) => return Diagnostic::first_of(errors.into_iter().chain([last])),
            None => errors.push(tokens.explain(repair)),
        }
    }
    Diagnostic::first_of(errors.into_iter().chain(lexical))
}

impl Tokens<'_> {
    fn between(&self, start: u32, end: u32) -> &str {
        &self.text[(start - self.offset) as usize..(end - self.offset) as usize]
    }

    fn spelling(&self, position: usize) -> &str {
        self.between(self.spans[position].start, self.spans[position].end)
    }

    fn shown(&self, position: usize) -> String {
        match self.spelling(position) {
            "" => "the end of the input".to_owned(),
            text if text.len() > 40 || text.contains('\n') => "a long token".to_owned(),
            text => quoted(text),
        }
    }

    fn starts_line(&self, position: usize) -> bool {
        position > 0
            && self.between(self.spans[position - 1].end, self.spans[position].start).contains('\n')
    }

    fn is_misspelling(&self, position: usize, meant: Terminal) -> bool {
        let written = self.spelling(position);
        self.literals[meant.0].is_some_and(|meant| {
            let is_close = || strsim::osa_distance(written, meant) <= (meant.len() + 1) / 3;
            written.len() < 20 && self.literals[self.kinds[position].0].is_none() && is_close()
        })
    }

    /// People misspell keywords, and forget things at the ends of lines. Any operator may do where
    /// one does, so that guess says little.
    fn bias(&self, Edit { removed, inserted, .. }: &Edit) -> i32 {
        match (removed.len(), &inserted[..]) {
            (1, &[meant]) if self.is_misspelling(removed.start, meant) => -50,
            (0, &[token]) if self.literals[token.0].is_some() => {
                let is_operator = self.syntax.grammar.level(token).is_some();
                3 + 2 * i32::from(is_operator) - 10 * i32::from(self.starts_line(removed.start))
            }
            (1, []) => 2,
            _ => 0,
        }
    }

    fn unexpected(&self, repair: &Repair) -> Diagnostic {
        let (expected, found) =
            (expectation(self.syntax, &repair.expected), self.shown(repair.detected));
        Diagnostic::error(format!("syntax error: expected {expected}, found {found}"))
            .at(self.spans[repair.detected])
    }

    /// The error for a construct that a layer refuses by name, or that another layer would bring.
    fn foreign(&self, repair: &Repair) -> Option<Diagnostic> {
        let (detected, span) = (repair.detected, self.spans[repair.detected]);
        let kind = |position: usize| *self.kinds.get(position).unwrap_or(&Terminal::END);
        let latest: Vec<Terminal> = (detected.saturating_sub(8)..=detected).map(kind).collect();
        let refusals = self.syntax.refusals.iter().filter(|(tokens, _)| latest.ends_with(tokens));
        if let Some((_, message)) = refusals.max_by_key(|(tokens, _)| tokens.len()) {
            return Some(Diagnostic::error(*message).at(span));
        }
        // A keyword of another layer reads as a variable, so the error shows a little later.
        let line = self.between(self.offset, span.start).rsplit('\n').next().unwrap_or_default();
        let words =
            line.rsplit(|it: char| !it.is_alphanumeric() && it != '_').filter(|it| !it.is_empty());
        let help = provider(self.syntax, words.take(8).chain([self.spelling(detected)]))?;
        Some(self.unexpected(repair).help(help))
    }

    /// The error stays on the line where it shows, as in other compilers. A repair on an earlier line
    /// is marked there.
    fn explain(&self, repair: &Repair) -> Diagnostic {
        let Some(Edit { removed, inserted, .. }) = &repair.edit else {
            return self.unexpected(repair);
        };
        let (position, is_early) = (removed.start, removed.start < repair.detected);
        let wanted = |token: Terminal| {
            self.literals[token.0].map_or_else(|| expectation(self.syntax, &[token]), quoted)
        };
        let remark = match (removed.len(), &inserted[..]) {
            (0, &[token]) if is_early || self.literals[token.0].is_some() => {
                format!("expected {} here", wanted(token))
            }
            (1, &[token]) if is_early || self.is_misspelling(position, token) => {
                format!("expected {} here, not {}", wanted(token), self.shown(position))
            }
            (1, []) if is_early => format!("{} should not be here", self.shown(position)),
            _ => return self.unexpected(repair),
        };
        let (place, detected) = (self.spans[position], self.spans[repair.detected]);
        if is_early
            && (detected.is_empty() || self.between(place.start, detected.start).contains('\n'))
        {
            return self.unexpected(repair).label(place, remark);
        }
        let error = Diagnostic::error(format!("syntax error: {remark}")).at(place);
        match removed.is_empty() && self.starts_line(position) {
            true => error.label(self.spans[position - 1], "after this"),
            false => error,
        }
    }
}
