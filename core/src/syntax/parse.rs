//! From tokens to a tree, by running the actions of the layers' productions.

use super::compose::{Lexeme, Reduction, Syntax};
use super::scan::Scanner;
use super::{Category, CategoryInfo, recover};
use crate::{Diagnostic, Node, Program, Sources, Span};
use nanoc_syntax::{Parser, ProductionId, Terminal};

impl Program {
    /// Reads a whole program in this program's language and makes it the root. `name` is what
    /// messages call the text. Its variables are not yet resolved.
    ///
    /// Of several syntax errors it returns the first, and [`Program::report`] then reports them all.
    pub fn parse(&mut self, name: &str, text: &str) -> Result<(), Diagnostic> {
        self.root = self.parse_source(self.start()?, name, text)?;
        Ok(())
    }

    /// Reads one phrase of a category, and leaves the root as it is.
    pub fn parse_as(
        &mut self,
        category: &Category<Node>,
        name: &str,
        text: &str,
    ) -> Result<Node, Diagnostic> {
        self.parse_source(category.erased(), name, text)
    }

    /// Reads a file of a library, which has a language of its own. Nothing else of the program changes.
    #[doc(hidden)]
    pub fn parse_library(
        &mut self,
        language: &'static crate::Language,
        name: &str,
        text: &str,
    ) -> Result<Node, Diagnostic> {
        let before = (self.language, self.is_resolved, self.origin);
        self.set_language(language);
        self.begin_library();
        let file = self.start().and_then(|start| self.parse_source(start, name, text));
        self.end_library();
        (self.language, self.is_resolved, self.origin) = before;
        file
    }

    pub(crate) fn start(&self) -> Result<&'static CategoryInfo, Diagnostic> {
        self.language.start()?.ok_or_else(|| {
            Diagnostic::error(format!("`{}` has no whole programs", self.language))
                .help(format!("compose it with a language that has: `--lang lc+{}`", self.language))
        })
    }

    fn parse_source(
        &mut self,
        start: &CategoryInfo,
        name: &str,
        text: &str,
    ) -> Result<Node, Diagnostic> {
        let offset = self.sources.add(name, text).map(|whole| whole.start).ok_or_else(|| {
            let limit = Sources::LIMIT >> 20;
            Diagnostic::error(format!("`{name}` is too large: a program has at most {limit} MiB"))
        })?;
        self.is_resolved = false;
        let shebang =
            if text.starts_with("#!") { text.find('\n').unwrap_or(text.len()) } else { 0 };
        self.parse_text(start, &text[shebang..], offset + shebang as u32)
    }

    fn parse_text(
        &mut self,
        start: &CategoryInfo,
        text: &str,
        offset: u32,
    ) -> Result<Node, Diagnostic> {
        let syntax = self.language.syntax()?;
        let beginning = Scanner { syntax, lexer: syntax.lexer()?, rest: text, offset };
        let table = syntax.table(start)?;
        let (mut scanner, mut parser) = (beginning, Parser::new(table));
        let mut stack = Stack::new(syntax);
        let mut end = offset;
        loop {
            let token = scanner.next()?;
            let (terminal, span) = match token {
                Some((Lexeme::Literal(_, it) | Lexeme::Token(_, it), _, span)) => (it, span),
                _ => (Terminal::END, Span { start: end, end }),
            };
            let reductions =
                parser.read(terminal).ok_or_else(|| recover::errors(beginning, table))?;
            reductions.iter().try_for_each(|&production| stack.reduce(self, production, end))?;
            self.origin = span;
            stack.words.push(match token {
                None => return Ok(Node(stack.words[0])),
                Some((Lexeme::Token(token, _), text, _)) => {
                    (token.read)(self, text).map_err(|why| Diagnostic::error(why).at(span))?
                }
                Some(_) => 0,
            });
            stack.spans.push(span);
            end = span.end;
        }
    }
}

/// The value and the span of each symbol that the parser holds.
pub(super) struct Stack<'a> {
    syntax: &'a Syntax,
    pub words: Vec<u32>,
    pub spans: Vec<Span>,
    /// The elements of the unfinished lists. The value of such a list is where it starts here.
    elements: Vec<u32>,
}

impl<'a> Stack<'a> {
    pub fn new(syntax: &'a Syntax) -> Self {
        Stack { syntax, words: Vec::new(), spans: Vec::new(), elements: Vec::new() }
    }

    pub fn reduce(
        &mut self,
        program: &mut Program,
        production: ProductionId,
        end: u32,
    ) -> Result<(), Diagnostic> {
        let base = self.words.len() - self.syntax.grammar.production(production).right.len();
        let (rule, words) = (&self.syntax.rules[production.0], &self.words[base..]);
        let first_solid = self.spans[base..].iter().find(|span| span.start < span.end);
        let span = Span { start: first_solid.map_or(end, |span| span.start), end };
        program.origin = span;
        let word = match rule.reduction {
            Reduction::Written => rule.written.value(program, words)?,
            Reduction::Collect => program.add_list(words),
            Reduction::FirstElement => {
                self.elements.push(words[0]);
                self.elements.len() as u32 - 1
            }
            Reduction::NextElement => {
                self.elements.extend(words.last());
                words[0]
            }
            Reduction::EndOfList => {
                program.add_list(self.elements.drain(words[0] as usize..).as_slice())
            }
        };
        self.words.truncate(base);
        self.spans.truncate(base);
        self.words.push(word);
        self.spans.push(span);
        Ok(())
    }
}
