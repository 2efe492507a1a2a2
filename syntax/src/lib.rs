//! Lexers, grammars and parsers, for nanoc's layers and for anyone with a Yacc grammar.
//!
//! This crate knows no language. `docs/grammars.md` in nanoc's repository is its guide.
//!
//! | To | Start from |
//! |---|---|
//! | Turn text into tokens | [`Lexer`] |
//! | Read a `.y`, `.mly` or `.grm` file | [`Specification`] |
//! | Find and explain conflicts | [`Automaton`], [`Explainer`], [`Grammar::overlaps`] |
//! | Parse with a table, and repair errors | [`Parser`], [`Table::repair`] |
//! | Generate a parser in a build script | [`build`] |
//! | Transform a grammar with its actions, and parse top-down | [`typed`] |

mod explain;
mod generate;
mod grammar;
mod graph;
mod lexer;
mod ll;
mod lr;
mod precedence;
mod read;
mod repair;
mod sets;
mod tree;
pub mod typed;

pub use explain::{Explainer, Explanation, Verdict};
pub use generate::build;
pub use grammar::{Grammar, Nonterminal, Production, ProductionId, Symbol, Terminal};
pub use lexer::{Lexer, LexerError, Pattern};
pub use ll::Overlap;
pub use lr::{Automaton, Conflict, Method, Parser, Table, TooLarge};
pub use precedence::{Associativity, Level, Precedences, Resolution};
pub use read::{Dialect, Problem, Specification};
pub use repair::{Edit, Hints, Repair, Repaired};
pub use tree::Derivation;

#[cfg(doctest)]
#[doc = include_str!("../../docs/grammars.md")]
struct Guide;
