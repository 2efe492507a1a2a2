//! The frame table, which tells the collector where the roots are at each return address.
//!
//! It is a count, then pairs of a return address and a descriptor in the order of the addresses. A
//! descriptor is the frame's size in bytes, a mask of registers, a count of words, and that many
//! words with one bit for each slot, lowest bit first. Slots start at the stack pointer. A frame's own return address
//! is its last word. `runtime/src/roots.low` reads all this.

use crate::Machine;
use crate::object::{Datum, Label, Statics, Word};
use crate::regalloc::Roots;
use nanoc_languages::base::wrap;
use rustc_hash::FxHashMap;

/// Where things are in a stack frame.
#[derive(Clone, Copy)]
pub struct Frame {
    /// In bytes, and zero if the function needs none.
    pub size: i32,
}

#[derive(Default)]
pub struct FrameTable {
    entries: Vec<(Label, usize)>,
    descriptors: FxHashMap<Vec<i64>, usize>,
}

impl FrameTable {
    /// Describes the frame at a return address. Calls come in the order of their addresses.
    pub fn add(&mut self, machine: &Machine, address: Label, frame: Frame, roots: &Roots) {
        let bits = machine.word * 8;
        let mut descriptor = vec![frame.size.into(), roots.registers.into(), 0];
        let mut masks = roots.slots.as_slice().iter().flat_map(|block| block.to_le_bytes());
        for _ in 0..roots.slots.maximum().map_or(0, |last| last as u32 / bits + 1) {
            let bytes = masks.by_ref().take(machine.word as usize).enumerate();
            descriptor.push(wrap(
                bytes.fold(0, |mask, (at, byte)| mask | i64::from(byte) << (8 * at)),
                bits,
            ));
        }
        descriptor[2] = descriptor.len() as i64 - 3;
        let next = self.descriptors.len();
        self.entries.push((address, *self.descriptors.entry(descriptor).or_insert(next)));
    }

    pub fn write(self, statics: &mut Statics) {
        let labels: Vec<Label> =
            (0..self.descriptors.len()).map(|_| statics.labels.local()).collect();
        let data = &mut statics.data.runtime;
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
            data.extend(words.into_iter().map(|word| Datum::Word(Word::Constant(word))));
        }
    }
}
