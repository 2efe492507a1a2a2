//! The parse table, with conflicts settled by precedence or reported.

use super::automaton::Automaton;
use super::lookahead::lookaheads;
use crate::{Grammar, Nonterminal, ProductionId, Resolution, Symbol, Terminal};
use rustc_hash::FxHashMap;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Action {
    Error,
    Shift(u32),
    Reduce(u32),
    Accept,
}

/// A point where the parser could go two ways and no precedence says which.
#[derive(Clone, Debug)]
pub struct Conflict {
    /// A shortest string of symbols that leads to the choice.
    pub prefix: Vec<Symbol>,
    /// The next token.
    pub token: Terminal,
    /// A production that could end here.
    pub reduce: ProductionId,
    /// A production that could also end here, or go on with the token.
    pub rival: ProductionId,
    /// Whether the rival would go on.
    pub rival_shifts: bool,
}

/// An LALR(1) parse table.
#[derive(Debug)]
pub struct Table {
    pub(super) terminal_count: usize,
    nonterminal_count: usize,
    actions: Vec<Action>,
    gotos: Vec<u32>,
    /// The left side and the length of each production that is ever reduced.
    pub(super) shapes: Vec<(Nonterminal, usize)>,
}

impl Table {
    /// Builds the table that parses a `start`, or finds all the conflicts that prevent it.
    pub fn new(grammar: &Grammar, start: Nonterminal) -> Result<Table, Vec<Conflict>> {
        let automaton = Automaton::new(grammar, start);
        let mut table = Table::with_transitions(grammar, &automaton);
        let mut conflicts = Vec::new();
        let mut reductions: FxHashMap<usize, ProductionId> = FxHashMap::default();
        for ((state, reduce), tokens) in lookaheads(grammar, &automaton) {
            let production = grammar.production(reduce);
            table.shapes.resize(table.shapes.len().max(reduce.0 + 1), (start, 0));
            table.shapes[reduce.0] = (production.left, production.right.len());
            for token in tokens.ones().map(Terminal) {
                let mut conflict = |rival, rival_shifts| {
                    let prefix = automaton.path_to(state);
                    conflicts.push(Conflict { prefix, token, reduce, rival, rival_shifts });
                };
                let cell = state * table.terminal_count + token.0;
                let resolution = match table.actions[cell] {
                    Action::Shift(next) => {
                        let levels = production.level.zip(grammar.level(token));
                        let settled = levels.and_then(|(a, b)| grammar.precedences.resolve(a, b));
                        settled.unwrap_or_else(|| {
                            conflict(automaton.states[next as usize].items[0].0, true);
                            Resolution::Shift
                        })
                    }
                    Action::Accept => {
                        conflict(reduce, false);
                        Resolution::Shift
                    }
                    Action::Error | Action::Reduce(_) => Resolution::Reduce,
                };
                table.actions[cell] = match resolution {
                    Resolution::Shift => continue,
                    Resolution::Reduce => Action::Reduce(reduce.0 as u32),
                    Resolution::Reject => Action::Error,
                };
                if let Some(rival) = reductions.insert(cell, reduce) {
                    conflict(rival, false);
                }
            }
        }
        if conflicts.is_empty() { Ok(table) } else { Err(conflicts) }
    }

    fn with_transitions(grammar: &Grammar, automaton: &Automaton) -> Table {
        let (terminal_count, nonterminal_count) =
            (grammar.terminal_count(), grammar.nonterminal_count());
        let mut actions = vec![Action::Error; automaton.states.len() * terminal_count];
        let mut gotos = vec![0; automaton.states.len() * nonterminal_count];
        actions[automaton.accepting * terminal_count + Terminal::END.0] = Action::Accept;
        for (from, state) in automaton.states.iter().enumerate() {
            for &(symbol, to) in &state.transitions {
                match symbol {
                    Symbol::Terminal(token) => {
                        actions[from * terminal_count + token.0] = Action::Shift(to as u32);
                    }
                    Symbol::Nonterminal(phrase) => {
                        gotos[from * nonterminal_count + phrase.0] = to as u32;
                    }
                }
            }
        }
        Table { terminal_count, nonterminal_count, actions, gotos, shapes: Vec::new() }
    }

    pub(super) fn action(&self, state: u32, token: Terminal) -> Action {
        self.actions[state as usize * self.terminal_count + token.0]
    }

    pub(super) fn goto(&self, state: u32, phrase: Nonterminal) -> u32 {
        self.gotos[state as usize * self.nonterminal_count + phrase.0]
    }
}
