//! Lets go of the variables that a function will not read again. Without this they would last until it
//! returns, and so longer once it is inlined. It is done now and then, as a collection is, so that its
//! cost is a constant share of the time.

use super::value::Form;
use super::{Evaluator, Value};
use nanoc_core::{Name, Node};
use rustc_hash::{FxHashMap, FxHashSet};

/// The fewest calls and turns of loops between two releases.
const PATIENCE: usize = 2000;

/// The variables that may be read after a node, and how much work it was to find them.
pub(crate) type Needs = fn(&Evaluator, Node) -> (FxHashSet<Name>, usize);

#[derive(Default)]
pub(super) struct Waiting {
    /// The length of the trail where the outermost function starts.
    floor: usize,
    /// The node that each function waits at, and the length of the trail there.
    points: Vec<(Node, usize)>,
    patience: usize,
}

impl Evaluator<'_> {
    /// What is bound so far stays.
    pub(crate) fn keep_bindings(&mut self) {
        self.waiting.floor = self.store.trail.len();
    }

    /// The next call or turn of a loop lets go.
    pub(crate) fn release_soon(&mut self) {
        self.waiting.patience = 0;
    }

    /// Runs `body` while the current function waits at a node.
    #[inline]
    pub(crate) fn wait<T>(&mut self, node: Node, body: impl FnOnce(&mut Self) -> T) -> T {
        self.waiting.points.push((node, self.store.trail.len()));
        let result = body(self);
        self.waiting.points.pop();
        result
    }

    /// Says that time passes at a node, whose operands have been read.
    #[inline]
    pub(crate) fn tick(&mut self, node: Node, needs: Needs) {
        match self.waiting.patience.checked_sub(1) {
            Some(left) => self.waiting.patience = left,
            None => self.wait(node, |cx| cx.release(needs)),
        }
    }

    #[cold]
    fn release(&mut self, needs: Needs) {
        let (mut work, mut needed) = (self.store.trail.len(), FxHashMap::default());
        for &(node, _) in &self.waiting.points {
            needed.entry(node).or_insert_with(|| {
                let (names, cost) = needs(self, node);
                work += cost;
                names
            });
        }
        // A binding's value is in its cell, or on the trail with the next binding of that name.
        let (store, points) = (&mut self.store, &self.waiting.points);
        let mut hidden_at: FxHashMap<Name, usize> = FxHashMap::default();
        for (depth, &(node, end)) in points.iter().enumerate().rev() {
            let start = depth.checked_sub(1).map_or(self.waiting.floor, |it| points[it].1);
            for position in (start..end).rev() {
                let name = store.trail[position].0;
                let value = match hidden_at.insert(name, position) {
                    Some(later) => &mut store.trail[later].1,
                    None => &mut store.cells[name.index()],
                };
                if matches!(value.0, Form::Block(_)) && !needed[&node].contains(&name) {
                    *value = Value::unit();
                }
            }
        }
        self.waiting.patience = PATIENCE + work;
    }
}
