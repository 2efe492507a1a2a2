//! The states of an LR parser.

use super::{canonical, conflict, lookahead, lr0};
use crate::{Grammar, Nonterminal, ProductionId, Symbol};
use fixedbitset::FixedBitSet;
use std::fmt;
use std::sync::Arc;

/// How an [`Automaton`] decides when to reduce.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Method {
    /// On every token that can follow the nonterminal anywhere.
    Slr,
    /// On the tokens that can follow it in this state.
    #[default]
    Lalr,
    /// Canonical LR(1), whose states are split by what can follow.
    Lr1,
}

/// A grammar needs more room or work than is allowed.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct TooLarge(pub(crate) &'static str);

impl fmt::Display for TooLarge {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(formatter, "the grammar is too large: it needs more than {}", self.0)
    }
}

impl std::error::Error for TooLarge {}

/// A production and how many of its symbols have been read.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub(crate) struct Item {
    production: u32,
    dot: u32,
}

impl Item {
    pub fn new(production: ProductionId, dot: usize) -> Item {
        Item { production: production.0 as u32, dot: dot as u32 }
    }

    pub fn production(self) -> ProductionId {
        ProductionId(self.production as usize)
    }

    pub fn dot(self) -> usize {
        self.dot as usize
    }

    pub fn advanced(self) -> Item {
        Item { dot: self.dot + 1, ..self }
    }

    pub fn retreated(self) -> Item {
        Item { dot: self.dot - 1, ..self }
    }

    pub fn left(self, grammar: &Grammar) -> Nonterminal {
        grammar.production(self.production()).left
    }

    pub fn read(self, grammar: &Grammar) -> &[Symbol] {
        &grammar.production(self.production()).right[..self.dot()]
    }

    pub fn rest(self, grammar: &Grammar) -> &[Symbol] {
        &grammar.production(self.production()).right[self.dot()..]
    }

    pub fn next(self, grammar: &Grammar) -> Option<Symbol> {
        self.rest(grammar).first().copied()
    }

    pub fn describe(self, grammar: &Grammar) -> String {
        let names = |symbols: &[Symbol]| -> String {
            symbols.iter().map(|&it| format!(" {}", grammar.name(it))).collect()
        };
        let (read, rest) = (names(self.read(grammar)), names(self.rest(grammar)));
        format!("{}:{read} •{rest}", grammar.name(self.left(grammar)))
    }
}

#[derive(Clone, Debug, Default)]
pub(crate) struct State {
    /// The kernel, sorted, and then what it predicts.
    pub items: Arc<[Item]>,
    pub kernel_size: usize,
    /// Sorted by symbol.
    pub transitions: Vec<(Symbol, usize)>,
    /// Sorted by production, each with the tokens on which it is reduced.
    pub reductions: Vec<(ProductionId, FixedBitSet)>,
    /// The tokens that precedence forbids to shift, and of those, the ones that it makes errors.
    pub overruled: FixedBitSet,
    pub rejected: FixedBitSet,
    /// Its number for users, unless precedence has cut off every way to it.
    pub number: Option<usize>,
}

impl State {
    pub fn kernel(&self) -> &[Item] {
        &self.items[..self.kernel_size]
    }

    pub fn successor(&self, symbol: Symbol) -> usize {
        self.transitions[self.transitions.partition_point(|&(other, _)| other < symbol)].1
    }

    /// The transitions that precedence has left.
    pub fn moves(&self) -> impl Iterator<Item = (Symbol, usize)> {
        let is_overruled = |it: Symbol| it.terminal().is_some_and(|it| self.overruled[it.0]);
        self.transitions.iter().copied().filter(move |&(symbol, _)| !is_overruled(symbol))
    }
}

/// The states of a parser for a grammar, with the conflicts that precedence does not settle.
///
/// As in Bison, useless productions are left out, and the end of the input is shifted.
#[derive(Clone, Debug)]
pub struct Automaton {
    pub(crate) grammar: Grammar,
    pub(crate) accept: ProductionId,
    pub(crate) method: Method,
    /// In the order of their distance from the first.
    pub(crate) states: Vec<State>,
}

impl Automaton {
    /// Builds the automaton that parses a `start`.
    pub fn new(grammar: &Grammar, start: Nonterminal, method: Method) -> Result<Self, TooLarge> {
        let (grammar, accept) = grammar.augmented(start);
        let mut states = lr0::states(&grammar, accept)?;
        match method {
            Method::Slr => lookahead::simple(&grammar, &mut states),
            Method::Lalr => lookahead::merged(&grammar, &mut states),
            Method::Lr1 => states = canonical::split(&grammar, &states)?,
        }
        conflict::apply_precedence(&grammar, &mut states);
        Ok(Automaton { grammar, accept, method, states })
    }

    /// The number of states that can be reached.
    pub fn state_count(&self) -> usize {
        self.reachable().count()
    }

    pub(crate) fn reachable(&self) -> impl Iterator<Item = (usize, &State)> {
        self.states.iter().enumerate().filter(|(_, state)| state.number.is_some())
    }

    pub(crate) fn start(&self) -> Symbol {
        self.grammar.production(self.accept).right[0]
    }

    /// For each state, those with a transition to it. The first of them is nearest to the start.
    pub(crate) fn predecessors(&self) -> Vec<Vec<usize>> {
        let mut all = vec![Vec::new(); self.states.len()];
        for (from, state) in self.states.iter().enumerate() {
            state.transitions.iter().for_each(|&(_, to)| all[to].push(from));
        }
        all
    }
}

pub(super) fn check_size(grammar: &Grammar, states: usize, items: usize) -> Result<(), TooLarge> {
    match () {
        () if states > 250_000 => Err(TooLarge("250,000 states")),
        () if items > 10_000_000 => Err(TooLarge("10 million items in its states")),
        () if states * grammar.symbol_count() > 500_000_000 => {
            Err(TooLarge("500 million cells in its table"))
        }
        () => Ok(()),
    }
}
