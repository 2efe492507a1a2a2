//! The verifier of the machine stages. It shares no analysis with them.
//!
//! | File | Shows that |
//! |---|---|
//! | `blocks.rs` | Every word of a new block is written before a collection or a read |
//! | `values.rs` | What becomes a root is a value, not a raw word or an address within a block |
//! | `registers.rs` | Each instruction finds its operands, and so no pointer is missed by a collection |
//!
//! It trusts the sort that a primitive declares for its result, and the selection of instructions.

mod blocks;
mod places;
mod registers;
#[cfg(test)]
mod tests;
mod values;

use crate::Machine;
use crate::mir::{BlockId, Callee, Function, Named, Operation};
use crate::object::{Label, Labels};
use crate::regalloc::Allocated;
use fixedbitset::FixedBitSet;
use rustc_hash::FxHashSet;

/// What is wrong, and in which block.
struct Flaw(BlockId, String);

pub struct Verifier<'a> {
    pub machine: &'static Machine,
    pub labels: &'a Labels,
    /// The functions that take values, rather than raw words.
    pub compiled: FxHashSet<Label>,
    /// What allocates a block of any size.
    pub allocator: Label,
}

/// The values of a function that a collection may move, or leave dangling.
pub struct Movable(FixedBitSet);

impl Verifier<'_> {
    pub fn check_layout(&self, function: &Function) -> Result<Movable, String> {
        let checked = match function.is_runtime {
            true => self.check_routine(function),
            false => blocks::check(function, self.machine)
                .and_then(|blocks| values::check(function, &blocks, self)),
        };
        checked.map_err(|flaw| self.describe(function, flaw))
    }

    pub fn check_allocation(
        &self,
        function: &Function,
        movable: &Movable,
        allocated: &Allocated,
    ) -> Result<(), String> {
        registers::check(function, movable, allocated, self)
            .map_err(|flaw| self.describe(function, flaw))
    }

    /// The collector knows nothing of the frame of a routine, so none may start a collection.
    fn check_routine(&self, function: &Function) -> Result<Movable, Flaw> {
        for (id, block) in function.ordered() {
            let allocates = |operation| match operation {
                Operation::Allocate(_) => true,
                Operation::Call(callee) => callee == Callee::Direct(self.allocator),
                _ => false,
            };
            if block.instructions.iter().any(|it| allocates(it.operation)) {
                return Err(Flaw(id, "a routine that allocates must be `inline`".into()));
            }
        }
        Ok(Movable(FixedBitSet::new()))
    }

    fn describe(&self, function: &Function, Flaw(block, problem): Flaw) -> String {
        format!("in block {block} of `{}`, {problem}", Named(function.label, self.labels))
    }
}
