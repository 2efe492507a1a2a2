//! x86-64 under Linux. Code and static data lie below 2 GiB, so an address fits in 32 bits.
//! Every processor has the instructions in use, but for the one in `multiply_add.rs`.
//!
//! | Registers | Use |
//! |---|---|
//! | `rdi`, `rsi`, `rbx`, `rbp`, `r8` to `r13` | Arguments; the result is in `rdi` |
//! | Those, `r14`, `rdx` and `rcx`; `xmm0` to `xmm13` | Values |
//! | `rax`, `xmm14`, `xmm15` | Temporaries within one operation |
//! | `rsp`, `r15` | The stack pointer and the top of the nursery |

mod emit;
mod encode;
#[cfg(test)]
mod encoding_tests;
mod instruction;
mod multiply_add;
mod relax;
mod select;
mod stubs;

use crate::frames::Frame;
use crate::machine::registers;
use crate::mir::{self, Arithmetic, Operand, Operation};
use crate::object::{Anchors, Label, Labels, Line};
use crate::regalloc::{Move, Register, Roots};
use crate::select::{Code, Selector};
use crate::{Architecture, Backend, Machine};
use instruction::Instruction;

const RAX: Register = Register(0);
const RCX: Register = Register(1);
const RDX: Register = Register(2);
const STACK: Register = Register(4);
const HEAP_TOP: Register = Register(15);
const XMM15: Register = Register(47);

static MACHINE: Machine = Machine {
    word: 8,
    big_endian: false,
    elf_machine: ::object::elf::EM_X86_64,
    elf_flags: 0,
    directives: "",
    most_code: 256 << 20,
    arguments: registers!(7 6 3 5 8 9 10 11 12 13),
    allocatable: [
        registers!(8 9 10 11 14 13 12 5 3 6 7 1 2),
        registers!(32 33 34 35 36 37 38 39 40 41 42 43 44 45),
    ],
    scratch: [RAX, Register(46)],
    clobbers,
    has_indexing: true,
    pushes_return: true,
    code_alignment: 16,
    dwarf_registers: [7, 16],
    system_calls: &[
        ("exit", 60),
        ("read", 0),
        ("write", 1),
        ("open", 2),
        ("close", 3),
        ("remove", 87),
        ("seek", 8),
        ("status", 4),
        ("read_link", 89),
        ("clock", 228),
        ("process", 39),
        ("random", 318),
        ("limit", 97),
        ("information", 99),
        ("map", 9),
        ("unmap", 11),
        ("remap", 25),
    ],
    map_flags: 0x4022,
    kernel_constants: &[("mode_offset", 24), ("large_file", 0), ("is_power_pc", 0)],
    may_lack_multiply_add: true,
};

inventory::submit! {
    Backend {
        name: "x86-64",
        summary: "x86-64 Linux",
        emulator: &["qemu-x86_64"],
        host: "x86_64",
        machine: &MACHINE,
        generate: crate::generate::generate::<Instruction>,
        simulate: None,
    }
}

fn clobbers(instruction: &mir::Instruction) -> u64 {
    use Arithmetic::*;
    match instruction.operation {
        Operation::Binary(MultiplyHigh) => 1 << RDX.0,
        Operation::Binary(Divide | Remainder) => 1 << RDX.0 | 1 << RCX.0,
        Operation::Binary(ShiftLeft | ShiftRight | ShiftRightSigned)
            if !matches!(instruction.operands[1], Operand::Constant(_)) =>
        {
            1 << RCX.0
        }
        _ => 0,
    }
}

impl Architecture for Instruction {
    fn jump(target: Label, is_entry: bool) -> Instruction {
        Instruction::Jump(
            None,
            target,
            if is_entry { instruction::Reach::Fixed } else { instruction::Reach::Far },
        )
    }

    fn enter(cx: &mut Selector<Instruction>) {
        select::enter(cx)
    }

    fn leave(code: &mut Code<Instruction>, frame: Frame) {
        code.add(STACK, STACK, frame.size - 8)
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

    fn relax(function: Vec<Line<Instruction>>, _: &mut Labels) -> Vec<Line<Instruction>> {
        relax::relax(function)
    }

    fn stubs(code: &mut Code<Instruction>, anchors: &Anchors, _: u32) {
        stubs::stubs(code, anchors)
    }

    fn size(&self) -> u64 {
        encode::size(self)
    }

    fn encode(&self, _: &Machine, here: u64, address: &dyn Fn(Label) -> u64, bytes: &mut Vec<u8>) {
        encode::encode(self, here, address, bytes)
    }

    fn pad(count: usize, bytes: &mut Vec<u8>) {
        encode::pad(count, bytes)
    }

    fn print(&self, labels: &Labels, out: &mut String) -> std::fmt::Result {
        std::fmt::Write::write_fmt(out, format_args!("{}", mir::Named(*self, labels)))
    }

    fn mentions(&self) -> [Option<Label>; 2] {
        self.labels()
    }
}
