//! The table-driven parser.

use super::table::{Action, Table};
use crate::{ProductionId, Terminal};

/// Takes one token at a time and says which reductions it causes.
///
/// A token is tried out before the stack changes. So a wrong token causes no reduction, and the
/// tokens that were expected in its place are known exactly.
#[derive(Debug)]
pub struct Parser<'t> {
    table: &'t Table,
    stack: Vec<u32>,
    /// The states that the latest trial would push, and the reductions that it made.
    pushed: Vec<u32>,
    reductions: Vec<ProductionId>,
}

impl<'t> Parser<'t> {
    /// A parser at the start of its input.
    pub fn new(table: &'t Table) -> Self {
        Parser { table, stack: vec![0], pushed: Vec::new(), reductions: Vec::new() }
    }

    /// Reads a token and returns the reductions that come before it, in order. Returns `None`
    /// and stays as it was if the token is wrong here. Reading [`Terminal::END`] ends the parse.
    pub fn read(&mut self, token: Terminal) -> Option<&[ProductionId]> {
        let kept = self.attempt(token)?;
        self.stack.truncate(kept);
        self.stack.extend(&self.pushed);
        Some(&self.reductions)
    }

    /// The tokens that [`Parser::read`] would take now.
    pub fn expected(&mut self) -> Vec<Terminal> {
        let tokens = (0..self.table.terminal_count).map(Terminal);
        tokens.filter(|&token| self.attempt(token).is_some()).collect()
    }

    /// Returns how much of the stack would remain below `self.pushed`.
    fn attempt(&mut self, token: Terminal) -> Option<usize> {
        self.pushed.clear();
        self.reductions.clear();
        let mut kept = self.stack.len();
        let mut state = self.stack[kept - 1];
        loop {
            match self.table.action(state, token) {
                Action::Error => return None,
                Action::Accept => return Some(kept),
                Action::Shift(next) => {
                    self.pushed.push(next);
                    return Some(kept);
                }
                Action::Reduce(production) => {
                    let (phrase, length) = self.table.shapes[production as usize];
                    kept -= length.saturating_sub(self.pushed.len());
                    self.pushed.truncate(self.pushed.len().saturating_sub(length));
                    let below = self.pushed.last().unwrap_or(&self.stack[kept - 1]);
                    state = self.table.goto(*below, phrase);
                    self.pushed.push(state);
                    self.reductions.push(ProductionId(production as usize));
                }
            }
        }
    }
}
