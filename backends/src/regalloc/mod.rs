//! Register allocation, the same for every architecture.
//!
//! No register survives a call. So the collector finds the roots of a waiting function in its
//! frame alone, and raising an exception restores nothing.

mod assign;
mod display;
mod liveness;
mod moves;
mod thread;

pub use assign::allocate;
pub use moves::sequence;

use crate::mir::{BlockId, Instruction, Operand};
use crate::object::Label;

/// A register, by its number in the architecture. It is below 32.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Register(pub u8);

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Place {
    Register(Register),
    /// A word of the frame.
    Slot(u32),
}

#[derive(Clone, Copy, Debug)]
pub struct Move {
    pub to: Place,
    pub from: Operand<Place>,
}

/// The places that may point into the heap while an instruction collects.
#[derive(Clone, Debug, Default)]
pub struct Roots {
    /// One bit for each register.
    pub registers: u32,
    pub slots: fixedbitset::FixedBitSet,
}

/// In an instruction, the operands of calls, returns and jumps are already in their places.
pub enum Step {
    Start(BlockId),
    Move(Move),
    Do(Instruction<Register>, Roots),
}

/// A function whose values have places.
pub struct Allocated {
    pub label: Label,
    pub steps: Vec<Step>,
    pub blocks: usize,
    pub slots: u32,
    pub is_runtime: bool,
}
