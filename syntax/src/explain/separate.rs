//! Examples that agree only up to the conflict, from the shortest lookahead-sensitive path.
//!
//! Both searches go backwards from the conflict. An item *waits* for the token until an item around
//! it can go on with that token.

use super::facts::Facts;
use crate::lr::Item;
use crate::{Derivation, Symbol, Terminal};
use rustc_hash::FxHashMap;
use std::cmp::Reverse;
use std::collections::{BinaryHeap, VecDeque};
use std::hash::Hash;

/// The way back from `end` in a map of predecessors.
fn trail<T: Copy + Eq + Hash>(from: &FxHashMap<T, Option<T>>, end: T) -> impl Iterator<Item = T> {
    std::iter::successors(Some(end), |node| from[node])
}

impl Facts<'_> {
    /// Whether `symbols` leave the token to what follows them; `None` if they shut it out.
    fn waits(&self, symbols: &[Symbol], token: Terminal) -> Option<bool> {
        let leading = self.sets.nullable.leading(symbols);
        let begins = leading.iter().any(|&it| self.sets.first[self.grammar.index(it)][token.0]);
        let vanishes = leading.last().is_none_or(|&it| self.sets.nullable.holds(it));
        (begins || vanishes).then_some(!begins)
    }

    fn parents(&self, state: usize, child: Item) -> impl Iterator<Item = Item> {
        let phrase = child.left(self.grammar).into();
        let here = &self.states[state];
        let next = here.transitions.binary_search_by_key(&phrase, |it| it.0).ok();
        next.into_iter()
            .flat_map(|it| self.states[here.transitions[it].1].kernel())
            .map(|it| it.retreated())
    }

    /// The states from the first to `state`, on a shortest way on which `token` can follow all the
    /// `items` that are complete.
    pub fn shortest_path(
        &self,
        state: usize,
        items: &[Item],
        token: Terminal,
    ) -> Option<Vec<usize>> {
        let waiting = |it: Option<&Item>| it.copied().filter(|it| it.next(self.grammar).is_none());
        let start = (state, [waiting(items.first()), waiting(items.get(1))]);
        let mut from = FxHashMap::from_iter([(start, None)]);
        let mut queue = BinaryHeap::from([Reverse((self.depths[state], Reverse(0), start))]);
        while let Some(Reverse((_, Reverse(walked), node @ (state, items)))) = queue.pop() {
            let mut visit = |next: (usize, [Option<Item>; 2]), walked: usize| {
                from.entry(next).or_insert_with(|| {
                    queue.push(Reverse((walked + self.depths[next.0], Reverse(walked), next)));
                    Some(node)
                });
            };
            let at_start = (0..2).find_map(|it| Some((it, items[it].filter(|it| it.dot() == 0)?)));
            if let Some((which, item)) = at_start {
                for parent in self.parents(state, item) {
                    if let Some(waits) = self.waits(parent.advanced().rest(self.grammar), token) {
                        let mut items = items;
                        items[which] = waits.then_some(parent);
                        visit((state, items), walked);
                    }
                }
            } else if items != [None, None] {
                for &earlier in &self.predecessors[state] {
                    visit((earlier, items.map(|it| it.map(Item::retreated))), walked + 1);
                }
            } else {
                let mut path = self.plain_path(state);
                let nodes: Vec<_> = trail(&from, node).collect();
                let has_moved = |pair: &&[(usize, [Option<Item>; 2])]| {
                    pair[1].1.iter().flatten().all(|item| item.dot() > 0)
                };
                path.extend(nodes.windows(2).filter(has_moved).map(|pair| pair[1].0));
                return Some(path);
            }
        }
        None
    }

    fn plain_path(&self, state: usize) -> Vec<usize> {
        let back = |&state: &usize| self.predecessors[state].first().copied();
        let mut path: Vec<usize> = std::iter::successors(Some(state), back).collect();
        path.reverse();
        path
    }

    /// A path for one item. SLR may reduce on a token that follows on no path.
    pub fn own_path(&self, state: usize, item: Item, token: Terminal) -> Vec<usize> {
        self.shortest_path(state, &[item], token).unwrap_or_else(|| self.plain_path(state))
    }

    /// The items around `item` at the end of `path`, from the outermost to itself, and whether
    /// each still waits for the token.
    fn spine(
        &self,
        path: &[usize],
        item: Item,
        token: Terminal,
        waits: bool,
    ) -> Option<Vec<(Item, bool)>> {
        let start = (path.len() - 1, item, waits);
        let (mut from, mut queue) =
            (FxHashMap::from_iter([(start, None)]), VecDeque::from([start]));
        while let Some(node @ (position, item, waits)) = queue.pop_front() {
            if item == self.states[0].items[0] && !waits {
                return Some(trail(&from, node).map(|(_, item, waits)| (item, waits)).collect());
            }
            let position = position - item.dot();
            for parent in self.parents(path[position], item) {
                let rest = parent.advanced().rest(self.grammar);
                let Some(waits) = (if waits { self.waits(rest, token) } else { Some(false) })
                else {
                    continue;
                };
                from.entry((position, parent, waits)).or_insert_with(|| {
                    queue.push_back((position, parent, waits));
                    Some(node)
                });
            }
        }
        None
    }

    /// A derivation from the start that takes `path` to `item`, with the token next if it can be.
    pub fn derive(&self, path: &[usize], item: Item, token: Terminal) -> Derivation {
        let grammar = self.grammar;
        let spine = (self.spine(path, item, token, item.next(grammar).is_none()))
            .or_else(|| self.spine(path, item, token, false))
            .unwrap_or(vec![(item, false)]);
        let leaves =
            |symbols: &[Symbol]| symbols.iter().copied().map(Derivation::leaf).collect::<Vec<_>>();
        let mut tree = Derivation::node(
            grammar,
            item.production(),
            leaves(&grammar.production(item.production()).right),
        );
        tree.dot = Some(item.dot());
        for pair in spine.windows(2).rev() {
            let ((parent, _), (_, child_waits)) = (pair[0], pair[1]);
            let (mut children, rest) =
                (leaves(parent.read(grammar)), parent.advanced().rest(grammar));
            children.push(tree);
            children.extend(if child_waits {
                self.beginning_with(rest, token)
            } else {
                leaves(rest)
            });
            tree = Derivation::node(grammar, parent.production(), children);
        }
        tree
    }

    /// Trees for `symbols` that begin with the token, or derive nothing.
    fn beginning_with(&self, symbols: &[Symbol], token: Terminal) -> Vec<Derivation> {
        let mut has_begun = false;
        let tree = |&symbol: &Symbol| match self.sets.first[self.grammar.index(symbol)][token.0] {
            _ if has_begun => Derivation::leaf(symbol),
            false => self.erased(symbol),
            true => {
                has_begun = true;
                self.descend(symbol, token)
            }
        };
        symbols.iter().map(tree).collect()
    }

    /// A lowest tree for `goal` whose first leaf is the token.
    fn descend(&self, goal: Symbol, token: Terminal) -> Derivation {
        let grammar = self.grammar;
        let mut reached: FxHashMap<Symbol, Item> = FxHashMap::default();
        let mut queue = VecDeque::from([Symbol::from(token)]);
        while let Some(symbol) = queue.pop_front().filter(|&it| it != goal) {
            for &item in &self.climbs[grammar.index(symbol)] {
                reached.entry(item.left(grammar).into()).or_insert_with_key(|&parent| {
                    queue.push_back(parent);
                    item
                });
            }
        }
        let below = |item: &&Item| reached.get(&item.next(grammar)?);
        let items: Vec<&Item> = std::iter::successors(reached.get(&goal), below).collect();
        let lowest = Derivation::leaf(if items.is_empty() { goal } else { token.into() });
        items.iter().rfold(lowest, |child, item| {
            let before = item.read(grammar).iter().map(|&it| self.erased(it));
            let after = item.advanced().rest(grammar).iter().map(|&it| Derivation::leaf(it));
            Derivation::node(
                grammar,
                item.production(),
                before.chain([child]).chain(after).collect(),
            )
        })
    }
}
