//! New blocks. Allocations in a row become one, and a zero is written only where nothing else is
//! written first.

use super::Operand::{Constant, Variable};
use super::*;

/// Allocations in a row become one, up to this many bytes.
const MERGED: u32 = 512;

/// What is known of the allocations of the current block.
#[derive(Default)]
pub(super) struct Fresh {
    /// The position of an allocation that nothing has collected since.
    allocation: Option<usize>,
    /// The words that should read as zero and have not been written, each as a block and an offset.
    blanks: Vec<(Value, i32)>,
}

impl Builder {
    /// The address one word into so many new bytes. All of them must be written before anything
    /// collects.
    pub fn allocate(&mut self, bytes: u32) -> Operand {
        if let Some(position) = self.fresh.allocation
            && let Instruction {
                operation: Operation::Allocate(total), result: Some(first), ..
            } = &mut self.current()[position]
            && *total + bytes <= MERGED
        {
            let (first, offset) = (Variable(*first), std::mem::replace(total, *total + bytes));
            self.largest_allocation = self.largest_allocation.max(offset + bytes);
            return self.binary(Arithmetic::Add, first, Constant(offset.into()));
        }
        self.largest_allocation = self.largest_allocation.max(bytes);
        let first = self.compute(Operation::Allocate(bytes), &[]);
        self.fresh.allocation = Some(self.current().len() - 1);
        first
    }

    /// A new block with a header, and so many words that are zero.
    pub fn allocate_zeroed(&mut self, header: Operand, words: usize) -> Operand {
        let machine = self.machine;
        let block = self.allocate(machine.bytes(1 + words) as u32);
        let start = self.binary(Arithmetic::Subtract, block, Constant(machine.word.into()));
        self.store(Width::Word, start, header);
        if let Variable(block) = self.root(block) {
            self.fresh.blanks.extend((0..words).map(|index| (block, machine.bytes(index))));
        }
        block
    }

    /// Comes before each new instruction, and writes the zeros that it could see or overwrite.
    pub(super) fn prepare_fresh(&mut self, operation: Operation, operands: &[Operand]) {
        if operation.is_call() {
            self.fresh.allocation = None;
        }
        let Some(&(oldest, _)) = self.fresh.blanks.first() else { return };
        // An address that was computed before a block was made is not within it.
        let may_be_blank =
            |address: &[Operand]| address.iter().any(|it| it.variable() >= Some(oldest));
        let needs_zeros = match operation {
            Operation::Store(width, mode) => {
                !self.fill_blank(width, mode, &operands[1..]) && may_be_blank(&operands[1..])
            }
            Operation::Load(..) => may_be_blank(operands),
            _ => !operation.is_pure(),
        };
        if needs_zeros {
            for (block, offset) in std::mem::take(&mut self.fresh.blanks) {
                let store = Operation::Store(Width::Word, Mode { offset, shift: 0 });
                self.perform(store, &[Constant(0), Variable(block)]);
            }
        }
    }

    /// Whether a store writes whole words that are blank. They are then blank no more.
    fn fill_blank(&mut self, width: Width, mode: Mode, address: &[Operand]) -> bool {
        let &[Variable(block)] = address else { return false };
        if width == Width::Byte || !self.fresh.blanks.contains(&(block, mode.offset)) {
            return false;
        }
        let written = mode.offset..mode.offset + self.machine.size_of(width);
        self.fresh.blanks.retain(|(other, offset)| *other != block || !written.contains(offset));
        true
    }
}
