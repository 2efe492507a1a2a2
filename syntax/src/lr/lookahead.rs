//! Lookaheads for the states of the LR(0) automaton.

use super::{Item, State};
use crate::graph::propagate;
use crate::sets::Sets;
use crate::{Grammar, Nonterminal, Production};
use fixedbitset::FixedBitSet;
use std::cmp::Reverse;

/// SLR(1).
pub(super) fn simple(grammar: &Grammar, states: &mut [State]) {
    let follow = Sets::new(grammar).follow;
    for (production, tokens) in states.iter_mut().flat_map(|state| &mut state.reductions) {
        tokens.clone_from(&follow[grammar.index(grammar.production(*production).left)]);
    }
}

/// The items of one state that have read equally many symbols of one nonterminal. They began in the
/// same states, so the same tokens can follow them.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
struct Phrase {
    dot: usize,
    left: Nonterminal,
}

/// The phrases of one state.
struct Phrases {
    /// The number of the first.
    first: usize,
    /// Sorted, so that the predicted ones come first.
    all: Vec<Phrase>,
    /// For each of the kernel's, whether it may end without another token.
    may_end: Vec<bool>,
    /// The tokens with which the kernel can go on.
    next_tokens: FixedBitSet,
}

impl Phrase {
    fn of(grammar: &Grammar, item: Item) -> Phrase {
        Phrase { dot: item.dot(), left: item.left(grammar) }
    }
}

impl Phrases {
    fn new(grammar: &Grammar, sets: &Sets, state: &State, first: usize) -> Phrases {
        let mut next_tokens = FixedBitSet::with_capacity(grammar.terminal_count());
        let mut kernel = Vec::with_capacity(state.kernel_size);
        for &item in state.kernel().iter().filter(|it| it.dot() > 0) {
            let may_end = sets.add_first(grammar, item.rest(grammar), &mut next_tokens);
            kernel.push((Phrase::of(grammar, item), Reverse(may_end)));
        }
        kernel.sort_unstable();
        kernel.dedup_by_key(|it| it.0);
        let predicted = state.transitions.iter().filter_map(|it| it.0.nonterminal());
        let predicted = predicted.map(|left| Phrase { dot: 0, left });
        let all = predicted.chain(kernel.iter().map(|it| it.0)).collect();
        Phrases { first, all, may_end: kernel.iter().map(|it| it.1.0).collect(), next_tokens }
    }

    /// The whole sentence has none at its start.
    fn number(&self, phrase: Phrase) -> Option<usize> {
        self.all.binary_search(&phrase).ok().map(|index| self.first + index)
    }

    /// Those of the kernel, each with its number and whether it may end.
    fn kernel(&self) -> impl Iterator<Item = (Phrase, usize, bool)> {
        let start = self.all.len() - self.may_end.len();
        let with_end = (start..).zip(&self.may_end);
        with_end.map(|(index, &may_end)| (self.all[index], self.first + index, may_end))
    }
}

/// LALR(1). What can follow a phrase flows along each transition to the same phrase, a symbol later,
/// and to that symbol if the phrase may end with it.
pub(super) fn merged(grammar: &Grammar, states: &mut [State]) {
    let sets = Sets::new(grammar);
    let (mut phrases, mut count) = (Vec::with_capacity(states.len()), 0);
    for state in states.iter() {
        let own = Phrases::new(grammar, &sets, state, count);
        count += own.all.len();
        phrases.push(own);
    }

    let mut follow = vec![FixedBitSet::with_capacity(grammar.terminal_count()); count];
    let mut edges = vec![Vec::new(); count];
    for (state, from) in states.iter().zip(&phrases) {
        for &(symbol, next) in &state.transitions {
            let inner = symbol.nonterminal().and_then(|left| from.number(Phrase { dot: 0, left }));
            if let Some(inner) = inner {
                follow[inner].union_with(&phrases[next].next_tokens);
            }
            for (Phrase { dot, left }, later, may_end) in phrases[next].kernel() {
                if let Some(earlier) = from.number(Phrase { dot: dot - 1, left }) {
                    edges[earlier].push(later);
                    edges[earlier].extend(inner.filter(|_| may_end));
                }
            }
        }
    }
    propagate(&mut follow, &edges);

    for (state, phrases) in states.iter_mut().zip(&phrases) {
        for (production, tokens) in &mut state.reductions {
            let Production { left, ref right, .. } = *grammar.production(*production);
            if let Some(number) = phrases.number(Phrase { dot: right.len(), left }) {
                tokens.clone_from(&follow[number]);
            }
        }
    }
}
