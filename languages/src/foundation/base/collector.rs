//! Weak blocks and finalisers in the evaluator, whose values have reference counts.
//!
//! The roots are not known, but the counts give them away, as in trial deletion (Bacon and Rajan,
//! 2001). A collection looks at all that the weak blocks and the finalised values lead to. A block
//! there with more references than those blocks account for has one from outside. What such blocks
//! lead to is alive, by the rules of `runtime/src/weak.low`, and the rest is dead.

use super::value::{Block, Content, Form};
use super::{Kind, Style, Value};
use crate::prelude::*;
use rustc_hash::FxHashMap;
use std::collections::VecDeque;
use std::rc::Rc;

values! {
    /// Weak blocks. The first field is data, which lives only while all the others, the keys, do.
    pub static WEAK: Kind = Kind::basic("weak", "a weak block", Style::Raw);
}

/// The fewest safe points and changes of weak blocks between two collections that nobody asks for.
const PATIENCE: usize = 50_000;

#[derive(Default)]
pub(crate) struct Collector {
    weak_blocks: Vec<Value>,
    finalisers: Vec<Finaliser>,
    /// Functions, each followed by its argument.
    pub due: VecDeque<Value>,
    pub has_event: bool,
    pub event_handler: Option<Value>,
    pub minor_collections: i64,
    pub major_collections: i64,
    /// The ticks since the last collection, and how much work that was.
    ticks: usize,
    last_work: usize,
}

struct Finaliser {
    function: Value,
    value: Value,
    /// Whether the function waits for the value's last death, rather than get it.
    is_last: bool,
}

impl Value {
    /// What an empty field of a weak block holds.
    pub(crate) fn vacancy() -> Value {
        Value(Form::Constant(&WEAK))
    }

    pub(crate) fn is_vacancy(&self) -> bool {
        matches!(self.0, Form::Constant(kind) if *kind == WEAK)
    }

    fn is_weak_block(&self) -> bool {
        *self.kind() == WEAK && !self.is_vacancy()
    }

    fn counted(&self) -> Option<&Rc<Block>> {
        if let Form::Block(block) = &self.0 { Some(block) } else { None }
    }
}

impl Evaluator<'_> {
    pub(crate) fn collector(&mut self) -> &mut Collector {
        &mut self.store.collector
    }
}

impl Collector {
    pub fn make_weak(&mut self, size: usize) -> Value {
        self.tick();
        let block = Value::tagged(&WEAK, 0, std::iter::repeat_n(Value::vacancy(), size));
        self.weak_blocks.push(block.clone());
        block
    }

    pub fn finalise(&mut self, function: Value, value: Value, is_last: bool) {
        self.tick();
        self.finalisers.push(Finaliser { function, value, is_last });
    }

    /// Says that time passes. Collections come so seldom that they take a constant share of it.
    pub fn tick(&mut self) {
        self.ticks += 1;
        let has_work = !self.weak_blocks.is_empty() || !self.finalisers.is_empty();
        if has_work && self.ticks > PATIENCE + self.last_work {
            self.collect(true);
        }
    }

    /// A minor collection differs only in that it gives no value to a finaliser.
    pub fn collect(&mut self, is_major: bool) {
        let finalised = self.finalisers.iter().map(|it| &it.value);
        let mut census = Census::of(self.weak_blocks.iter().chain(finalised));
        census.mark_roots();
        let first_kind = self.finalisers.iter().filter(|it| !it.is_last);
        let revived: Vec<Value> = first_kind.map(|it| it.value.clone()).collect();
        if is_major {
            self.make_due(&census, false);
        }
        revived.iter().for_each(|value| census.mark(value));
        self.make_due(&census, true);
        for block in &self.weak_blocks {
            for key in (1..block.size() as usize).filter(|&it| !census.is_alive(&block.field(it))) {
                block.set_field(key, Value::vacancy());
                block.set_field(0, Value::vacancy());
            }
        }
        self.weak_blocks.retain(|block| census.is_alive(block));
        self.minor_collections += 1;
        self.major_collections += i64::from(is_major);
        (self.ticks, self.last_work) = (0, census.work);
    }

