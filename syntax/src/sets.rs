//! What the symbols of a grammar can derive, begin with and be followed by.

use crate::graph::propagate;
use crate::{Grammar, Nonterminal, ProductionId, Symbol, Terminal};
use fixedbitset::FixedBitSet;
use std::collections::VecDeque;

/// For each nonterminal that derives the empty string, a production by which it does so soonest.
pub(crate) struct Nullable(pub Vec<Option<ProductionId>>);

impl Nullable {
    pub fn holds(&self, symbol: Symbol) -> bool {
        symbol.nonterminal().is_some_and(|it| self.0[it.0].is_some())
    }

    /// The symbols that can come first: up to and with the first that cannot vanish.
    pub fn leading<'a>(&self, symbols: &'a [Symbol]) -> &'a [Symbol] {
        symbols.iter().position(|&it| !self.holds(it)).map_or(symbols, |solid| &symbols[..=solid])
    }
}

/// Sets of terminals by their numbers, for each symbol by its index.
pub(crate) struct Sets {
    pub nullable: Nullable,
    pub first: Vec<FixedBitSet>,
    pub follow: Vec<FixedBitSet>,
}

impl Sets {
    pub fn new(grammar: &Grammar) -> Sets {
        let (nullable, count) = (grammar.nullable(), grammar.symbol_count());
        let mut first = vec![FixedBitSet::with_capacity(grammar.terminal_count()); count];
        let mut follow = first.clone();
        (0..grammar.terminal_count()).for_each(|terminal| first[terminal].insert(terminal));
        let (mut begins, mut ends) = (vec![Vec::new(); count], vec![Vec::new(); count]);
        for (_, production) in grammar.live() {
            for &symbol in nullable.leading(&production.right) {
                begins[grammar.index(symbol)].push(grammar.index(production.left));
            }
        }
        propagate(&mut first, &begins);
        for (_, production) in grammar.live() {
            let (mut next, mut is_last) = (FixedBitSet::new(), true);
            for &symbol in production.right.iter().rev() {
                let index = grammar.index(symbol);
                follow[index].union_with(&next);
                ends[grammar.index(production.left)].extend(is_last.then_some(index));
                if !nullable.holds(symbol) {
                    next.clear();
                    is_last = false;
                }
                next.union_with(&first[index]);
            }
        }
        propagate(&mut follow, &ends);
        Sets { nullable, first, follow }
    }

    /// Adds the terminals that can begin `symbols`, and says whether all of them can vanish.
    pub fn add_first(&self, grammar: &Grammar, symbols: &[Symbol], set: &mut FixedBitSet) -> bool {
        let leading = self.nullable.leading(symbols);
        leading.iter().for_each(|&symbol| set.union_with(&self.first[grammar.index(symbol)]));
        leading.last().is_none_or(|&last| self.nullable.holds(last))
    }
}

impl Grammar {
    /// For each nonterminal, the terminals that can begin it.
    pub fn first_sets(&self) -> Vec<Vec<Terminal>> {
        let first = Sets::new(self).first;
        first[self.terminal_count()..]
            .iter()
            .map(|set| set.ones().map(Terminal).collect())
            .collect()
    }

    pub(crate) fn nullable(&self) -> Nullable {
        Nullable(self.deriving(false))
    }

    /// For each nonterminal, the production of a lowest tree with only tokens as leaves, or, if
    /// `tokens` is false, with no leaves.
    pub(crate) fn deriving(&self, tokens: bool) -> Vec<Option<ProductionId>> {
        let mut found = vec![None; self.nonterminal_count()];
        let mut users = vec![Vec::new(); self.nonterminal_count()];
        let mut lacking = vec![0; self.productions().count()];
        let mut complete = VecDeque::new();
        for (id, production) in self.live() {
            for symbol in &production.right {
                symbol.nonterminal().into_iter().for_each(|part| users[part.0].push(id));
                lacking[id.0] += usize::from(!tokens || symbol.nonterminal().is_some());
            }
            complete.extend((lacking[id.0] == 0).then_some(id));
        }
        while let Some(id) = complete.pop_front() {
            let left = self.production(id).left.0;
            found[left].get_or_insert(id);
            for user in std::mem::take(&mut users[left]) {
                lacking[user.0] -= 1;
                complete.extend((lacking[user.0] == 0).then_some(user));
            }
        }
        found
    }

    /// The productions that occur in the derivation of some sentence.
    pub(crate) fn useful(&self, start: Nonterminal) -> FixedBitSet {
        let productive = self.deriving(true);
        let mut useful = FixedBitSet::with_capacity(self.productions().count());
        let mut reached = FixedBitSet::with_capacity(self.nonterminal_count());
        let mut pending = vec![start];
        while let Some(nonterminal) = pending.pop() {
            for &id in if reached.put(nonterminal.0) { &[] } else { self.alternatives(nonterminal) }
            {
                let parts = self.production(id).right.iter().filter_map(|it| it.nonterminal());
                if parts.clone().all(|part| productive[part.0].is_some()) {
                    useful.insert(id.0);
                    pending.extend(parts);
                }
            }
        }
        useful
    }
}
