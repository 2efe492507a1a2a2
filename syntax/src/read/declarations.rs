//! The sections of a grammar file, and its declarations.

use super::rules::Alternative;
use super::scan::{Kind, Scanner, Token};
use super::{Code, Dialect, Problem, Text, code};
use crate::Associativity;

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Class {
    Token,
    Nonterminal,
    Unstated,
}

pub(super) struct Declaration<'a> {
    pub class: Class,
    pub name: Text<'a>,
    pub tag: Option<&'a str>,
    pub alias: Option<Text<'a>>,
    /// Whether its number is zero, which makes it the end of the input.
    pub is_end: bool,
}

type Names<'a> = Vec<Text<'a>>;

/// A file before its names are looked up.
#[derive(Default)]
pub(super) struct Written<'a> {
    pub declarations: Vec<Declaration<'a>>,
    /// From the loosest to the tightest.
    pub levels: Vec<(Associativity, Names<'a>)>,
    pub has_no_default_precedence: bool,
    pub starts: Names<'a>,
    pub alternatives: Vec<Alternative<'a>>,
    pub expected: [usize; 2],
    pub keywords: Names<'a>,
    pub changes: Vec<(Names<'a>, Names<'a>)>,
    pub valued: Names<'a>,
    pub unshiftable: Names<'a>,
    pub enders: Names<'a>,
    pub code: Code<'a>,
    pub warnings: Vec<Problem>,
}

/// Declarations that say nothing about the language or its parse.
const IGNORED: &str = "arg debug default-prec defines destructor error-verbose file-prefix
    fixed-output-files glr-parser header initial-action language lex-param locations name name-prefix
    no-lines nodefault nondeterministic-parser output pos printer pure pure-parser require skeleton
    token-table union verbose yacc";

pub(super) struct Reader<'a> {
    pub scanner: Scanner<'a>,
    pub written: Written<'a>,
}

impl<'a> Reader<'a> {
    pub fn new(text: &'a str, dialect: Dialect) -> Self {
        Reader { scanner: Scanner { text, at: 0, dialect }, written: Written::default() }
    }

    pub fn file(&mut self) -> Result<(), Problem> {
        let Scanner { text, dialect, .. } = self.scanner;
        if dialect == Dialect::MlYacc {
            let section = code::find(text, 0, dialect, |rest| rest.starts_with(b"%%"))?;
            self.scanner.at = section.map_or(text.len(), |it| it + 2);
        }
        loop {
            let token = self.scanner.next()?;
            match token.kind {
                Kind::Section => break,
                Kind::Prologue => self.written.code.passages.push(token.inner().text),
                Kind::Directive => self.declaration(token)?,
                Kind::Other(';') => {}
                _ => return Err(token.unexpected("a declaration, or `%%` before the rules")),
            }
        }
        self.rules()?;
        self.written.code.passages.push(&text[self.scanner.at..]);
        Ok(())
    }

    pub fn declaration(&mut self, directive: Token<'a>) -> Result<(), Problem> {
        match &directive.text.text[1..].replace('_', "-")[..] {
            "term" if self.scanner.dialect == Dialect::MlYacc => self.constructors(Class::Token)?,
            "nonterm" => self.constructors(Class::Nonterminal)?,
            "token" | "term" => _ = self.symbols(Class::Token, true)?,
            "nterm" => _ = self.symbols(Class::Nonterminal, false)?,
            "type" => _ = self.symbols(Class::Unstated, false)?,
            "left" => self.level(Associativity::Left)?,
            "right" => self.level(Associativity::Right)?,
            "nonassoc" | "binary" => self.level(Associativity::None)?,
            "precedence" => self.level(Associativity::Unstated)?,
            "no-default-prec" => self.written.has_no_default_precedence = true,
            "start" => {
                let starts = self.symbols(Class::Unstated, false)?;
                self.written.starts.extend(starts);
            }
            "expect" => self.written.expected[0] = self.number()?,
            "expect-rr" => self.written.expected[1] = self.number()?,
            "keyword" => self.listed(|written, name| written.keywords.push(name))?,
            "noshift" => self.listed(|written, name| written.unshiftable.push(name))?,
            "eop" => self.listed(|written, name| written.enders.push(name))?,
            "prefer" => self.listed(|written, name| written.changes.push((vec![], vec![name])))?,
            "subst" => self.changes(true)?,
            "change" => self.changes(false)?,
            "value" => {
                self.listed(|written, name| written.valued.push(name))?;
                self.scanner.expect(Kind::Code, "the value, in brackets")?;
            }
            "code" => {
                self.scanner.take(Kind::Name)?;
                let code = self.scanner.expect(Kind::Code, "code in braces")?;
                self.written.code.passages.push(code.inner().text);
            }
            "parse-param" | "param" => {
                while let Some(parameter) = self.scanner.take(Kind::Code)? {
                    self.written.code.parameters.push(parameter.inner());
                }
            }
            "define" => {
                let name = self.scanner.next()?.text;
                let value = self
                    .skip()?
                    .map_or(name, |it| if it.kind == Kind::Code { it.inner() } else { it.text });
                self.written.code.definitions.insert(name.text, value);
            }
            other => {
                if !IGNORED.split_whitespace().any(|it| it == other) {
                    let message = format!(
                        "the declaration `{}` is unknown, and ignored",
                        directive.text.text
                    );
                    self.written.warnings.push(directive.text.problem(message));
                }
                self.skip()?;
            }
        }
        Ok(())
    }

