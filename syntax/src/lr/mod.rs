//! LALR(1) parsing: the LR(0) automaton, its lookaheads, the table and the parser that runs it.

mod automaton;
mod lookahead;
mod parser;
mod table;

pub use parser::Parser;
pub use table::{Conflict, Table};
