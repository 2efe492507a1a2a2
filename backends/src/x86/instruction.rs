//! The x86-64 instructions that nanoc uses, and their text in the syntax of GNU `as`.

use crate::mir::{Named, Operand};
use crate::object::{Label, Word};
use crate::regalloc::Register;
use std::fmt::{self, Display, Formatter};

/// A 32-bit constant, to which the address of a label may be added.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Immediate(pub Option<Label>, pub i32);

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Memory {
    pub displacement: Immediate,
    pub base: Option<Register>,
    /// With its shift.
    pub index: Option<(Register, u8)>,
}

/// The operand that can be either.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Location {
    Register(Register),
    Memory(Memory),
}

/// A mnemonic with its opcode, or with its number within a group that shares one.
#[derive(Debug, PartialEq, Eq)]
pub struct Definition {
    pub name: &'static str,
    pub prefix: Option<u8>,
    pub is_wide: bool,
    pub bytes: &'static [u8],
}

pub type Opcode = &'static Definition;

macro_rules! opcodes {
    ($($group:ident: $($name:ident = $mnemonic:literal $prefix:literal $wide:literal $bytes:expr),*;)*) => {$(
        $(pub const $name: Opcode = &Definition {
            name: $mnemonic,
            prefix: if $prefix == 0 { None } else { Some($prefix) },
            is_wide: $wide == 1,
            bytes: &$bytes,
        };)*
        #[cfg(test)]
        pub const $group: &[Opcode] = &[$($name),*];
    )*};
}

// Each has its prefix or zero, and whether it is 64 bits wide.
opcodes! {
    ARITHMETIC: ADD = "addq" 0 1 [0], OR = "orq" 0 1 [1], AND = "andq" 0 1 [4], SUB = "subq" 0 1 [5], XOR = "xorq" 0 1 [6], CMP = "cmpq" 0 1 [7];
    SHIFTS: SHL = "shlq" 0 1 [4], SHR = "shrq" 0 1 [5], SAR = "sarq" 0 1 [7];
    UNARY: NEG = "negq" 0 1 [0xf7, 3], WIDE_MUL = "imulq" 0 1 [0xf7, 5], IDIV = "idivq" 0 1 [0xf7, 7];
    INDIRECT: CALL = "call" 0 0 [0xff, 2], JMP = "jmp" 0 0 [0xff, 4];
    LOADS: LOAD = "movq" 0 1 [0x8b], LOAD_BYTE = "movzbq" 0 1 [0x0f, 0xb6], LEA = "leaq" 0 1 [0x8d], IMUL = "imulq" 0 1 [0x0f, 0xaf],
        COMPARE = "cmpq" 0 1 [0x3b];
    STORES: MOVE = "movq" 0 1 [0x89], STORE_BYTE = "movb" 0 0 [0x88], TEST = "testq" 0 1 [0x85];
    CONSTANTS: SET = "movq" 0 1 [0xc7], SET_HALF = "movl" 0 0 [0xc7], SET_BYTE = "movb" 0 0 [0xc6], TEST_BYTE = "testb" 0 0 [0xf6];
    FLOATS: ADDSD = "addsd" 0xf2 0 [0x0f, 0x58], MULSD = "mulsd" 0xf2 0 [0x0f, 0x59], SUBSD = "subsd" 0xf2 0 [0x0f, 0x5c],
        DIVSD = "divsd" 0xf2 0 [0x0f, 0x5e], SQRTSD = "sqrtsd" 0xf2 0 [0x0f, 0x51], LOAD_FLOAT = "movsd" 0xf2 0 [0x0f, 0x10],
        MOVAPS = "movaps" 0 0 [0x0f, 0x28], ANDPS = "andps" 0 0 [0x0f, 0x54], XORPS = "xorps" 0 0 [0x0f, 0x57], UCOMISD = "ucomisd" 0x66 0 [0x0f, 0x2e];
    TO_FLOATS: CVTSI2SD = "cvtsi2sdq" 0xf2 1 [0x0f, 0x2a], FLOAT_OF_BITS = "movq" 0x66 1 [0x0f, 0x6e];
    FROM_FLOATS: CVTTSD2SI = "cvttsd2si" 0xf2 1 [0x0f, 0x2c];
    FLOAT_STORES: STORE_FLOAT = "movsd" 0xf2 0 [0x0f, 0x11];
    FIXED: RET = "ret" 0 0 [0xc3], NOP = "nop" 0 0 [0x90], CQTO = "cqto" 0 0 [0x48, 0x99], SYSCALL = "syscall" 0 0 [0x0f, 0x05],
        CPUID = "cpuid" 0 0 [0x0f, 0xa2], XGETBV = "xgetbv" 0 0 [0x0f, 0x01, 0xd0],
        SET_ORDERED = "setnp   %al" 0 0 [0x0f, 0x9b, 0xc0], SET_EQUAL = "sete    %ah" 0 0 [0x0f, 0x94, 0xc4], TEST_BOTH = "testb   %ah, %al" 0 0 [0x84, 0xe0];
}

