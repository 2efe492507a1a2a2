//! The LR(0) automaton.

use crate::{Grammar, Nonterminal, ProductionId, Symbol};
use fixedbitset::FixedBitSet;
use rustc_hash::FxHashMap;
use std::collections::BTreeMap;

/// A production and how many of its symbols have been read.
pub(super) type Item = (ProductionId, usize);

#[derive(Default)]
pub(super) struct State {
    pub items: Vec<Item>,
    /// Sorted by symbol.
    pub transitions: Vec<(Symbol, usize)>,
    /// The last step of a shortest path from the initial state.
    arrival: Option<(usize, Symbol)>,
}

pub(super) struct Automaton {
    pub states: Vec<State>,
    /// The state after a whole start phrase, where the end of the input is accepted.
    pub accepting: usize,
}

impl Automaton {
    pub fn new(grammar: &Grammar, start: Nonterminal) -> Automaton {
        let mut states = vec![State::default()];
        let mut numbers: FxHashMap<(Vec<Item>, bool), usize> = FxHashMap::default();
        let mut accepting = 0;
        let mut current = 0;
        while current < states.len() {
            let initial = (current == 0).then_some(start);
            close(grammar, &mut states[current].items, initial);
            let mut kernels: BTreeMap<Symbol, Vec<Item>> = BTreeMap::new();
            kernels.extend(initial.map(|start| (Symbol::Nonterminal(start), Vec::new())));
            for &(production, dot) in &states[current].items {
                if let Some(&symbol) = grammar.production(production).right.get(dot) {
                    kernels.entry(symbol).or_default().push((production, dot + 1));
                }
            }
            for (symbol, mut kernel) in kernels {
                kernel.sort_unstable();
                let accepts = initial.map(Symbol::Nonterminal) == Some(symbol);
                let next = *numbers.entry((kernel, accepts)).or_insert_with_key(|(kernel, _)| {
                    let (items, arrival) = (kernel.clone(), Some((current, symbol)));
                    states.push(State { items, arrival, transitions: Vec::new() });
                    states.len() - 1
                });
                if accepts {
                    accepting = next;
                }
                states[current].transitions.push((symbol, next));
            }
            current += 1;
        }
        Automaton { states, accepting }
    }

    pub fn successor(&self, state: usize, symbol: Symbol) -> usize {
        let transitions = &self.states[state].transitions;
        transitions[transitions.partition_point(|&(other, _)| other < symbol)].1
    }

    /// A shortest string of symbols that leads to `state`.
    pub fn path_to(&self, state: usize) -> Vec<Symbol> {
        let back = |&(state, _): &(usize, Symbol)| self.states[state].arrival;
        let steps = std::iter::successors(self.states[state].arrival, back);
        let mut path: Vec<Symbol> = steps.map(|(_, symbol)| symbol).collect();
        path.reverse();
        path
    }
}

fn close(grammar: &Grammar, items: &mut Vec<Item>, start: Option<Nonterminal>) {
    let mut predicted = FixedBitSet::with_capacity(grammar.nonterminal_count());
    let mut predict = |items: &mut Vec<Item>, nonterminal: Nonterminal| {
        if !predicted.put(nonterminal.0) {
            items.extend(grammar.alternatives(nonterminal).iter().map(|&id| (id, 0)));
        }
    };
    if let Some(start) = start {
        predict(items, start);
    }
    let mut index = 0;
    while let Some(&(production, dot)) = items.get(index) {
        if let Some(&Symbol::Nonterminal(next)) = grammar.production(production).right.get(dot) {
            predict(items, next);
        }
        index += 1;
    }
}
