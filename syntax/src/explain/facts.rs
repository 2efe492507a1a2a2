//! What the searches look up about a grammar and its automaton.

use crate::graph::propagate;
use crate::lr::{Item, State};
use crate::sets::Sets;
use crate::{Automaton, Derivation, Grammar, Method, Symbol, Terminal};
use fixedbitset::FixedBitSet;

/// Unless it says otherwise, each list is by the index of a symbol.
pub(super) struct Facts<'a> {
    pub grammar: &'a Grammar,
    pub states: &'a [State],
    pub method: Method,
    pub sets: Sets,
    /// By state.
    pub predecessors: Vec<Vec<usize>>,
    pub depths: Vec<usize>,
    /// The size of a tree that derives nothing, if that is small enough to show.
    erasures: Vec<Option<usize>>,
    /// The symbol itself, and those that can begin it once others have vanished; or without that.
    pub corners: Vec<FixedBitSet>,
    pub direct_corners: Vec<FixedBitSet>,
    /// The items that have the symbol next, and before it only what can vanish.
    pub climbs: Vec<Vec<Item>>,
    /// By production and dot: the tokens that can come next, and how many symbols cannot vanish.
    prospects: Vec<Vec<(FixedBitSet, u32)>>,
}

impl<'a> Facts<'a> {
    pub fn new(automaton: &'a Automaton) -> Self {
        let (grammar, predecessors) = (&automaton.grammar, automaton.predecessors());
        let mut depths = vec![0];
        predecessors[1..].iter().for_each(|sources| depths.push(depths[sources[0]] + 1));
        let mut sets = Sets::new(grammar);
        // So that an example may take in the end of the input, more ends follow it.
        for symbol in
            [Terminal::END.into(), Symbol::from(grammar.production(automaton.accept).left)]
        {
            sets.follow[grammar.index(symbol)].insert(Terminal::END.0);
        }
        let mut facts = Facts {
            grammar,
            states: &automaton.states,
            method: automaton.method,
            predecessors,
            depths,
            erasures: erasures(grammar, &sets),
            sets,
            corners: Vec::new(),
            direct_corners: Vec::new(),
            climbs: vec![Vec::new(); grammar.symbol_count()],
            prospects: vec![Vec::new(); grammar.productions().count()],
        };
        for (id, production) in grammar.live() {
            for (dot, &symbol) in production.right.iter().enumerate() {
                facts.climbs[grammar.index(symbol)].push(Item::new(id, dot));
                if facts.erasure(symbol).is_none() {
                    break;
                }
            }
            let mut prospect = (facts.sets.follow[grammar.index(production.left)].clone(), 0);
            for &symbol in production.right.iter().rev() {
                facts.prospects[id.0].push(prospect.clone());
                if !facts.sets.nullable.holds(symbol) {
                    prospect.0.clear();
                    prospect.1 += 1;
                }
                prospect.0.union_with(&facts.sets.first[grammar.index(symbol)]);
            }
            facts.prospects[id.0].push(prospect);
            facts.prospects[id.0].reverse();
        }
        facts.corners = facts.corners_by(|_| true);
        facts.direct_corners = facts.corners_by(|item| item.dot() == 0);
        facts
    }

    fn corners_by(&self, counts: fn(&&Item) -> bool) -> Vec<FixedBitSet> {
        let grammar = self.grammar;
        let parents = |items: &Vec<Item>| {
            items.iter().filter(counts).map(|item| grammar.index(item.left(grammar))).collect()
        };
        let edges: Vec<Vec<usize>> = self.climbs.iter().map(parents).collect();
        let mut corners: Vec<_> = (0..edges.len()).map(|it| FixedBitSet::from_iter([it])).collect();
        propagate(&mut corners, &edges);
        corners
    }

    pub fn ahead(&self, item: Item) -> &FixedBitSet {
        &self.prospects[item.production().0][item.dot()].0
    }

    pub fn owed(&self, item: Item) -> u32 {
        self.prospects[item.production().0][item.dot()].1
    }

    pub fn erasure(&self, symbol: Symbol) -> Option<usize> {
        self.erasures[self.grammar.index(symbol)]
    }

    /// A tree that derives nothing, or a leaf if there is none to show.
    pub fn erased(&self, symbol: Symbol) -> Derivation {
        let nonterminal = self.erasure(symbol).and(symbol.nonterminal());
        let Some(id) = nonterminal.and_then(|it| self.sets.nullable.0[it.0]) else {
            return Derivation::leaf(symbol);
        };
        let parts = self.grammar.production(id).right.iter().map(|&part| self.erased(part));
        Derivation::node(self.grammar, id, parts.collect())
    }
}

/// The smallest tree that derives nothing can double with each rule of the grammar.
fn erasures(grammar: &Grammar, sets: &Sets) -> Vec<Option<usize>> {
    const LARGEST: usize = 200;
    let mut sizes = vec![None; grammar.symbol_count()];
    let mut changed = true;
    while std::mem::take(&mut changed) {
        for production in sets.nullable.0.iter().flatten().map(|&id| grammar.production(id)) {
            let parts: Option<usize> =
                production.right.iter().map(|&it| sizes[grammar.index(it)]).sum();
            let size = parts.map(|sum| sum + 1).filter(|&size| size <= LARGEST);
            changed |= std::mem::replace(&mut sizes[grammar.index(production.left)], size) != size;
        }
    }
    sizes
}
