//! The parse table.

use super::{Automaton, State};
use crate::{Nonterminal, ProductionId, Symbol, Terminal};
use std::collections::BTreeMap;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Action {
    Reject,
    Shift(usize),
    Reduce(ProductionId),
}

impl State {
    /// What to do on each token. Of two in conflict, the later one wins: as in Yacc, shifting over
    /// reducing, and the earlier production over the later.
    fn claims(&self) -> impl Iterator<Item = (Terminal, Action)> {
        let reductions = self.reductions.iter().rev().flat_map(|(production, tokens)| {
            tokens.ones().map(|token| (Terminal(token), Action::Reduce(*production)))
        });
        let shifts =
            self.moves().map_while(|(it, next)| Some((it.terminal()?, Action::Shift(next))));
        reductions
            .chain(shifts)
            .chain(self.rejected.ones().map(|it| (Terminal(it), Action::Reject)))
    }

    pub(crate) fn actions(&self) -> BTreeMap<Terminal, Action> {
        let mut actions = BTreeMap::new();
        actions.extend(self.claims());
        actions
    }
}

/// What a parser does in each state on each token.
#[derive(Debug)]
pub struct Table {
    pub(crate) terminal_count: usize,
    width: usize,
    /// A row for each state and a column for each symbol: zero for an error, the next state, or the
    /// complement of a production.
    cells: Vec<i32>,
    /// The left side and the length of each production.
    shapes: Vec<(Nonterminal, usize)>,
    /// The state after a whole sentence and the end of the input.
    pub(crate) last: u32,
}

/// The states that a parser holds.
pub(crate) trait Stack {
    fn top(&self) -> u32;
    fn push(&mut self, state: u32);
    /// Returns whether that removed a state that was there before the current token.
    fn pop(&mut self, production: ProductionId, count: usize) -> bool;
}

impl Automaton {
    /// The table. Where there are conflicts, it shifts, or else reduces by the earlier production.
    pub fn table(&self) -> Table {
        let (grammar, width) = (&self.grammar, self.grammar.symbol_count());
        let mut cells = vec![0; self.states.len() * width];
        for (state, row) in self.states.iter().zip(cells.chunks_mut(width)) {
            state.transitions.iter().for_each(|&(it, next)| row[grammar.index(it)] = next as i32);
            for (token, action) in state.claims() {
                row[token.0] = match action {
                    Action::Reject => 0,
                    Action::Shift(next) => next as i32,
                    Action::Reduce(production) => !(production.0 as i32),
                };
            }
        }
        let whole = &self.states[self.states[0].successor(self.start())];
        Table {
            terminal_count: grammar.terminal_count(),
            width,
            cells,
            shapes: grammar.productions().map(|(_, it)| (it.left, it.right.len())).collect(),
            last: whole.successor(Symbol::Terminal(Terminal::END)) as u32,
        }
    }
}

impl Table {
    /// Reduces as the token demands until the phrase can follow, and passes that.
    pub(crate) fn step_over(
        &self,
        stack: &mut impl Stack,
        phrase: Nonterminal,
        first: Terminal,
    ) -> bool {
        const MOST_REDUCTIONS: usize = 1 << 16;
        let cell = |state: u32, column| self.cells[state as usize * self.width + column];
        for _ in 0..MOST_REDUCTIONS {
            let (next, action) =
                (cell(stack.top(), self.terminal_count + phrase.0), cell(stack.top(), first.0));
            let production = Some(action).filter(|&it| it < 0).map(|it| ProductionId(!it as usize));
            let reduction = production.map(|it| (it, self.shapes[it.0]));
            // An empty phrase may be the start of this one, and any other ends before it.
            if next > 0 && action != 0 && reduction.is_none_or(|(_, (_, length))| length == 0) {
                stack.push(next as u32);
                return true;
            }
            let Some((production, (left, length))) = reduction else { break };
            stack.pop(production, length);
            stack.push(cell(stack.top(), self.terminal_count + left.0) as u32);
        }
        false
    }

    /// Reduces as the token demands, and shifts it. If it is wrong, the stack is left spoilt.
    pub(crate) fn step(&self, stack: &mut impl Stack, token: Terminal) -> bool {
        // A grammar in which a phrase derives itself can have a table that reduces for ever.
        const FUEL: u32 = 1 << 16;
        let mut fuel = FUEL;
        while fuel > 0 && token.0 < self.terminal_count {
            let production = match self.cells[stack.top() as usize * self.width + token.0] {
                0 => break,
                next @ 1.. => {
                    stack.push(next as u32);
                    return true;
                }
                complement => ProductionId(!complement as usize),
            };
            let (left, length) = self.shapes[production.0];
            fuel = if stack.pop(production, length) { FUEL } else { fuel - 1 };
            let row = stack.top() as usize * self.width;
            stack.push(self.cells[row + self.terminal_count + left.0] as u32);
        }
        false
    }
}
