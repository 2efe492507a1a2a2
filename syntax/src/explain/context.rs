//! What may lie to the left of an example: the set of states that the parser could be in there.
//! Searching with sets, not single states, keeps one configuration for all that behave alike.

use super::facts::Facts;
use crate::Symbol;
use crate::lr::Item;
use rustc_hash::FxHashMap;
use std::collections::BTreeMap;
use std::rc::Rc;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(super) struct Context(u32);

/// Items, each with the states of a context that have it.
type Choices = Rc<[(Item, Context)]>;

#[derive(Default)]
pub(super) struct Contexts {
    sets: Vec<Rc<[usize]>>,
    numbers: FxHashMap<Rc<[usize]>, Context>,
    earlier: FxHashMap<Context, Context>,
    choices: FxHashMap<(Context, Option<Symbol>), Choices>,
    size: usize,
}

impl Contexts {
    pub fn forget_if_large(&mut self) {
        if self.size > 4 << 20 {
            *self = Contexts::default();
        }
    }

    /// `states` are sorted.
    pub fn of(&mut self, states: &[usize]) -> Context {
        self.numbers.get(states).copied().unwrap_or_else(|| {
            let (context, states) = (Context(self.sets.len() as u32), Rc::<[usize]>::from(states));
            self.size += states.len() + 8;
            self.sets.push(states.clone());
            self.numbers.insert(states, context);
            context
        })
    }

    /// The context one symbol further left.
    pub fn before(&mut self, facts: &Facts, context: Context) -> Context {
        self.earlier.get(&context).copied().unwrap_or_else(|| {
            let states = self.sets[context.0 as usize].iter();
            let mut sources: Vec<usize> =
                states.flat_map(|&it| &facts.predecessors[it]).copied().collect();
            sources.sort_unstable();
            sources.dedup();
            let earlier = self.of(&sources);
            self.earlier.insert(context, earlier);
            earlier
        })
    }

    /// The items that have `symbol` next or, without one, all that have read something.
    pub fn items(&mut self, facts: &Facts, context: Context, symbol: Option<Symbol>) -> Choices {
        self.choices.get(&(context, symbol)).cloned().unwrap_or_else(|| {
            let mut holders: BTreeMap<Item, Vec<usize>> = BTreeMap::new();
            for &state in self.sets[context.0 as usize].iter() {
                let fits = |item: &&Item| match symbol {
                    None => item.dot() > 0,
                    Some(_) => item.next(facts.grammar) == symbol,
                };
                let items = facts.states[state].items.iter().filter(fits);
                items.for_each(|&item| holders.entry(item).or_default().push(state));
            }
            let choices: Choices =
                holders.iter().map(|(&item, states)| (item, self.of(states))).collect();
            self.size += choices.len() + 8;
            self.choices.insert((context, symbol), choices.clone());
            choices
        })
    }
}