    /// The newest comes first.
    fn make_due(&mut self, census: &Census, is_last: bool) {
        let is_due = |it: &mut Finaliser| it.is_last == is_last && !census.is_alive(&it.value);
        let dead: Vec<Finaliser> = self.finalisers.extract_if(.., is_due).collect();
        for Finaliser { function, value, .. } in dead.into_iter().rev() {
            self.due.extend([function, if is_last { Value::unit() } else { value }]);
            self.has_event = true;
        }
    }
}

/// The blocks that a collection looks at.
#[derive(Default)]
struct Census {
    positions: FxHashMap<*const Block, usize>,
    entries: Vec<Entry>,
    work: usize,
}

struct Entry {
    block: Rc<Block>,
    /// The references from the census, its blocks and the collector's tables.
    known: usize,
    is_alive: bool,
    /// The weak blocks that have it as a key, each with the index of that field.
    waiters: Vec<(usize, usize)>,
    is_weak: bool,
}

impl Census {
    fn of<'a>(listed: impl Iterator<Item = &'a Value>) -> Census {
        let mut census = Census::default();
        listed.for_each(|value| census.count(value));
        let mut next = 0;
        while let Some(block) = census.entries.get(next).map(|it| it.block.clone()) {
            block.fields.borrow().iter().for_each(|field| census.count(field));
            next += 1;
        }
        census
    }

    fn count(&mut self, value: &Value) {
        self.work += 1;
        let Some(block) = value.counted() else { return };
        let position = *self.positions.entry(Rc::as_ptr(block)).or_insert(self.entries.len());
        if position == self.entries.len() {
            let (block, is_weak) = (block.clone(), value.is_weak_block());
            self.entries.push(Entry { block, known: 1, is_alive: false, waiters: vec![], is_weak });
        }
        self.entries[position].known += 1;
    }

    /// The position of a block that is not known to be alive.
    fn in_doubt(&self, value: &Value) -> Option<usize> {
        let position = *self.positions.get(&Rc::as_ptr(value.counted()?))?;
        (!self.entries[position].is_alive).then_some(position)
    }

    fn is_alive(&self, value: &Value) -> bool {
        self.in_doubt(value).is_none()
    }

    fn mark_roots(&mut self) {
        // Each mention of a later function of a group makes a new block, so its count says nothing.
        let is_root = |Entry { block, known, .. }: &Entry| {
            Rc::strong_count(block) > *known || matches!(block.content, Content::Sibling(_))
        };
        let roots = (0..self.entries.len()).filter(|&it| is_root(&self.entries[it]));
        self.mark_all(roots.collect());
    }

    fn mark(&mut self, value: &Value) {
        self.mark_all(Vec::from_iter(self.in_doubt(value)));
    }

    fn mark_all(&mut self, mut reached: Vec<usize>) {
        while let Some(position) = reached.pop() {
            if std::mem::replace(&mut self.entries[position].is_alive, true) {
                continue;
            }
            for (waiter, key) in std::mem::take(&mut self.entries[position].waiters) {
                reached.extend(self.examine(waiter, key));
            }
            if self.entries[position].is_weak {
                reached.extend(self.examine(position, 1));
            } else {
                let fields = self.entries[position].block.fields.borrow();
                reached.extend(fields.iter().filter_map(|field| self.in_doubt(field)));
            }
        }
    }

    /// The data of a weak block, if its keys from one on are alive. Otherwise it waits for the
    /// first that is not.
    fn examine(&mut self, position: usize, first_key: usize) -> Option<usize> {
        let block = self.entries[position].block.clone();
        let fields = block.fields.borrow();
        for index in first_key..fields.len() {
            if let Some(key) = self.in_doubt(&fields[index]) {
                self.entries[key].waiters.push((position, index));
                return None;
            }
        }
        self.in_doubt(fields.first()?)
    }
}