/// A condition of the flags, by its number. The lowest bit negates it.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Flags(pub u8);

pub const BELOW: Flags = Flags(2);
pub const EQUAL: Flags = Flags(4);
pub const ABOVE: Flags = Flags(7);
pub const LESS: Flags = Flags(12);
pub const GREATER: Flags = Flags(15);

impl std::ops::Not for Flags {
    type Output = Flags;

    fn not(self) -> Flags {
        Flags(self.0 ^ 1)
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Reach {
    /// 128 bytes either way.
    Near,
    Far,
    /// Far, even if an assembler could do better.
    Fixed,
}

/// The destination comes first.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Instruction {
    Arithmetic(Opcode, Register, Register),
    ArithmeticImmediate(Opcode, Register, Immediate),
    /// By a constant, or by `cl`.
    Shift(Opcode, Register, Option<u8>),
    Unary(Opcode, Location),
    Load(Opcode, Register, Location),
    Store(Opcode, Location, Register),
    Constant(Opcode, Location, Immediate),
    /// Sets the low half, and clears the high one.
    SetLow(Register, Immediate),
    SetWide(Register, i64),
    MultiplyImmediate(Register, Register, i32),
    MoveIf(Flags, Register, Register),
    /// `vfmadd231sd`: adds a product to the destination.
    MultiplyAdd(Register, Register, Register),
    Jump(Option<Flags>, Label, Reach),
    Call(Label),
    Fixed(Opcode),
}

impl Instruction {
    pub fn labels(&self) -> [Option<Label>; 2] {
        let within =
            |location| if let Location::Memory(it) = location { it.displacement.0 } else { None };
        match *self {
            Self::ArithmeticImmediate(_, _, value) | Self::SetLow(_, value) => [value.0, None],
            Self::Unary(_, place) | Self::Load(_, _, place) | Self::Store(_, place, _) => {
                [within(place), None]
            }
            Self::Constant(_, place, value) => [within(place), value.0],
            Self::Jump(_, label, _) | Self::Call(label) => [Some(label), None],
            _ => [None; 2],
        }
    }
}

/// The name of so many bytes of a register.
fn name(register: Register, bytes: u8) -> String {
    let stem = ["ax", "cx", "dx", "bx", "sp", "bp", "si", "di"].get(usize::from(register.0));
    match (stem, bytes) {
        _ if register.is_float() => format!("%xmm{}", register.0 % 32),
        (Some(stem), 1) => format!("%{}l", stem.trim_end_matches('x')),
        (Some(stem), _) => format!("%{}{stem}", if bytes == 4 { 'e' } else { 'r' }),
        (None, _) => format!("%r{}{}", register.0, ["b", "d", ""][usize::from(bytes / 4)]),
    }
}

impl Display for Named<'_, Immediate> {
    fn fmt(&self, out: &mut Formatter<'_>) -> fmt::Result {
        let Immediate(label, offset) = self.0;
        Named::<Word>(
            label.map_or(Operand::Constant(offset.into()), |it| Operand::Address(it, offset)),
            self.1,
        )
        .fmt(out)
    }
}

