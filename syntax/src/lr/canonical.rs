//! Canonical LR(1): a copy of an LR(0) state for each way to give lookaheads to its kernel.

use super::automaton::check_size;
use super::{Item, State, TooLarge};
use crate::graph::propagate;
use crate::sets::Sets;
use crate::{Grammar, Nonterminal, Symbol};
use fixedbitset::FixedBitSet;
use rustc_hash::FxHashMap;

/// Where the lookaheads of one state's items come from. The items of one nonterminal with nothing
/// read share a set; these sets are numbered after those of the kernel.
struct Flow {
    sets: FxHashMap<Item, usize>,
    spontaneous: Vec<FixedBitSet>,
    edges: Vec<Vec<usize>>,
}

impl Flow {
    fn new(grammar: &Grammar, sets: &Sets, state: &State) -> Flow {
        let mut predicted: FxHashMap<Nonterminal, usize> = FxHashMap::default();
        let mut numbers: FxHashMap<Item, usize> = state.kernel().iter().copied().zip(0..).collect();
        for &item in &state.items[state.kernel_size..] {
            let fresh = state.kernel_size + predicted.len();
            numbers.insert(item, *predicted.entry(item.left(grammar)).or_insert(fresh));
        }
        let count = state.kernel_size + predicted.len();
        let mut spontaneous = vec![FixedBitSet::with_capacity(grammar.terminal_count()); count];
        let mut edges = vec![Vec::new(); count];
        for item in state.items.iter() {
            if let [Symbol::Nonterminal(next), rest @ ..] = item.rest(grammar)
                && let Some(&target) = predicted.get(next)
                && sets.add_first(grammar, rest, &mut spontaneous[target])
            {
                edges[numbers[item]].push(target);
            }
        }
        Flow { sets: numbers, spontaneous, edges }
    }
}

pub(super) fn split(grammar: &Grammar, cores: &[State]) -> Result<Vec<State>, TooLarge> {
    let sets = Sets::new(grammar);
    let flows: Vec<Flow> = cores.iter().map(|core| Flow::new(grammar, &sets, core)).collect();
    let mut kernels = vec![(0, vec![FixedBitSet::new()])];
    let mut numbers: FxHashMap<(usize, Vec<FixedBitSet>), usize> = FxHashMap::default();
    let (mut states, mut item_count) = (Vec::new(), 0);
    while let Some((core, given)) = kernels.get_mut(states.len()).map(std::mem::take) {
        let (flow, mut state) = (&flows[core], cores[core].clone());
        let mut lookaheads = flow.spontaneous.clone();
        lookaheads.iter_mut().zip(&given).for_each(|(set, given)| set.union_with(given));
        propagate(&mut lookaheads, &flow.edges);
        let of = |item: Item| lookaheads[flow.sets[&item]].clone();
        for (production, tokens) in &mut state.reductions {
            *tokens = of(Item::new(*production, grammar.production(*production).right.len()));
        }
        for (_, next) in &mut state.transitions {
            let given = cores[*next].kernel().iter().map(|item| of(item.retreated())).collect();
            *next = *numbers.entry((*next, given)).or_insert_with_key(|kernel| {
                kernels.push(kernel.clone());
                kernels.len() - 1
            });
        }
        item_count += state.items.len();
        check_size(grammar, kernels.len(), item_count)?;
        states.push(state);
    }
    Ok(states)
}