    fn is_at_end_of_declaration(&self) -> Result<bool, Problem> {
        use Kind::*;
        Ok(matches!(self.scanner.peek()?.kind, Directive | Section | Prologue | Other(';') | End))
    }

    /// Passes the rest of a declaration, and returns its first token.
    fn skip(&mut self) -> Result<Option<Token<'a>>, Problem> {
        let mut first = None;
        while !self.is_at_end_of_declaration()? {
            first = first.or(Some(self.scanner.next()?));
        }
        Ok(first)
    }

    pub fn number(&mut self) -> Result<usize, Problem> {
        let token = self.scanner.expect(Kind::Number, "a number")?;
        token.text.text.parse().map_err(|_| token.unexpected("a small decimal number"))
    }

    pub fn symbol(&mut self) -> Result<Option<Text<'a>>, Problem> {
        let is_symbol = matches!(self.scanner.peek()?.kind, Kind::Name | Kind::Literal);
        is_symbol.then(|| Ok(self.scanner.next()?.text)).transpose()
    }

    fn names(&mut self) -> Result<Names<'a>, Problem> {
        std::iter::from_fn(|| self.symbol().transpose()).collect()
    }

    fn listed(&mut self, add: fn(&mut Written<'a>, Text<'a>)) -> Result<(), Problem> {
        self.names()?.into_iter().for_each(|name| add(&mut self.written, name));
        Ok(())
    }

    /// `A for B | ...`, or `A B -> C | ...`.
    fn changes(&mut self, is_substitution: bool) -> Result<(), Problem> {
        loop {
            let (next, first) = (self.scanner.peek()?, self.names()?);
            let change = match first[..] {
                [new, word, old] if is_substitution && word.text == "for" => (vec![old], vec![new]),
                _ if is_substitution => {
                    return Err(next.text.problem("expected `TOKEN for TOKEN`"));
                }
                _ => (first, self.scanner.expect(Kind::Arrow, "`->`").and_then(|_| self.names())?),
            };
            self.written.changes.push(change);
            if self.scanner.take(Kind::Other('|'))?.is_none() {
                return Ok(());
            }
        }
    }

    fn level(&mut self, associativity: Associativity) -> Result<(), Problem> {
        let names = self.symbols(Class::Token, false)?;
        self.written.levels.push((associativity, names));
        Ok(())
    }

    /// Yacc's `<type> NAME number "alias" ...`.
    fn symbols(&mut self, class: Class, has_aliases: bool) -> Result<Names<'a>, Problem> {
        let (mut names, mut tag) = (Vec::new(), None);
        while !self.is_at_end_of_declaration()? {
            let token = self.scanner.next()?;
            match token.kind {
                Kind::Tag => tag = Some(token.inner().text.trim()),
                Kind::Other(',') => {}
                Kind::Name | Kind::Literal => {
                    let is_end =
                        self.scanner.take(Kind::Number)?.is_some_and(|it| it.text.text == "0");
                    let alias = if has_aliases { self.alias()? } else { None };
                    self.written.declarations.push(Declaration {
                        class,
                        name: token.text,
                        tag,
                        alias,
                        is_end,
                    });
                    names.push(token.text);
                }
                _ => return Err(token.unexpected("a symbol")),
            }
        }
        Ok(names)
    }

    /// `"alias"`, or `_("alias")` for one that is to be translated.
    fn alias(&mut self) -> Result<Option<Text<'a>>, Problem> {
        let next = self.scanner.peek()?.text;
        if next.text == "_" && self.scanner.text[next.place().end..].starts_with('(') {
            self.scanner.at = next.place().end + 1;
            let alias = self.scanner.expect(Kind::Literal, "an alias")?;
            return self.scanner.expect(Kind::Other(')'), "`)`").map(|_| Some(alias.text));
        }
        if next.text.starts_with('"') { self.symbol() } else { Ok(None) }
    }

    /// ML-Yacc's `NAME of type | NAME | ...`.
    fn constructors(&mut self, class: Class) -> Result<(), Problem> {
        loop {
            let (name, mut tag) = (self.scanner.expect(Kind::Name, "a symbol")?.text, None);
            if self.scanner.peek()?.text.text == "of" {
                let start = self.scanner.next()?.text.place().end;
                while !self.is_at_end_of_declaration()?
                    && self.scanner.peek()?.kind != Kind::Other('|')
                {
                    self.scanner.next()?;
                }
                tag = Some(self.scanner.text[start..self.scanner.at].trim());
            }
            self.written.declarations.push(Declaration {
                class,
                name,
                tag,
                alias: None,
                is_end: false,
            });
            if self.scanner.take(Kind::Other('|'))?.is_none() {
                return Ok(());
            }
        }
    }
}
