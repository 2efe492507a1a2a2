//! Choices that precedence settles, and those that it leaves.

use super::{Automaton, State};
use crate::precedence::Resolution;
use crate::{Grammar, ProductionId, Terminal};
use fixedbitset::FixedBitSet;

/// A point where the parser could go two ways and no precedence says which.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Conflict {
    /// The state, as the report numbers it.
    pub state: usize,
    /// The next token.
    pub token: Terminal,
    /// A production that could end here.
    pub reduce: ProductionId,
    /// A production that could also end here, or go on with the token. If the input could end
    /// instead, it is the same as `reduce`.
    pub rival: ProductionId,
    /// Whether the rival would go on.
    pub rival_shifts: bool,
    pub(crate) index: usize,
}

/// Applies precedence as Bison does, and numbers the states that can still be reached.
pub(super) fn apply_precedence(grammar: &Grammar, states: &mut [State]) {
    for state in states.iter_mut() {
        for (production, tokens) in &mut state.reductions {
            let Some(level) = grammar.production(*production).level else { continue };
            for token in state.transitions.iter().map_while(|it| it.0.terminal()) {
                let competes = tokens[token.0] && !state.overruled[token.0];
                let other = grammar.level(token).filter(|_| competes);
                let Some(winner) = other.and_then(|it| grammar.precedences.resolve(level, it))
                else {
                    continue;
                };
                tokens.set(token.0, winner == Resolution::Reduce);
                if winner != Resolution::Shift {
                    state.overruled.grow_and_insert(token.0);
                }
                if winner == Resolution::Reject {
                    state.rejected.grow_and_insert(token.0);
                }
            }
        }
    }
    let (mut reached, mut pending) = (FixedBitSet::with_capacity(states.len()), vec![0]);
    reached.insert(0);
    while let Some(state) = pending.pop() {
        pending.extend(states[state].moves().map(|it| it.1).filter(|&next| !reached.put(next)));
    }
    reached.ones().enumerate().for_each(|(number, state)| states[state].number = Some(number));
}

impl State {
    pub(crate) fn reducing(&self, token: Terminal) -> impl Iterator<Item = ProductionId> {
        self.reductions.iter().filter(move |it| it.1[token.0]).map(|it| it.0)
    }
}

impl Automaton {
    /// The conflicts, counted as Bison counts them: for each state and token, one if it can be both
    /// shifted and reduced on, and one for each reduction after the first.
    pub fn conflicts(&self) -> impl Iterator<Item = Conflict> {
        self.reachable().flat_map(|(index, _)| self.conflicts_in(index))
    }

    pub(super) fn conflicts_in(&self, index: usize) -> Vec<Conflict> {
        let here = &self.states[index];
        let (mut conflicts, state) = (Vec::new(), here.number.unwrap_or(index));
        for (symbol, next) in here.moves() {
            let Some(token) = symbol.terminal() else { break };
            if let Some(reduce) = here.reducing(token).next() {
                let rival = Some(self.states[next].items[0].production())
                    .filter(|&it| it != self.accept)
                    .unwrap_or(reduce);
                conflicts.push(Conflict { state, token, reduce, rival, rival_shifts: true, index });
            }
        }
        let mut claimed = FixedBitSet::new();
        for (rival, tokens) in &here.reductions {
            for token in claimed.intersection(tokens).map(Terminal) {
                let (reduce, rival) = (here.reducing(token).next().unwrap_or(*rival), *rival);
                conflicts.push(Conflict {
                    state,
                    token,
                    reduce,
                    rival,
                    rival_shifts: false,
                    index,
                });
            }
            claimed.union_with(tokens);
        }
        conflicts
    }
}
