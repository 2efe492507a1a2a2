//! Sets of values as tries that share their parts. Neighbouring blocks need nearly the same values,
//! so a copy, a union or a difference costs what changes rather than what is live.

use crate::mir::Value;
use std::rc::Rc;

/// A branch has `1 << BRANCH_BITS` children, and a leaf `1 << LEAF_BITS` bits.
const BRANCH_BITS: u32 = 3;
const LEAF_BITS: u32 = 7;

#[derive(Clone, Default)]
enum Trie {
    #[default]
    Empty,
    Leaf(u128),
    Branch(Rc<[Trie; 1 << BRANCH_BITS]>),
}

#[derive(Clone)]
pub struct ValueSet {
    root: Trie,
    /// How many bits of a value's number it tells apart.
    bits: u32,
}

/// Which child of a branch over so many bits has a value.
fn child(value: Value, bits: u32) -> usize {
    value.index() >> (bits - BRANCH_BITS) & ((1 << BRANCH_BITS) - 1)
}

fn mask(value: Value) -> u128 {
    1 << (value.index() & ((1 << LEAF_BITS) - 1))
}

impl Trie {
    fn word(&self) -> u128 {
        if let Trie::Leaf(word) = self { *word } else { 0 }
    }

    fn is_shared_with(&self, other: &Trie) -> bool {
        matches!((self, other), (Trie::Branch(one), Trie::Branch(other)) if Rc::ptr_eq(one, other))
    }

    fn flip(&mut self, value: Value, bits: u32) {
        match self {
            Trie::Branch(children) => {
                Rc::make_mut(children)[child(value, bits)].flip(value, bits - BRANCH_BITS);
                if children.iter().all(|it| matches!(it, Trie::Empty)) {
                    *self = Trie::Empty;
                }
            }
            _ if bits > LEAF_BITS => {
                *self = Trie::Branch(Rc::default());
                self.flip(value, bits);
            }
            _ => {
                *self = Some(self.word() ^ mask(value))
                    .filter(|&it| it != 0)
                    .map_or(Trie::Empty, Trie::Leaf)
            }
        }
    }

    fn add(&mut self, other: &Trie) {
        match (&mut *self, other) {
            (Trie::Empty, _) => *self = other.clone(),
            (Trie::Leaf(word), _) => *word |= other.word(),
            (Trie::Branch(own), Trie::Branch(more)) if !Rc::ptr_eq(own, more) => {
                Rc::make_mut(own).iter_mut().zip(more.iter()).for_each(|(own, more)| own.add(more));
            }
            _ => {}
        }
    }

    fn each_outside(&self, other: &Trie, first: usize, bits: u32, visit: &mut impl FnMut(Value)) {
        let mut word = self.word() & !other.word();
        while word != 0 {
            visit(Value(first as u32 + word.trailing_zeros()));
            word &= word - 1;
        }
        if let (Trie::Branch(children), false) = (self, self.is_shared_with(other)) {
            for (index, own) in children.iter().enumerate() {
                let other =
                    if let Trie::Branch(others) = other { &others[index] } else { &Trie::Empty };
                own.each_outside(
                    other,
                    first + (index << (bits - BRANCH_BITS)),
                    bits - BRANCH_BITS,
                    visit,
                );
            }
        }
    }
}

impl ValueSet {
    /// An empty set for a function with so many values.
    pub fn new(values: usize) -> ValueSet {
        let above = values.next_power_of_two().trailing_zeros().saturating_sub(LEAF_BITS);
        ValueSet { root: Trie::Empty, bits: LEAF_BITS + above.next_multiple_of(BRANCH_BITS) }
    }

    pub fn contains(&self, value: Value) -> bool {
        let (mut trie, mut bits) = (&self.root, self.bits);
        while let Trie::Branch(children) = trie {
            (trie, bits) = (&children[child(value, bits)], bits - BRANCH_BITS);
        }
        trie.word() & mask(value) != 0
    }

    /// Returns whether it is new.
    pub fn insert(&mut self, value: Value) -> bool {
        (!self.contains(value)).then(|| self.root.flip(value, self.bits)).is_some()
    }

    /// Returns whether it was there.
    pub fn remove(&mut self, value: Value) -> bool {
        self.contains(value).then(|| self.root.flip(value, self.bits)).is_some()
    }

    pub fn add(&mut self, other: &ValueSet) {
        self.root.add(&other.root);
    }

    /// Visits, in order, the members that `other` lacks.
    pub fn each_outside(&self, other: &ValueSet, mut visit: impl FnMut(Value)) {
        self.root.each_outside(&other.root, 0, self.bits, &mut visit);
    }

    /// In order.
    pub fn members(&self) -> Vec<Value> {
        let mut members = Vec::new();
        self.root.each_outside(&Trie::Empty, 0, self.bits, &mut |it| members.push(it));
        members
    }
}
