//! The frame table, which tells the collector where the roots are at each return address.
//!
//! It is a count, then pairs of a return address and a descriptor in the order of the addresses. A
//! descriptor is the frame's size in bytes, a mask of registers, a node of `reach.rs` or zero, a count
//! of words, and that many words with one bit for each slot, lowest bit first. Slots start at the stack
//! pointer. A frame's own return address is its last word. `runtime/src/roots.low` reads all this.

use crate::Machine;
use crate::mir::Operation;
use crate::object::{Datum, Label, Statics, Word};
use crate::places::Places;
use crate::regalloc::{Allocated, Place, Register, Roots};
use nanoc_languages::base::wrap;
use rustc_hash::FxHashMap;

/// A stack frame holds, from the stack pointer up: the slots for words, those for floats, the record
/// of a handler if the function catches, and the return address. The record is the previous handler
/// and the address to go on at.
#[derive(Clone, Copy, Default)]
pub struct Frame {
    pub size: i32,
    pub record: i32,
    floats: i32,
}

impl Frame {
    pub fn new(function: &Allocated, machine: &Machine) -> Frame {
        let catches = function
            .stretches
            .iter()
            .any(|it| matches!(it.operations().next_back(), Some(Operation::Invoke(..))));
        let floats = (machine.word * function.slots[0])
            .next_multiple_of(if function.slots[1] > 0 { 8 } else { 1 });
        let record = floats + 8 * function.slots[1];
        let size = (record + machine.word * if catches { 3 } else { 1 }).next_multiple_of(8);
        Frame { size: size as i32, record: record as i32, floats: floats as i32 }
    }

    /// The register that a place is, or its offset.
    pub fn locate(self, machine: &Machine, place: Place) -> Result<Register, i32> {
        match place {
            Place::Register(register) => Ok(register),
            Place::Slot(slot) => Err(machine.bytes(slot as usize)),
            Place::FloatSlot(slot) => Err(self.floats + 8 * slot as i32),
        }
    }
}

pub struct FrameTable {
    /// What backtraces need beside it, if the program keeps them.
    pub places: Option<Places>,
    entries: Vec<(Label, usize)>,
    descriptors: FxHashMap<Vec<Word>, usize>,
}

impl FrameTable {
    pub fn new(places: Option<Places>) -> FrameTable {
        FrameTable { places, entries: Vec::new(), descriptors: FxHashMap::default() }
    }

    /// Describes the frame at a return address. Calls come in the order of their addresses.
    pub fn add(&mut self, machine: &Machine, address: Label, size: i32, roots: &Roots) {
        let bits = machine.word * 8;
        let words = roots.slots.maximum().map_or(0, |last| last as u32 / bits + 1);
        let mut descriptor = vec![
            Word::Constant(size.into()),
            Word::Constant(roots.registers.into()),
            roots.statics.map_or(Word::Constant(0), |node| Word::Address(node, 0)),
            Word::Constant(words.into()),
        ];
        let mut masks = roots.slots.as_slice().iter().flat_map(|block| block.to_le_bytes());
        for _ in 0..words {
            let bytes = masks.by_ref().take(machine.word as usize).enumerate();
            let mask = bytes.fold(0, |mask, (at, byte)| mask | i64::from(byte) << (8 * at));
            descriptor.push(Word::Constant(wrap(mask, bits)));
        }
        let next = self.descriptors.len();
        self.entries.push((address, *self.descriptors.entry(descriptor).or_insert(next)));
    }

    pub fn write(self, statics: &mut Statics) {
        let labels: Vec<Label> =
            (0..self.descriptors.len()).map(|_| statics.labels.local()).collect();
        let data = &mut statics.data.runtime;
        if let Some(places) = &self.places {
            places.write(self.entries.iter().map(|it| it.0), data);
        }
        data.extend([
            Datum::Label(statics.anchors.frames),
            Datum::Word(Word::Constant(self.entries.len() as i64)),
        ]);
        for (address, descriptor) in self.entries {
            data.extend(
                [address, labels[descriptor]].map(|label| Datum::Word(Word::Address(label, 0))),
            );
        }
        let mut descriptors: Vec<_> = self.descriptors.into_iter().collect();
        descriptors.sort_unstable_by_key(|&(_, number)| number);
        for (words, number) in descriptors {
            data.push(Datum::Label(labels[number]));
            data.extend(words.into_iter().map(Datum::Word));
        }
    }
}
