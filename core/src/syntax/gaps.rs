//! Reads text that has gaps in it, as a template has, with a grammar that knows nothing of them.
//!
//! A gap is given to the parser either as a variable or as a whole phrase of some category. The
//! choices are searched for on the parser's states alone, and only then are the actions run.

use super::compose::{Lexeme, Syntax};
use super::expected::{expectation, provider};
use super::parse::Stack;
use super::scan::Scanner;
use super::{CategoryInfo, Item, Production, Token};
use crate::tree::{Content, Field};
use crate::{Construct, Diagnostic, Fault, List, Node, Phrase, Program, Span, Symbol, deep};
use nanoc_syntax::{self as lr, Nonterminal, Parser, Terminal};
use std::ops::Range;

/// A piece of the text, and the bytes that it has in the template.
pub(crate) struct Fragment {
    pub gap: Gap,
    pub at: Range<usize>,
}

pub(crate) enum Gap {
    /// No gap, but this text.
    None(&'static str),
    /// One token with this text.
    Token(&'static str),
    Integer(i64),
    /// A name, which is spelt so. It is a variable, or else the kind of token that a sample is.
    Name(Symbol, Option<&'static str>),
    /// A phrase of one of these categories, or of any if there are none.
    Phrase(Symbol, List<&'static CategoryInfo>),
}

/// What is wrong with a template.
#[derive(Clone)]
pub(crate) struct Flaw {
    pub message: String,
    pub at: Range<usize>,
    /// Whether the text is a phrase at all.
    pub is_parsed: bool,
}

impl Flaw {
    /// The spans of a template's tokens count its bytes from one.
    pub fn of(error: &Diagnostic, is_parsed: bool) -> Flaw {
        let Range { start, end } = error.span().range();
        // No `--lang` changes the language of a template.
        let message =
            error.to_string().split(": try `--lang").next().unwrap_or_default().to_owned();
        Flaw { message, at: start.max(1) - 1..end.max(1) - 1, is_parsed }
    }
}

/// One way to give something to the parser.
#[derive(Clone, Copy)]
enum Choice {
    Literal(Terminal),
    Token(Terminal, &'static Token, &'static str),
    Integer(Terminal, i64),
    Name(Terminal, Symbol),
    /// The phrase, a token that it could start with, and the spelling of the gap.
    Phrase(Nonterminal, Terminal, Symbol),
}

struct Step {
    choices: Vec<Choice>,
    span: Span,
}

impl Choice {
    fn read<'a>(self, parser: &'a mut Parser) -> Option<&'a [lr::ProductionId]> {
        match self {
            Choice::Phrase(phrase, first, _) => parser.read_phrase(phrase, first),
            Choice::Literal(it)
            | Choice::Token(it, ..)
            | Choice::Integer(it, _)
            | Choice::Name(it, _) => parser.read(it),
        }
    }
}

fn span_of(bytes: &Range<usize>) -> Span {
    Span { start: bytes.start as u32 + 1, end: bytes.end as u32 + 1 }
}

impl Program {
    /// Reads fragments in the program's language. It returns the phrase, and the node of class
    /// [`Phrase`] that stands in each gap which was not read as a variable.
    pub(crate) fn parse_with_gaps(
        &mut self,
        category: &CategoryInfo,
        template: &str,
        fragments: &[Fragment],
    ) -> Result<(Node, Vec<(Symbol, Node)>), Flaw> {
        let unparsed = |error: Diagnostic| Flaw::of(&error, false);
        let syntax = self.language.syntax().map_err(unparsed)?;
        let table = syntax.table(category).map_err(unparsed)?;
        let mut steps = Vec::new();
        for fragment in fragments {
            syntax.add_steps(fragment, &mut steps).map_err(unparsed)?;
        }
        let span = span_of(&(template.len()..template.len()));
        steps.push(Step { choices: vec![Choice::Literal(Terminal::END)], span });

        let (chosen, budget) = (Vec::new(), 1000 + 20 * steps.len());
        let mut search = Search { steps: &steps, chosen, budget, furthest: (0, Vec::new()) };
        if !search.continue_with(Parser::new(table)) {
            let (position, expected) = search.furthest;
            return Err(unparsed(syntax.unexpected(template, steps[position].span, &expected)));
        }
        let built = Fault::catch(|| self.build(syntax, Parser::new(table), &steps, &search.chosen));
        let unfit = |_| Err(Diagnostic::error("a hole stands where only text can"));
        built.unwrap_or_else(unfit).map_err(|error| Flaw::of(&error, true))
    }

    fn build(
        &mut self,
        syntax: &Syntax,
        mut parser: Parser,
        steps: &[Step],
        chosen: &[Choice],
    ) -> Result<(Node, Vec<(Symbol, Node)>), Diagnostic> {
        let (mut stack, mut placeholders, mut end) = (Stack::new(syntax), Vec::new(), 1);
        for (&Step { span, .. }, &choice) in steps.iter().zip(chosen) {
            for &production in choice.read(&mut parser).unwrap_or_default() {
                stack.reduce(self, production, end)?;
            }
            self.origin = span;
            stack.words.push(match choice {
                Choice::Literal(_) => 0,
                Choice::Token(_, token, text) => {
                    (token.read)(self, text).map_err(|why| Diagnostic::error(why).at(span))?
                }
                Choice::Integer(_, value) => value.write(self),
                Choice::Name(_, spelling) => self.unresolved(spelling).0,
                Choice::Phrase(.., spelling) => {
                    let node = self.add_words(Phrase::class().id(), &[], span);
                    placeholders.push((spelling, node));
                    node.0
                }
            });
            stack.spans.push(span);
            end = span.end;
        }
        Ok((Node(stack.words[0]), placeholders))
    }
}

struct Search<'a> {
    steps: &'a [Step],
    chosen: Vec<Choice>,
    /// How many more choices may be followed.
    budget: usize,
    /// The last step that was reached and could not be taken, and what was expected there.
    furthest: (usize, Vec<Terminal>),
}

impl Search<'_> {
    fn continue_with(&mut self, mut parser: Parser) -> bool {
        let steps = self.steps;
        while let Some(Step { choices, .. }) = steps.get(self.chosen.len()) {
            let (position, Some((&last, others))) = (self.chosen.len(), choices.split_last())
            else {
                return self.fail(&mut parser);
            };
            let mut followed = None;
            for &choice in others {
                // Which first token lets a phrase in makes no difference to what comes after it.
                let phrase = if let Choice::Phrase(it, ..) = choice { Some(it) } else { None };
                if self.budget == 0 || phrase.is_some() && phrase == followed {
                    continue;
                }
                let mut branch = parser.clone();
                if choice.read(&mut branch).is_some() {
                    (followed, self.budget) = (phrase, self.budget - 1);
                    self.chosen.push(choice);
                    if deep(|| self.continue_with(branch)) {
                        return true;
                    }
                    self.chosen.truncate(position);
                }
            }
            if last.read(&mut parser).is_none() {
                return self.fail(&mut parser);
            }
            self.chosen.push(last);
        }
        true
    }

