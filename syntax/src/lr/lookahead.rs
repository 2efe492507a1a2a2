//! LALR(1) lookaheads by the relations of DeRemer and Pennello.

use super::automaton::Automaton;
use crate::{Grammar, Nonterminal, ProductionId, Symbol, Terminal};
use fixedbitset::FixedBitSet;
use rustc_hash::FxHashMap;
use std::collections::BTreeMap;

/// For each state and production complete in it, the terminals on which to reduce.
pub(super) fn lookaheads(
    grammar: &Grammar,
    automaton: &Automaton,
) -> BTreeMap<(usize, ProductionId), FixedBitSet> {
    let nullable = grammar.nullable();
    let mut gotos: Vec<(usize, Nonterminal, usize)> = Vec::new();
    let mut numbers: FxHashMap<(usize, Symbol), usize> = FxHashMap::default();
    for (from, state) in automaton.states.iter().enumerate() {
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
        follow[goto].set(Terminal::END.0, to == automaton.accepting);
        for &(symbol, _) in &automaton.states[to].transitions {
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
                state = automaton.successor(state, symbol);
            }
            lookbacks.push((state, production, goto));
        }
    }
    propagate(&mut follow, &included_in);

    let mut lookaheads: BTreeMap<_, FixedBitSet> = BTreeMap::new();
    for (state, production, goto) in lookbacks {
        lookaheads.entry((state, production)).or_default().union_with(&follow[goto]);
    }
    lookaheads
}

/// Grows the sets until each contains every set that has an edge to it.
fn propagate(sets: &mut [FixedBitSet], edges: &[Vec<usize>]) {
    let mut pending: Vec<usize> = (0..sets.len()).rev().collect();
    let mut queued = vec![true; sets.len()];
    while let Some(from) = pending.pop() {
        queued[from] = false;
        for &to in &edges[from] {
            if let Ok([source, target]) = sets.get_disjoint_mut([from, to])
                && !source.is_subset(target)
            {
                target.union_with(source);
                if !std::mem::replace(&mut queued[to], true) {
                    pending.push(to);
                }
            }
        }
    }
}
