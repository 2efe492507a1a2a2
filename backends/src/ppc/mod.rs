//! 32-bit big-endian PowerPC under Linux.
//!
//! | Registers | Use |
//! |---|---|
//! | `r3` to `r10` | Arguments; the result is in `r3` |
//! | `r3` to `r10`, `r14` to `r27` | Values |
//! | `r0`, `r11`, `r12` | Temporaries within one operation |
//! | `r1`, `r28`, `r29` | The stack pointer, its limit and the innermost handler |
//! | `r30`, `r31` | The limit and the top of the nursery |

mod emit;
#[cfg(test)]
mod encoding_tests;
mod instruction;
mod memory;
mod relax;
mod select;
mod simulator;
mod stubs;

use crate::frames::FrameTable;
use crate::object::{Anchors, Label, Line, Statics};
use crate::regalloc::{Allocated, Register};
use crate::{Architecture, Backend, Machine};
use instruction::Instruction;

const R0: Register = Register(0);
const STACK: Register = Register(1);
const R3: Register = Register(3);
const R11: Register = Register(11);
const R12: Register = Register(12);
const STACK_LIMIT: Register = Register(28);
const HANDLER: Register = Register(29);
const HEAP_LIMIT: Register = Register(30);
const HEAP_TOP: Register = Register(31);

macro_rules! registers {
    ($($number:literal)*) => { &[$(Register($number)),*] };
}

static MACHINE: Machine = Machine {
    word: 4,
    big_endian: true,
    elf_machine: ::object::elf::EM_PPC,
    // A jump reaches this far.
    most_code: 32 << 20,
    arguments: registers!(3 4 5 6 7 8 9 10),
    // The first arguments come last, to leave them free for the values that are wanted there.
    allocatable: registers!(10 9 8 7 14 15 16 17 18 19 20 21 22 23 24 25 26 27 6 5 4 3),
    scratch: R12,
    system_calls: &[
        ("exit", 1),
        ("read", 3),
        ("write", 4),
        ("open", 5),
        ("close", 6),
        ("remove", 10),
        ("seek", 19),
        ("clock", 246),
        ("map", 90),
        ("unmap", 91),
    ],
    map_flags: 0x62,
};

inventory::submit! {
    Backend {
        name: "ppc",
        summary: "32-bit big-endian PowerPC Linux; runs on a G3",
        emulator: &["qemu-ppc", "-cpu", "750"],
        machine: &MACHINE,
        generate: crate::generate::<PowerPc>,
        simulate: simulator::simulate,
    }
}

struct PowerPc;

impl Architecture for PowerPc {
    type Instruction = Instruction;

    fn select(
        function: &Allocated,
        statics: &mut Statics,
        table: &mut FrameTable,
    ) -> Vec<Line<Instruction>> {
        relax::relax(select::select(function, statics, table), &mut statics.labels)
    }

    fn stubs(anchors: Anchors) -> Vec<Line<Instruction>> {
        stubs::stubs(anchors)
    }

    fn size(_: &Instruction) -> u64 {
        4
    }

    fn encode(
        instruction: &Instruction,
        here: u64,
        address: &dyn Fn(Label) -> u64,
        bytes: &mut Vec<u8>,
    ) {
        bytes.extend(instruction.encode(here as u32, &|label| address(label) as u32).to_be_bytes());
    }

    fn print(
        instruction: &Instruction,
        labels: &crate::object::Labels,
        out: &mut String,
    ) -> std::fmt::Result {
        std::fmt::Write::write_fmt(out, format_args!("{}", crate::mir::Named(*instruction, labels)))
    }

    fn mentions(instruction: &Instruction) -> Option<Label> {
        use instruction::Half::{High, Low};
        match *instruction {
            Instruction::Jump(label) | Instruction::Call(label) | Instruction::Branch(_, label) => {
                Some(label)
            }
            Instruction::Immediate(.., High(label, _) | Low(label, _))
            | Instruction::Memory(_, _, Low(label, _), _) => Some(label),
            _ => None,
        }
    }
}