    fn fail(&mut self, parser: &mut Parser) -> bool {
        if self.chosen.len() > self.furthest.0 || self.furthest.1.is_empty() {
            self.furthest = (self.chosen.len(), parser.expected());
        }
        false
    }
}

impl Syntax {
    fn add_steps(&self, fragment: &Fragment, steps: &mut Vec<Step>) -> Result<(), Diagnostic> {
        let span = span_of(&fragment.at);
        let choices = match fragment.gap {
            Gap::None(text) => return self.tokens(text, span.start).map(|all| steps.extend(all)),
            Gap::Token(text) => match self.tokens(text, 1).ok().filter(|it| it.len() == 1) {
                Some(mut only) => only.remove(0).choices,
                None => {
                    return Err(Diagnostic::error(format!("`{text}` is not one token")).at(span));
                }
            },
            Gap::Integer(value) => {
                self.tokens_of(Content::Integer).map(|it| Choice::Integer(it, value)).collect()
            }
            Gap::Name(spelling, sample) => {
                let like = sample.and_then(|it| self.tokens(it, 1).ok()).unwrap_or_default();
                match like.first().map(|it| it.choices[0]) {
                    Some(Choice::Token(terminal, token, _)) => {
                        vec![Choice::Token(terminal, token, spelling.as_str())]
                    }
                    _ => self.as_variable(spelling),
                }
            }
            Gap::Phrase(spelling, ref categories) => self.as_phrase(spelling, categories),
        };
        steps.push(Step { choices, span });
        Ok(())
    }

