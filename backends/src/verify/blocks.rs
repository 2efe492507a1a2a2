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
    /// The values that point into it, with their offsets in bytes if those are constant.
    pointers: FxHashMap<Value, Option<i64>>,
    word: i64,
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
                let pointers = FxHashMap::from_iter([(first, Some(word))]);
                open = Some(Allocation { words, pointers, word });
            } else if ends {
                open = None;
            }
        }
    }
    Ok(found)
}

impl Allocation {
    /// Whether a sum points into the allocation, and where if that is known.
    fn locate(&self, summands: &[Operand], offset: i32) -> Option<Option<i64>> {
        let inside = *summands.iter().find_map(|it| self.pointers.get(&it.variable()?))?;
        Some(match *summands {
            [_] => inside.map(|it| it + i64::from(offset)),
            [_, Constant(more)] => inside.map(|it| it.wrapping_add(more)),
            _ => None,
        })
    }

    /// The positions of the words that an access touches. One that is out of bounds touches none: it
    /// is behind a check that fails.
    fn touched(&self, offset: Option<i64>, bytes: i32) -> std::ops::Range<usize> {
        let Some(offset) = offset else { return 0..self.words.len() };
        let position = |byte: i64| (byte / self.word).clamp(0, self.words.len() as i64) as usize;
        position(offset)..position(offset.saturating_add(i64::from(bytes) + self.word - 1))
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
                if let Some(Some(offset)) = self.locate(&operands[1..], mode.offset)
                    && offset % self.word == 0
                {
                    let written = self.touched(Some(offset), machine.size_of(width));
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
        for (value, offset) in &self.pointers {
            let position = offset.filter(|it| it % self.word == 0).map(|it| it / self.word);
            found
                .is_start
                .insert(*value, position.is_some_and(|it| is_start.contains(it as usize)));
        }
        Ok(())
    }
}
