//! What each register and slot is known to hold at one point of a function.
//!
//! Copies share what they have in common, so a step costs little however large the frame is.

use crate::mir::Operand;
use fixedbitset::FixedBitSet;
use nanoc_core::List;
use std::rc::Rc;

const CHUNK: usize = 16;

/// The values and constants that a place is equal to, and what a collection makes of them.
#[derive(Clone, Default, PartialEq)]
pub struct Content(pub List<(Operand, Nature)>);

#[derive(Clone, Copy, PartialEq)]
pub enum Nature {
    /// A collection does not concern it.
    Fixed,
    /// It stays right if its place is recorded as a root.
    Root,
    /// An address that no collection keeps right.
    Interior,
}

impl Content {
    pub fn has(&self, operand: Operand) -> bool {
        self.0.iter().any(|it| it.0 == operand)
    }
}

/// Places are known by number.
#[derive(Clone)]
pub struct Places {
    chunks: Vec<Rc<[Content; CHUNK]>>,
    /// The places with something that is not fixed, and those with a root.
    pub movable: FixedBitSet,
    pub roots: FixedBitSet,
}

impl Places {
    pub fn new(count: usize) -> Places {
        let none = FixedBitSet::with_capacity(count);
        let blank = Rc::default();
        Places { chunks: vec![blank; count.div_ceil(CHUNK)], movable: none.clone(), roots: none }
    }

    pub fn get(&self, place: usize) -> &Content {
        &self.chunks[place / CHUNK][place % CHUNK]
    }

    pub fn set(&mut self, place: usize, content: Content) {
        if *self.get(place) != content {
            self.movable.set(place, content.0.iter().any(|it| it.1 != Nature::Fixed));
            self.roots.set(place, content.0.iter().any(|it| it.1 == Nature::Root));
            Rc::make_mut(&mut self.chunks[place / CHUNK])[place % CHUNK] = content;
        }
    }

    /// Empties the places from the start of a chunk on.
    pub fn forget_from(&mut self, first: usize) {
        self.chunks[first / CHUNK..].fill(Rc::default());
        self.movable.remove_range(first..);
        self.roots.remove_range(first..);
    }

    /// Returns whether the place has lost anything.
    pub fn retain(&mut self, place: usize, keep: impl Fn(&(Operand, Nature)) -> bool) -> bool {
        let loses = !self.get(place).0.iter().all(&keep);
        if loses {
            self.set(place, Content(self.get(place).0.iter().copied().filter(keep).collect()));
        }
        loses
    }

    /// Keeps what holds in both, and returns whether that is less than before.
    pub fn meet(&mut self, other: &Places) -> bool {
        let mut is_changed = false;
        for (chunk, theirs) in other.chunks.iter().enumerate() {
            if !Rc::ptr_eq(&self.chunks[chunk], theirs) {
                for (place, content) in (chunk * CHUNK..).zip(theirs.iter()) {
                    is_changed |= self.retain(place, |it| content.has(it.0));
                }
            }
        }
        is_changed
    }
}
