//! Register allocation, the same for every architecture.
//!
//! No register survives a call. So the collector finds the roots of a waiting function in its
//! frame alone, and raising an exception restores nothing.

mod assign;
mod display;
mod edges;
mod hints;
mod layout;
mod liveness;
mod loops;
mod moves;
mod set;
mod wrap;

pub use moves::sequence;

use crate::Machine;
use crate::mir::{BlockId, Function, Instruction, Operand, Operation};
use crate::object::Label;

/// A register, by its number in the architecture. Those for floats are numbered from 32.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Register(pub u8);

impl Register {
    pub fn is_float(self) -> bool {
        self.0 >= 32
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Place {
    Register(Register),
    /// A word of the frame.
    Slot(u32),
    FloatSlot(u32),
}

impl Place {
    pub fn is_float(self) -> bool {
        matches!(self, Place::FloatSlot(_)) || matches!(self, Place::Register(it) if it.is_float())
    }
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
    /// The node of `reach.rs` for the code that comes after.
    pub statics: Option<Label>,
}

/// In an instruction, the operands of calls, returns and jumps are already in their places.
#[derive(Clone)]
pub enum Step {
    /// Makes the frame.
    Enter,
    /// Removes it.
    Leave,
    Move(Move),
    Do(Instruction<Register>, Roots),
}

/// A block whose values have places.
pub struct Stretch {
    pub block: BlockId,
    /// Whether the frame is there at its start.
    pub is_framed: bool,
    /// Whether it starts a loop.
    pub is_head: bool,
    pub steps: Vec<Step>,
}

impl Stretch {
    pub fn operations(&self) -> impl DoubleEndedIterator<Item = Operation> {
        self.steps
            .iter()
            .filter_map(|step| if let Step::Do(it, _) = step { Some(it.operation) } else { None })
    }

    pub fn exit(&self) -> Operation {
        self.operations().next_back().unwrap_or(Operation::Return)
    }
}

/// A function whose values have places.
pub struct Allocated {
    pub label: Label,
    pub entries: Vec<Label>,
    pub stretches: Vec<Stretch>,
    pub blocks: usize,
    /// How many slots it has for words, and how many for floats.
    pub slots: [u32; 2],
    pub is_runtime: bool,
}

/// The function loses the instructions whose results are not needed.
pub fn allocate(function: &mut Function, machine: &'static Machine) -> Allocated {
    let liveness = liveness::analyse(function);
    let (mut stretches, slots) = assign::assign(function, liveness, machine);
    let blocks = function.blocks.len();
    wrap::place_frames(&mut stretches, blocks);
    Allocated {
        label: function.label,
        entries: function.entries.clone(),
        stretches: layout::arrange(stretches, blocks),
        blocks,
        slots,
        is_runtime: function.is_runtime,
    }
}
