//! LR parsing: the automaton, its lookaheads and conflicts, the table, and the parser that runs it.

mod automaton;
mod canonical;
mod conflict;
mod lookahead;
mod lr0;
mod parser;
mod report;
mod table;

pub use automaton::{Automaton, Method, TooLarge};
pub(crate) use automaton::{Item, State};
pub use conflict::Conflict;
pub use parser::Parser;
pub use table::Table;
pub(crate) use table::{Action, Stack};
