//! Lexers and LALR(1) parsers that are put together at run time.
//!
//! This crate knows no tree and no language. A [`Lexer`] turns text into numbered tokens, a
//! [`Table`] is made from a [`Grammar`], and a [`Parser`] reports the reductions to its caller.

mod grammar;
mod lexer;
mod lr;
mod precedence;

pub use grammar::{Grammar, Nonterminal, Production, ProductionId, Symbol, Terminal};
pub use lexer::{Lexer, LexerError, Pattern};
pub use lr::{Conflict, Parser, Table};
pub use precedence::{Associativity, Level, Precedences, Resolution};
