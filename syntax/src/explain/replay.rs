//! From the moves that the search found to two trees.

use super::facts::Facts;
use super::product::Move;
use crate::Derivation;
use crate::lr::Item;

struct Builder<'f, 'a> {
    facts: &'f Facts<'a>,
    /// Unfinished nodes, the outermost first, and whether each contains the conflict.
    open: Vec<(Derivation, bool)>,
    finished: Option<(Derivation, bool)>,
}

pub(super) fn trees(facts: &Facts, items: [Item; 2], moves: &[Move]) -> [Derivation; 2] {
    [0, 1].map(|side| {
        let mut builder = Builder { facts, open: Vec::new(), finished: None };
        let item = items[usize::from(side)];
        builder.open.push(builder.node(item, true));
        builder.open[0].0.dot = Some(item.dot());
        builder.add(None);
        moves.iter().for_each(|&step| builder.apply(side, step));
        builder.finished.expect("the search ends with a finished phrase").0
    })
}

impl Builder<'_, '_> {
    fn node(&self, item: Item, is_spine: bool) -> (Derivation, bool) {
        let part = |&it| if is_spine { Derivation::leaf(it) } else { self.facts.erased(it) };
        let children = item.read(self.facts.grammar).iter().map(part).collect();
        (Derivation::node(self.facts.grammar, item.production(), children), is_spine)
    }

    fn next_item(&self) -> Option<Item> {
        let (node, _) = self.open.last()?;
        Some(Item::new(node.production?, node.children.len()))
    }

    fn add(&mut self, child: Option<Derivation>) {
        if let Some((node, _)) = self.open.last_mut() {
            node.children.extend(child);
        }
        if self.next_item().is_some_and(|item| item.next(self.facts.grammar).is_none()) {
            self.finished = self.open.pop();
        }
    }

    fn apply(&mut self, side: u8, step: Move) {
        let grammar = self.facts.grammar;
        match step {
            Move::Leaf(index) => {
                self.finished = Some((Derivation::leaf(grammar.symbol(index as usize)), false));
            }
            Move::Skip(which) if which == side => {
                let next = self.next_item().and_then(|item| item.next(grammar));
                self.add(next.map(|symbol| self.facts.erased(symbol)));
            }
            Move::Fit(which) | Move::Climb(which, _) if which == side => {
                let (child, is_spine) = self.finished.take().unzip();
                if let Move::Climb(_, item) = step {
                    self.open.push(self.node(item, is_spine == Some(true)));
                }
                self.add(child);
            }
            Move::Enclose(which, item) if which == side => {
                self.open.insert(0, self.node(item, true))
            }
            _ => {}
        }
    }
}
