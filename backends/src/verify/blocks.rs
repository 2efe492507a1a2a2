//! Follows the words of each allocation, from where it is made to the end of its basic block. By
//! then, and before any collection, they must all be written, and be whole blocks with their headers.

use super::Flaw;
use crate::Machine;
use crate::lower::layout;
use crate::mir::Operand::{Constant, Variable};
use crate::mir::{Arithmetic, BlockId, Function, Instruction, Operand, Operation, Value, Width};
use fixedbitset::FixedBitSet;
use rustc_hash::FxHashMap;

/// What the allocations of a function come to.
#[derive(Default)]
pub struct NewBlocks {
    /// For each word that points into an allocation, whether it is the address of a block there.
    pub is_start: FxHashMap<Value, bool>,
    /// What is put in the fields that the collector looks at.
    pub fields: Vec<(BlockId, Operand)>,
}

struct Allocation {
    /// What each word has been written with.
    words: Vec<Option<Operand>>,
    /// The values that point into it.
    pointers: FxHashMap<Value, Offset>,
    word: i64,
}

/// A distance in bytes from the start of an allocation.
#[derive(Clone, Copy)]
enum Offset {
    Exact(i64),
    /// Anywhere in the block that is here.
    Within(i64),
}

pub fn check(function: &Function, machine: &Machine) -> Result<NewBlocks, Flaw> {
    let (mut found, word) = (NewBlocks::default(), i64::from(machine.word));
    for (id, block) in function.ordered() {
        let mut open: Option<Allocation> = None;
        for (index, instruction) in block.instructions.iter().enumerate() {
            let ends = instruction.operation.may_collect() || index + 1 == block.instructions.len();
            let outcome = match &mut open {
                Some(allocation) if ends => allocation.close(id, &mut found),
                Some(allocation) => allocation.follow(instruction, machine),
                None => Ok(()),
            };
            outcome.map_err(|problem| Flaw(id, problem))?;
            if let (Operation::Allocate(bytes), Some(first)) =
                (instruction.operation, instruction.result)
            {
                let words = vec![None; (bytes / machine.word) as usize];
                let pointers = FxHashMap::from_iter([(first, Offset::Exact(word))]);
                open = Some(Allocation { words, pointers, word });
            } else if ends {
                open = None;
            }
        }
    }
    Ok(found)
}

impl Allocation {
    /// Where a sum points, if that is into the allocation.
    fn locate(&self, summands: &[Operand], more: i32) -> Option<Offset> {
        let inside = *summands.iter().find_map(|it| self.pointers.get(&it.variable()?))?;
        Some(match (inside, summands) {
            (Offset::Exact(at), [_]) => Offset::Exact(at.wrapping_add(more.into())),
            (Offset::Exact(at), [_, Constant(more)]) => Offset::Exact(at.wrapping_add(*more)),
            (Offset::Exact(block) | Offset::Within(block), _) => Offset::Within(block),
        })
    }

    /// The positions of the words that an access may touch. One that is out of bounds touches none:
    /// it is behind a check that fails.
    fn touched(&self, offset: Offset, bytes: i32) -> std::ops::Range<usize> {
        let count = self.words.len();
        let position = |byte: i64| (byte / self.word).clamp(0, count as i64) as usize;
        match offset {
            Offset::Exact(at) => {
                position(at)..position(at.saturating_add(i64::from(bytes) + self.word - 1))
            }
            Offset::Within(block) => {
                match (position(block), self.words[..position(block)].last()) {
                    (first, Some(&Some(Constant(header)))) => {
                        first..count.min(first + layout::size(header))
                    }
                    _ => 0..count,
                }
            }
        }
    }

    fn follow(&mut self, instruction: &Instruction, machine: &Machine) -> Result<(), String> {
        let Instruction { result, operation, operands, .. } = instruction;
        match *operation {
            Operation::Binary(Arithmetic::Add) | Operation::Sum(_) => {
                self.pointers.extend(result.zip(self.locate(operands, 0)));
            }
            Operation::Load(width, mode) => {
                let Some(offset) = self.locate(operands, mode.offset) else { return Ok(()) };
                let mut read = self.touched(offset, machine.size_of(width));
                if let Some(position) = read.find(|&it| self.words[it].is_none()) {
                    return Err(format!(
                        "word {position} of a new block is read before it is written"
                    ));
                }
            }
            Operation::Store(width @ (Width::Word | Width::Float), mode) => {
                if let Some(offset @ Offset::Exact(at)) = self.locate(&operands[1..], mode.offset)
                    && at % self.word == 0
                {
                    let written = self.touched(offset, machine.size_of(width));
                    // The first value is the one that makes the block whole.
                    self.words[written].iter_mut().for_each(|it| _ = it.get_or_insert(operands[0]));
                }
            }
            _ => {}
        }
        Ok(())
    }

    fn close(&self, id: BlockId, found: &mut NewBlocks) -> Result<(), String> {
        if let Some(position) = self.words.iter().position(Option::is_none) {
            return Err(format!("word {position} of a new block is never written"));
        }
        let words: Vec<Operand> = self.words.iter().flatten().copied().collect();
        let mut is_start = FixedBitSet::with_capacity(words.len() + 1);
        let mut first = 1;
        while first <= words.len() {
            is_start.insert(first);
            let (size, is_raw) = match words[first - 1] {
                Constant(header) if header & 3 == 2 => {
                    (layout::size(header), layout::is_raw(header))
                }
                // A computed tag hides the size, and so where the next block starts.
                Variable(_) => {
                    is_start.insert_range(first..);
                    break;
                }
                _ => return Err(format!("word {} of an allocation is no header", first - 1)),
            };
            let fields = words.get(first..first + size).ok_or("a block outgrows its allocation")?;
            found.fields.extend(fields.iter().filter(|_| !is_raw).map(|&field| (id, field)));
            first += size + 1;
        }
        for (&value, &offset) in &self.pointers {
            let is_block = matches!(offset, Offset::Exact(at)
                if at % self.word == 0 && is_start.contains((at / self.word) as usize));
            found.is_start.insert(value, is_block);
        }
        Ok(())
    }
}
