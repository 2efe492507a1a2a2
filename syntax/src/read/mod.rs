//! Grammar files as people have them.

mod assemble;
pub(crate) mod code;
mod declarations;
mod rules;
mod scan;
mod useless;

use crate::{Grammar, Hints, Nonterminal, ProductionId, Symbol, Terminal};
use rustc_hash::FxHashMap;
use std::fmt;
use std::ops::Range;
use std::path::Path;

/// The format of a grammar file.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Dialect {
    /// Yacc and Bison, with actions in C, C++, Java, D or Rust.
    Yacc,
    /// ocamlyacc.
    OcamlYacc,
    /// ML-Yacc.
    MlYacc,
}

impl Dialect {
    /// ocamlyacc for `.mly`, ML-Yacc for `.grm`, and Yacc for the rest.
    pub fn of(path: impl AsRef<Path>) -> Dialect {
        match path.as_ref().extension().and_then(|it| it.to_str()) {
            Some("mly") => Dialect::OcamlYacc,
            Some("grm") => Dialect::MlYacc,
            _ => Dialect::Yacc,
        }
    }
}

/// Something wrong in a grammar file.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Problem {
    /// What it is.
    pub message: String,
    /// The bytes of the file that it is about.
    pub place: Range<usize>,
}

impl Problem {
    pub(crate) fn new(place: Range<usize>, message: impl Into<String>) -> Problem {
        Problem { message: message.into(), place }
    }
}

impl fmt::Display for Problem {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.write_str(&self.message)
    }
}

impl std::error::Error for Problem {}

/// A piece of the file.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Text<'a> {
    pub text: &'a str,
    pub start: usize,
}

impl Text<'_> {
    pub fn place(self) -> Range<usize> {
        self.start..self.start + self.text.len()
    }

    pub fn problem(self, message: impl Into<String>) -> Problem {
        Problem::new(self.place(), message)
    }
}

/// What the file says of a symbol.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Declared<'a> {
    /// Its own name, not an alias, where it first stands.
    pub name: Text<'a>,
    pub tag: Option<&'a str>,
}

/// What the file says of a production.
#[derive(Clone, Debug, Default)]
pub(crate) struct Rule<'a> {
    pub place: Range<usize>,
    /// Without its brackets.
    pub action: Option<Text<'a>>,
    /// The names that the action may use for the left side and for each symbol before it.
    pub labels: Vec<&'a str>,
    /// For an action in the middle of a rule, the symbols before it.
    pub before: Option<Vec<Symbol>>,
}

/// What a generated parser needs beside the rules.
#[derive(Clone, Debug, Default)]
pub(crate) struct Code<'a> {
    pub passages: Vec<&'a str>,
    pub parameters: Vec<Text<'a>>,
    pub definitions: FxHashMap<&'a str, Text<'a>>,
}

/// A grammar file that has been read.
///
/// ```
/// use nanoc_syntax::{Automaton, Dialect, Method, Specification};
///
/// let file = Specification::read("%% sum: sum '+' sum | '1'", Dialect::Yacc).unwrap();
/// let automaton = Automaton::new(&file.grammar, file.start, Method::Lalr).unwrap();
/// assert_eq!(automaton.conflicts().count(), 1);
/// ```
#[derive(Clone, Debug)]
pub struct Specification<'a> {
    /// Its symbols are spelt as the rules spell them. An action in the middle of a rule is a
    /// nonterminal `$@1`, `$@2`, and so on.
    pub grammar: Grammar,
    /// The start symbol, or `$start` if it joins several of them or their `%eop` tokens.
    pub start: Nonterminal,
    /// How many shift/reduce conflicts `%expect` allows.
    pub expected_shift_reduce: usize,
    /// How many reduce/reduce conflicts `%expect-rr` allows.
    pub expected_reduce_reduce: usize,
    /// The declarations that guide error repair.
    pub hints: Hints,
    /// Useless symbols and rules, and declarations that were ignored.
    pub warnings: Vec<Problem>,
    pub(crate) dialect: Dialect,
    pub(crate) rules: Vec<Rule<'a>>,
    pub(crate) declared: FxHashMap<Symbol, Declared<'a>>,
    pub(crate) code: Code<'a>,
    spellings: FxHashMap<&'a str, Symbol>,
}

impl<'a> Specification<'a> {
    /// The most symbols that a file may have.
    pub(crate) const MOST_SYMBOLS: usize = 20_000;

    /// Reads a file, or says what is wrong with it.
    pub fn read(text: &'a str, dialect: Dialect) -> Result<Self, Vec<Problem>> {
        let mut reader = declarations::Reader::new(text, dialect);
        reader.file().map_err(|problem| vec![problem])?;
        assemble::assemble(reader.written, dialect)
    }

    /// Where a production is written.
    pub fn place(&self, production: ProductionId) -> Range<usize> {
        self.rules[production.0].place.clone()
    }

    /// The token with this name or alias. Quotes may be left out.
    pub fn token(&self, word: &str) -> Option<Terminal> {
        let spellings = [word.to_owned(), format!("'{word}'"), format!("\"{word}\"")];
        spellings.iter().find_map(|it| self.spellings.get(it.as_str())?.terminal())
    }
}
