//! Lookaheads for the states of the LR(0) automaton.

use super::State;
use crate::graph::propagate;
use crate::sets::Sets;
use crate::{Grammar, Nonterminal, Symbol};
use fixedbitset::FixedBitSet;
use rustc_hash::FxHashMap;

/// SLR(1).
pub(super) fn simple(grammar: &Grammar, states: &mut [State]) {
    let follow = Sets::new(grammar).follow;
    for (production, tokens) in states.iter_mut().flat_map(|state| &mut state.reductions) {
        tokens.clone_from(&follow[grammar.index(grammar.production(*production).left)]);
    }
}

/// LALR(1), by the relations of DeRemer and Pennello.
pub(super) fn merged(grammar: &Grammar, states: &mut [State]) {
    let nullable = grammar.nullable();
    let mut gotos: Vec<(usize, Nonterminal, usize)> = Vec::new();
    let mut numbers: FxHashMap<(usize, Symbol), usize> = FxHashMap::default();
    for (from, state) in states.iter().enumerate() {
        for &(symbol, to) in &state.transitions {
            if let Symbol::Nonterminal(nonterminal) = symbol {
                numbers.insert((from, symbol), gotos.len());
                gotos.push((from, nonterminal, to));
            }
        }
    }

    let mut follow = vec![FixedBitSet::with_capacity(grammar.terminal_count()); gotos.len()];
    let mut read_by = vec![Vec::new(); gotos.len()];
    for (goto, &(_, _, to)) in gotos.iter().enumerate() {
        for &(symbol, _) in &states[to].transitions {
            match symbol {
                Symbol::Terminal(terminal) => follow[goto].insert(terminal.0),
                _ if nullable.holds(symbol) => read_by[numbers[&(to, symbol)]].push(goto),
                _ => {}
            }
        }
    }
    propagate(&mut follow, &read_by);

    let mut included_in = vec![Vec::new(); gotos.len()];
    let mut lookbacks = Vec::new();
    for (goto, &(from, nonterminal, _)) in gotos.iter().enumerate() {
        for &production in grammar.alternatives(nonterminal) {
            let right = &grammar.production(production).right;
            let last_solid = right.iter().rposition(|&symbol| !nullable.holds(symbol));
            let mut state = from;
            for (position, &symbol) in right.iter().enumerate() {
                if Some(position) >= last_solid {
                    included_in[goto].extend(numbers.get(&(state, symbol)));
                }
                state = states[state].successor(symbol);
            }
            lookbacks.push((state, production, goto));
        }
    }
    propagate(&mut follow, &included_in);

    for (state, production, goto) in lookbacks {
        let reductions = &mut states[state].reductions;
        let index = reductions.partition_point(|it| it.0 < production);
        reductions[index].1.union_with(&follow[goto]);
    }
}
