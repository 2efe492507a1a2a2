//! The states of the LR(0) automaton.
//!
//! Most items of a state are predicted ones, and many states predict the same: wherever an expression
//! may start, all of them may. So each prediction is worked out once, with the states that it leads to.

use super::automaton::check_size;
use super::{Item, State, TooLarge};
use crate::{Grammar, Nonterminal, ProductionId, Symbol};
use fixedbitset::FixedBitSet;
use rustc_hash::FxHashMap;

/// The items that go on with one symbol, once they have.
struct Move {
    symbol: Symbol,
    /// Sorted.
    items: Vec<Item>,
    /// The state whose kernel they are alone, once that is needed.
    target: Option<usize>,
}

/// What some nonterminals can start with.
struct Prediction {
    items: Vec<Item>,
    /// Sorted by symbol.
    moves: Vec<Move>,
    empty: Vec<ProductionId>,
}

/// The kernels that have been met, in the order of their states.
#[derive(Default)]
struct Kernels {
    all: Vec<Vec<Item>>,
    numbers: FxHashMap<Vec<Item>, usize>,
}

impl Kernels {
    fn number(&mut self, kernel: &[Item]) -> usize {
        if let Some(&known) = self.numbers.get(kernel) {
            return known;
        }
        self.numbers.insert(kernel.to_vec(), self.all.len());
        self.all.push(kernel.to_vec());
        self.all.len() - 1
    }
}

pub(super) fn states(grammar: &Grammar, accept: ProductionId) -> Result<Vec<State>, TooLarge> {
    let mut kernels = Kernels::default();
    kernels.number(&[Item::new(accept, 0)]);
    let mut predictions: FxHashMap<Vec<Nonterminal>, Prediction> = FxHashMap::default();
    let (mut states, mut item_count) = (Vec::new(), 0);
    while let Some(kernel) = kernels.all.get_mut(states.len()).map(std::mem::take) {
        let mut awaited: Vec<_> =
            kernel.iter().filter_map(|it| it.next(grammar)?.nonterminal()).collect();
        awaited.dedup();
        let prediction = predictions.entry(awaited).or_insert_with_key(|it| predict(grammar, it));

        let mut ending = complete(grammar, &kernel);
        ending.retain(|&it| it != accept);
        ending.extend(&prediction.empty);
        ending.sort_unstable();
        let state = State {
            kernel_size: kernel.len(),
            items: [&kernel[..], &prediction.items].concat().into(),
            transitions: transitions(moves(grammar, &kernel), &mut prediction.moves, &mut kernels),
            reductions: ending.into_iter().map(|it| (it, FixedBitSet::new())).collect(),
            ..State::default()
        };
        item_count += state.items.len();
        check_size(grammar, kernels.all.len(), item_count)?;
        states.push(state);
    }
    Ok(states)
}

fn predict(grammar: &Grammar, awaited: &[Nonterminal]) -> Prediction {
    let mut seen = FixedBitSet::with_capacity(grammar.nonterminal_count());
    let (mut pending, mut items, mut done) = (awaited.to_vec(), Vec::new(), 0);
    while let Some(&next) = pending.get(done) {
        done += 1;
        if !seen.put(next.0) {
            for &production in grammar.alternatives(next) {
                let item = Item::new(production, 0);
                pending.extend(item.next(grammar).and_then(Symbol::nonterminal));
                items.push(item);
            }
        }
    }
    Prediction { moves: moves(grammar, &items), empty: complete(grammar, &items), items }
}

fn complete(grammar: &Grammar, items: &[Item]) -> Vec<ProductionId> {
    items.iter().filter(|it| it.next(grammar).is_none()).map(|it| it.production()).collect()
}

fn moves(grammar: &Grammar, items: &[Item]) -> Vec<Move> {
    let mut steps: Vec<(Symbol, Item)> =
        items.iter().filter_map(|it| Some((it.next(grammar)?, it.advanced()))).collect();
    steps.sort_unstable();
    let as_move = |same: &[(Symbol, Item)]| Move {
        symbol: same[0].0,
        items: same.iter().map(|it| it.1).collect(),
        target: None,
    };
    steps.chunk_by(|a, b| a.0 == b.0).map(as_move).collect()
}

/// Merges the moves of a kernel with those of its prediction.
fn transitions(
    own: Vec<Move>,
    predicted: &mut [Move],
    kernels: &mut Kernels,
) -> Vec<(Symbol, usize)> {
    let mut all = Vec::with_capacity(own.len() + predicted.len());
    let mut own = own.into_iter().peekable();
    for Move { symbol, items, target } in predicted {
        while let Some(earlier) = own.next_if(|it| it.symbol < *symbol) {
            all.push((earlier.symbol, kernels.number(&earlier.items)));
        }
        let next = match own.next_if(|it| it.symbol == *symbol) {
            Some(Move { items: mut both, .. }) => {
                both.extend(&*items);
                both.sort_unstable();
                kernels.number(&both)
            }
            None => *target.get_or_insert_with(|| kernels.number(items)),
        };
        all.push((*symbol, next));
    }
    all.extend(own.map(|it| (it.symbol, kernels.number(&it.items))));
    all
}