    fn tokens(&self, rest: &'static str, offset: u32) -> Result<Vec<Step>, Diagnostic> {
        let mut scanner = Scanner { syntax: self, lexer: self.lexer()?, rest, offset };
        let mut steps = Vec::new();
        while let Some((lexeme, _, span)) = scanner.next()? {
            let text = &rest[(span.start - offset) as usize..(span.end - offset) as usize];
            let choice = match lexeme {
                Lexeme::Token(token, terminal) => Choice::Token(terminal, token, text),
                Lexeme::Literal(_, terminal) => Choice::Literal(terminal),
                Lexeme::Skip(_) => continue,
            };
            steps.push(Step { choices: vec![choice], span });
        }
        Ok(steps)
    }

    fn tokens_of(&self, content: Content) -> impl Iterator<Item = Terminal> {
        self.categories.iter().filter_map(move |(category, symbol)| match *symbol {
            lr::Symbol::Terminal(token) if category.content == content => Some(token),
            _ => None,
        })
    }

    fn as_variable(&self, spelling: Symbol) -> Vec<Choice> {
        self.tokens_of(Content::Name).map(|it| Choice::Name(it, spelling)).collect()
    }

    /// Where a variable is such a phrase, that comes first: an action may look at its parts.
    fn as_phrase(&self, spelling: Symbol, stated: &[&'static CategoryInfo]) -> Vec<Choice> {
        let quoted = self.language.active().flat_map(|it| it.1.quotations).map(|it| it.1);
        let (mut early, mut late): (Vec<&CategoryInfo>, Vec<&CategoryInfo>) = Default::default();
        for category in stated.iter().copied().chain(quoted.filter(|_| stated.is_empty())) {
            let within = self.standing_for(category);
            let list = if self.has_variables(&within) { &mut late } else { &mut early };
            list.extend(within.into_iter().rev());
        }
        if stated.is_empty() {
            late = self
                .categories
                .iter()
                .map(|it| it.0)
                .filter(|it| it.content == Content::Node)
                .collect();
        }
        let choices = |categories: Vec<&CategoryInfo>| {
            let mut all = Vec::new();
            for phrase in categories.into_iter().filter_map(|it| self.nonterminal(it)) {
                let first = &self.first_sets.get_or_init(|| self.grammar.first_sets())[phrase.0];
                all.extend(first.iter().map(|&token| Choice::Phrase(phrase, token, spelling)));
            }
            all
        };
        [choices(early), self.as_variable(spelling), choices(late)].concat()
    }

    /// A category, and those whose phrases are its own with no token added, the nearest first.
    fn standing_for(&self, category: &'static CategoryInfo) -> Vec<&'static CategoryInfo> {
        let (mut found, mut done) = (vec![category], 0);
        while let Some(&next) = found.get(done) {
            for inner in self.single_productions(next).filter_map(Production::inner) {
                if !found.iter().any(|&it| std::ptr::eq(it, inner)) {
                    found.push(inner);
                }
            }
            done += 1;
        }
        found
    }

    /// Whether a name alone is a phrase of one of these categories.
    fn has_variables(&self, categories: &[&CategoryInfo]) -> bool {
        let is_name = |item: &Item| {
            matches!(item, Item::Part { category, .. }
                if category.token.is_some() && category.content == Content::Name)
        };
        let mut productions = categories.iter().flat_map(|it| self.single_productions(it));
        productions.any(|it| it.class().is_some() && it.symbols().all(is_name))
    }

    /// The productions of a category that have one symbol.
    fn single_productions(&self, left: &CategoryInfo) -> impl Iterator<Item = &'static Production> {
        let all = self.nonterminal(left).map_or(&[][..], |it| self.grammar.alternatives(it));
        all.iter().map(|it| self.rules[it.0].written).filter(|it| it.symbols().count() == 1)
    }

    fn unexpected(&self, template: &str, span: Span, expected: &[Terminal]) -> Diagnostic {
        let (before, rest) = template.split_at(span.start as usize - 1);
        let token = &rest[..span.range().len()];
        let found = if token.is_empty() { "its end".to_owned() } else { format!("`{token}`") };
        // A keyword of another layer reads as a variable, so the error shows a little later.
        let words = before.rsplit(|it: char| !it.is_alphanumeric() && it != '_' && it != '$');
        let help = provider(self, words.filter(|it| !it.is_empty()).take(8).chain([token]));
        let message =
            format!("syntax error: expected {}, found {found}", expectation(self, expected));
        Diagnostic::error(message).at(span).maybe_help(help)
    }
}
