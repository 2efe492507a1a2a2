//! The table-driven parser.

use super::{Stack, Table};
use crate::{Nonterminal, ProductionId, Terminal};

/// Takes one token at a time and says which reductions it causes.
///
/// A token is tried out before the stack changes. So a wrong token causes no reduction, and the
/// tokens that were expected in its place are known exactly.
#[derive(Clone, Debug)]
pub struct Parser<'t> {
    table: &'t Table,
    trial: Trial,
}

#[derive(Clone, Debug, Default)]
struct Trial {
    stack: Vec<u32>,
    /// How much of the stack the latest token would keep, what it would push, and by which
    /// reductions.
    kept: usize,
    pushed: Vec<u32>,
    reductions: Vec<ProductionId>,
}

impl Stack for Trial {
    fn top(&self) -> u32 {
        *self.pushed.last().unwrap_or(&self.stack[self.kept - 1])
    }

    fn push(&mut self, state: u32) {
        self.pushed.push(state);
    }

    fn pop(&mut self, production: ProductionId, count: usize) -> bool {
        let old = count.saturating_sub(self.pushed.len());
        self.kept -= old;
        self.pushed.truncate(self.pushed.len().saturating_sub(count));
        self.reductions.push(production);
        old > 0
    }
}

impl<'t> Parser<'t> {
    /// A parser at the start of its input.
    pub fn new(table: &'t Table) -> Self {
        Parser { table, trial: Trial { stack: vec![0], ..Trial::default() } }
    }

    /// Reads a token and returns the reductions that come before it, in order. Returns `None`
    /// and stays as it was if the token is wrong here. The last token is [`Terminal::END`].
    pub fn read(&mut self, token: Terminal) -> Option<&[ProductionId]> {
        self.attempt(token).then(|| self.commit())
    }

    /// The same for a whole phrase, which is taken as if it started with the token `first`.
    pub fn read_phrase(&mut self, phrase: Nonterminal, first: Terminal) -> Option<&[ProductionId]> {
        self.begin();
        self.table.step_over(&mut self.trial, phrase, first).then(|| self.commit())
    }

    fn commit(&mut self) -> &[ProductionId] {
        let Trial { stack, kept, pushed, reductions } = &mut self.trial;
        stack.truncate(*kept);
        stack.extend(&*pushed);
        reductions
    }

    /// The tokens that [`Parser::read`] would take now.
    pub fn expected(&mut self) -> Vec<Terminal> {
        (0..self.table.terminal_count).map(Terminal).filter(|&token| self.attempt(token)).collect()
    }

    pub(crate) fn is_finished(&self) -> bool {
        self.trial.stack.last() == Some(&self.table.last)
    }

    fn attempt(&mut self, token: Terminal) -> bool {
        self.begin();
        self.table.step(&mut self.trial, token)
    }

    fn begin(&mut self) {
        self.trial.pushed.clear();
        self.trial.reductions.clear();
        self.trial.kept = self.trial.stack.len();
    }
}