impl Display for Named<'_, Memory> {
    fn fmt(&self, out: &mut Formatter<'_>) -> fmt::Result {
        let Memory { displacement, base, index } = self.0;
        if displacement != Immediate::default() || base.is_none() {
            Named(displacement, self.1).fmt(out)?;
        }
        let index = index.map(|(index, shift)| format!(",{},{}", name(index, 8), 1 << shift));
        match (base, index) {
            (None, None) => Ok(()),
            (_, index) => write!(
                out,
                "({}{})",
                base.map(|it| name(it, 8)).unwrap_or_default(),
                index.unwrap_or_default()
            ),
        }
    }
}

impl Display for Named<'_, Instruction> {
    fn fmt(&self, out: &mut Formatter<'_>) -> fmt::Result {
        use Instruction::*;
        const SUFFIXES: [&str; 16] = [
            "o", "no", "b", "ae", "e", "ne", "be", "a", "s", "ns", "p", "np", "l", "ge", "le", "g",
        ];
        let (whole, constant) =
            (|register| name(register, 8), |value: Immediate| format!("${}", Named(value, self.1)));
        let place = |location, bytes| match location {
            Location::Register(register) => name(register, bytes),
            Location::Memory(memory) => Named(memory, self.1).to_string(),
        };
        let width = |code: Opcode| {
            if code.name.ends_with('b') {
                1
            } else if code == SET_HALF {
                4
            } else {
                8
            }
        };
        let mut line = |mnemonic: &str, operands: &[String]| {
            write!(out, "{mnemonic:<7} {}", operands.join(", "))
        };
        match self.0 {
            Arithmetic(code, to, from) => line(code.name, &[whole(from), whole(to)]),
            ArithmeticImmediate(code, to, value) => line(code.name, &[constant(value), whole(to)]),
            Shift(code, to, by) => {
                line(code.name, &[by.map_or("%cl".to_owned(), |by| format!("${by}")), whole(to)])
            }
            Unary(code, operand) => line(
                code.name,
                &[format!("{}{}", if code.is_wide { "" } else { "*" }, place(operand, 8))],
            ),
            Load(code, to, from) => {
                line(code.name, &[place(from, if code == LOAD_BYTE { 1 } else { 8 }), whole(to)])
            }
            Store(code, to, from) => {
                line(code.name, &[name(from, width(code)), place(to, width(code))])
            }
            Constant(code, to, value) => {
                line(code.name, &[constant(value), place(to, width(code))])
            }
            SetLow(to, value) => line("movl", &[constant(value), name(to, 4)]),
            SetWide(to, value) => line("movabsq", &[format!("${value}"), whole(to)]),
            MultiplyImmediate(to, from, by) => {
                line("imulq", &[format!("${by}"), whole(from), whole(to)])
            }
            MoveIf(flags, to, from) => {
                line(&format!("cmov{}", SUFFIXES[usize::from(flags.0)]), &[whole(from), whole(to)])
            }
            MultiplyAdd(to, left, right) => {
                line("vfmadd231sd", &[whole(right), whole(left), whole(to)])
            }
            Jump(flags, target, reach) => {
                let (forced, suffix) = (
                    if reach == Reach::Fixed { "{disp32} " } else { "" },
                    flags.map_or("mp", |it| SUFFIXES[usize::from(it.0)]),
                );
                line(&format!("{forced}j{suffix}"), &[Named(target, self.1).to_string()])
            }
            Call(target) => line("call", &[Named(target, self.1).to_string()]),
            Fixed(code) => out.write_str(code.name),
        }
    }
}
