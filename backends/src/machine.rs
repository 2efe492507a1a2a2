//! What an architecture provides: a description for the shared stages, and its instructions.

use crate::frames::Frame;
use crate::mir;
use crate::object::{Anchors, Label, Labels, Line};
use crate::regalloc::{Move, Register, Roots};
use crate::select::{Code, Selector};

/// What the shared stages need to know of a machine.
pub struct Machine {
    /// The bytes in a word.
    pub word: u32,
    pub big_endian: bool,
    pub elf_machine: ::object::elf::Machine,
    pub elf_flags: u32,
    /// What its assembly starts with.
    pub directives: &'static str,
    /// The most bytes of code that a program can have.
    pub most_code: u64,
    /// The first also holds the result.
    pub arguments: &'static [Register],
    /// The registers for words and for floats, in order of preference.
    pub allocatable: [&'static [Register]; 2],
    /// A register of each kind for breaking cycles of moves.
    pub scratch: [Register; 2],
    /// The allocatable registers that an instruction overwrites, as a mask.
    pub clobbers: fn(&mir::Instruction) -> u64,
    /// Whether an address can have a scaled index.
    pub has_indexing: bool,
    /// Whether a call puts its return address on the stack, rather than in a register.
    pub pushes_return: bool,
    /// The boundary that functions and loops start on.
    pub code_alignment: u32,
    /// The numbers that DWARF gives the stack pointer and the return address.
    pub dwarf_registers: [u16; 2],
    pub system_calls: &'static [(&'static str, i64)],
    /// `MAP_PRIVATE | MAP_ANONYMOUS | MAP_NORESERVE`.
    pub map_flags: i64,
    /// What else `runtime/src/machine.low` asks about the kernel's interface, by name.
    pub kernel_constants: &'static [(&'static str, i64)],
    /// Whether some of its processors have no fused multiply-add.
    pub may_lack_multiply_add: bool,
}

impl Machine {
    pub fn bytes(&self, words: usize) -> i32 {
        self.word as i32 * words as i32
    }

    /// How many bytes a load or a store moves.
    pub fn size_of(&self, width: mir::Width) -> i32 {
        match width {
            mir::Width::Byte => 1,
            mir::Width::Word => self.bytes(1),
            mir::Width::Float => 8,
        }
    }

    /// The size of the frame of code that has made none.
    pub fn bare_frame(&self) -> i32 {
        self.bytes(self.pushes_return.into())
    }
}

/// An architecture is its type of instruction, which is both printed and encoded.
pub trait Architecture: Sized + Send + Sync {
    /// An unconditional jump. One of the `entries` in front of a function has a fixed size.
    fn jump(target: Label, is_entry: bool) -> Self;
    /// Makes the frame and checks the stack's limit.
    fn enter(cx: &mut Selector<Self>);
    fn leave(code: &mut Code<Self>, frame: Frame);
    fn transfer(code: &mut Code<Self>, frame: Frame, step: Move);
    fn select<'a>(
        cx: &mut Selector<'a, Self>,
        instruction: &mir::Instruction<Register>,
        roots: &'a Roots,
    );
    /// Gives the branches of one function forms that reach.
    fn relax(function: Vec<Line<Self>>, labels: &mut Labels) -> Vec<Line<Self>>;
    fn stubs(code: &mut Code<Self>, anchors: &Anchors, nursery: u32);

    fn size(&self) -> u64;
    fn encode(
        &self,
        machine: &Machine,
        here: u64,
        address: &dyn Fn(Label) -> u64,
        bytes: &mut Vec<u8>,
    );
    /// So many bytes of code that do nothing.
    fn pad(count: usize, bytes: &mut Vec<u8>);
    fn print(&self, labels: &Labels, out: &mut String) -> std::fmt::Result;
    fn mentions(&self) -> [Option<Label>; 2];
}

macro_rules! registers {
    ($($number:literal)*) => { &[$($crate::regalloc::Register($number)),*] };
}
pub(crate) use registers;
