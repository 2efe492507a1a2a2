//! Names the layer that a refused program would have needed. The text is read again with the grammar
//! of the largest language that has a library, which has all the layers that a course may have left out.

use super::compose::{Lexeme, Reduction, Syntax};
use super::scan::Scanner;
use crate::{Diagnostic, Language, Program, Severity, Span};
use nanoc_syntax::{Parser, ProductionId, Terminal};

/// A phrase that a layer makes which the language lacks.
struct Foreign {
    layer: &'static str,
    span: Span,
    /// Whether it has a token that the language cannot read.
    has_foreign_token: bool,
}

impl Program {
    /// If the first error that has been reported comes from a construct that the language lacks, it
    /// replaces all the errors by one that says so.
    pub fn name_missing_layer(&mut self) {
        let own = self.written_in();
        if !self.has_errors() || own == fullest(own) {
            return;
        }
        let mut messages = self.take_diagnostics();
        let first = messages.iter().find(|it| it.severity() == Severity::Error);
        if let Some(Foreign { layer, span, .. }) = first.and_then(|it| self.cause_of(it.span())) {
            let message = format!("this belongs to layer `{layer}`, which is not in the language");
            let help =
                format!("add `{layer}` to `--lang`, or keep it and its parts out of `--without`");
            messages = vec![Diagnostic::error(message).at(span).help(help)];
        }
        messages.into_iter().for_each(|it| self.report(it));
    }

    fn cause_of(&self, error: Span) -> Option<Foreign> {
        let (own, (source, _)) = (self.written_in(), self.sources().locate(error)?);
        let (syntax, start) = (fullest(own).syntax().ok()?, fullest(own).start().ok()??);
        let lexer = syntax.lexer().ok()?;
        let scanner = Scanner { syntax, lexer, rest: &source.text, offset: source.start };
        let parser = Parser::new(syntax.table(start).ok()?);
        let (mut phrases, is_whole) = foreign_phrases(own, scanner, parser);
        // A text that has been read is wrong only where a keyword was taken for a name.
        phrases.retain(|it| it.has_foreign_token || !self.is_resolved);
        // A repair may put a syntax error before the phrase that has caused it.
        let is_early = phrases.iter().all(|it| error.start < it.span.start);
        if is_early && is_whole && !self.is_resolved {
            return phrases.into_iter().next();
        }
        phrases.retain(|it| it.span.start <= error.start);
        // A syntax error may show only after the phrase that has caused it.
        let around = phrases.iter().position(|it| error.start <= it.span.end);
        around
            .map(|it| phrases.swap_remove(it))
            .or_else(|| phrases.pop().filter(|_| !self.is_resolved))
    }
}

fn fullest(own: &'static Language) -> &'static Language {
    let registry = own.registry;
    let is_whole = |&id: &usize| {
        registry.layers[id].library.is_some() && registry.layers[id].site.is_built_in()
    };
    let wholes = (0..registry.layers.len()).filter(is_whole).filter(|_| own.library().is_some());
    Language::of(registry, own.layers.ones().chain(wholes)).linked()
}

/// Inner ones come first. It stops at a syntax error, and says whether it met none.
fn foreign_phrases(
    own: &'static Language,
    mut scanner: Scanner,
    mut parser: Parser,
) -> (Vec<Foreign>, bool) {
    let (syntax, mut end) = (scanner.syntax, scanner.offset);
    // For each symbol that the parser holds: where it starts, and whether it is a foreign token.
    let (mut stack, mut found) = (Vec::<(u32, bool)>::new(), Vec::new());
    while let Ok(token) = scanner.next() {
        let terminal = match token {
            Some((Lexeme::Literal(_, it) | Lexeme::Token(_, it), ..)) => it,
            _ => Terminal::END,
        };
        let Some(reductions) = parser.read(terminal) else { break };
        for &production in reductions {
            let parts =
                stack.split_off(stack.len() - syntax.grammar.production(production).right.len());
            let span = Span { start: parts.first().map_or(end, |it| it.0), end };
            let layer = syntax.rules[production.0].layer.name;
            let is_written = matches!(syntax.rules[production.0].reduction, Reduction::Written);
            if is_written && !own.includes(layer) && !is_respelt(own, syntax, production) {
                found.push(Foreign { layer, span, has_foreign_token: parts.iter().any(|it| it.1) });
            }
            stack.push((span.start, false));
        }
        let Some((lexeme, _, span)) = token else { return (found, true) };
        stack.push((span.start, own.syntax().is_ok_and(|it| !it.reads(lexeme))));
        end = span.end;
    }
    (found, false)
}

/// Whether a production only gives a token of its own to a sign that the language reads there already,
/// as one of many operators.
fn is_respelt(own: &'static Language, syntax: &Syntax, production: ProductionId) -> bool {
    let Ok(own) = own.syntax() else { return false };
    let Ok(lexer) = own.lexer() else { return false };
    let production = syntax.grammar.production(production);
    let category = syntax.grammar.name(production.left);
    syntax.lexemes.iter().any(|&(lexeme, _)| {
        let Lexeme::Literal(sign, terminal) = lexeme else { return false };
        if !production.right.contains(&terminal.into()) || sign.contains(char::is_alphabetic) {
            return false;
        }
        let matched = lexer.longest_match(sign).filter(|it| it.1 == sign.len());
        let Some(Lexeme::Token(_, general)) = matched.map(|it| own.lexemes[it.0].0) else {
            return false;
        };
        own.grammar.productions().any(|(_, it)| {
            it.right.len() == production.right.len()
                && it.right.contains(&general.into())
                && own.grammar.name(it.left) == category
        })
    })
}

impl Syntax {
    /// Whether a production has a token of this kind.
    fn reads(&self, lexeme: Lexeme) -> bool {
        let is_used =
            |it: Terminal| self.grammar.productions().any(|rule| rule.1.right.contains(&it.into()));
        self.lexemes.iter().any(|&(own, _)| match (own, lexeme) {
            (Lexeme::Literal(own, it), Lexeme::Literal(text, _)) => own == text && is_used(it),
            (Lexeme::Token(own, it), Lexeme::Token(token, _)) => {
                std::ptr::eq(own, token) && is_used(it)
            }
            _ => false,
        })
    }
}
