//! PowerPC under Linux: 32-bit big-endian, and 64-bit little-endian. The two differ in the opcodes
//! for a word, and in how floats are converted.
//!
//! | Registers | Use |
//! |---|---|
//! | `r3` to `r10` | Arguments; the result is in `r3` |
//! | `r3` to `r10`, `r14` to `r27`; `f1` to `f12`, `f14` to `f31` | Values |
//! | `r0`, `r11`, `r12`, `f0`, `f13` | Temporaries within one operation |
//! | `r1`, `r28`, `r29` | The stack pointer, its limit and the innermost handler |
//! | `r30`, `r31` | The limit and the top of the nursery |

mod emit;
#[cfg(test)]
mod encoding_tests;
mod instruction;
mod linux;
mod memory;
mod relax;
mod select;
mod simulator;
mod stubs;

use crate::frames::Frame;
use crate::machine::registers;
use crate::object::{Anchors, Label, Labels, Line};
use crate::regalloc::{Move, Register, Roots};
use crate::select::{Code, Selector};
use crate::{Architecture, Backend, Machine, mir};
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
const F0: Register = Register(32);

const NARROW: Machine = Machine {
    word: 4,
    big_endian: true,
    elf_machine: ::object::elf::EM_PPC,
    elf_flags: 0,
    directives: "",
    // A jump reaches this far.
    most_code: 32 << 20,
    arguments: registers!(3 4 5 6 7 8 9 10),
    // The first arguments come last, to leave them free for the values that are wanted there.
    allocatable: [
        registers!(10 9 8 7 14 15 16 17 18 19 20 21 22 23 24 25 26 27 6 5 4 3),
        registers!(33 34 35 36 37 38 39 40 41 42 43 44 46 47 48 49 50 51 52 53 54 55 56 57 58 59 60 61 62 63),
    ],
    scratch: [R12, Register(45)],
    clobbers: |_| 0,
    has_indexing: false,
    pushes_return: false,
    code_alignment: 4,
    dwarf_registers: [1, 65],
    system_calls: &[
        ("exit", 1),
        ("read", 3),
        ("write", 4),
        ("open", 5),
        ("close", 6),
        ("remove", 10),
        ("seek", 19),
        ("seek_halves", 140),
        ("read_link", 85),
        ("clock", 246),
        ("process", 20),
        ("random", 359),
        ("limit", 190),
        ("information", 116),
        ("map", 90),
        ("unmap", 91),
        ("remap", 163),
    ],
    map_flags: 0x62,
    // The plain `stat` fails on a large file, so this is `stat64`.
    kernel_constants: &[
        ("system_status", 195),
        ("mode_offset", 16),
        ("large_file", 0o200_000),
        ("is_power_pc", 1),
    ],
    may_lack_multiply_add: false,
};

const WIDE: Machine = Machine {
    word: 8,
    big_endian: false,
    elf_machine: ::object::elf::EM_PPC64,
    // In the second version of the ABI, the entry is code rather than a descriptor.
    elf_flags: 2,
    directives: "        .abiversion 2\n        .machine power8\n",
    kernel_constants: &[
        ("system_status", 106),
        ("mode_offset", 24),
        ("large_file", 0),
        ("is_power_pc", 1),
    ],
    ..NARROW
};

inventory::submit! {
    Backend {
        name: "ppc",
        summary: "32-bit big-endian PowerPC Linux; runs on a G3",
        emulator: &["qemu-ppc", "-cpu", "750"],
        host: "powerpc",
        machine: &NARROW,
        generate: crate::generate::generate::<Instruction>,
        simulate: Some(simulator::simulate::<false>),
    }
}

inventory::submit! {
    Backend {
        name: "ppc64le",
        summary: "64-bit little-endian PowerPC Linux, from POWER8 on",
        emulator: &["qemu-ppc64le", "-cpu", "power8"],
        host: "powerpc64",
        machine: &WIDE,
        generate: crate::generate::generate::<Instruction>,
        simulate: Some(simulator::simulate::<true>),
    }
}

impl Architecture for Instruction {
    fn jump(target: Label, _: bool) -> Instruction {
        Instruction::Jump(target)
    }

    fn enter(cx: &mut Selector<Instruction>) {
        select::enter(cx)
    }

    fn leave(code: &mut Code<Instruction>, frame: Frame) {
        code.pop_frame(frame.size)
    }

    fn transfer(code: &mut Code<Instruction>, frame: Frame, step: Move) {
        code.transfer(frame, step)
    }

    fn select<'a>(
        cx: &mut Selector<'a, Instruction>,
        instruction: &mir::Instruction<Register>,
        roots: &'a Roots,
    ) {
        select::select(cx, instruction, roots)
    }

    fn relax(function: Vec<Line<Instruction>>, labels: &mut Labels) -> Vec<Line<Instruction>> {
        relax::relax(function, labels)
    }

    fn stubs(code: &mut Code<Instruction>, anchors: &Anchors, nursery: u32) {
        stubs::stubs(code, anchors, nursery)
    }

    fn size(&self) -> u64 {
        4
    }

    fn encode(
        &self,
        machine: &Machine,
        here: u64,
        address: &dyn Fn(Label) -> u64,
        bytes: &mut Vec<u8>,
    ) {
        let word = self.word(here as u32, &|label| address(label) as u32);
        bytes.extend(if machine.big_endian { word.to_be_bytes() } else { word.to_le_bytes() });
    }

    /// Every instruction is on the boundary already.
    fn pad(_: usize, _: &mut Vec<u8>) {}

    fn print(&self, labels: &Labels, out: &mut String) -> std::fmt::Result {
        std::fmt::Write::write_fmt(out, format_args!("{}", mir::Named(*self, labels)))
    }

    fn mentions(&self) -> [Option<Label>; 2] {
        use instruction::Half::{High, Low};
        match *self {
            Self::Jump(label) | Self::Call(label) | Self::Branch(_, label) => [Some(label), None],
            Self::Immediate(.., High(label, _) | Low(label, _))
            | Self::Memory(_, _, Low(label, _), _) => [Some(label), None],
            _ => [None; 2],
        }
    }
}
