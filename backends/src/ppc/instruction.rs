//! The PowerPC instructions that nanoc uses. A G3 has all but those of the `WIDE` groups.

use crate::mir::{Named, Operand};
use crate::object::{Label, Word};
use crate::regalloc::Register;
use std::fmt::{self, Display, Formatter};

/// A 16-bit field.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Half {
    Value(i32),
    /// The high half of an address, adjusted for adding the signed low half.
    High(Label, i32),
    Low(Label, i32),
}

/// A mnemonic with its primary or extended opcode.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Opcode(pub &'static str, pub u32);

macro_rules! opcodes {
    ($($group:ident: $($name:ident = $mnemonic:literal $code:literal),*;)*) => {$(
        $(pub const $name: Opcode = Opcode($mnemonic, $code);)*
        #[cfg(test)]
        pub const $group: &[Opcode] = &[$($name),*];
    )*};
}

opcodes! {
    IMMEDIATES: MULLI = "mulli" 7, SUBFIC = "subfic" 8, ADDI = "addi" 14, ADDIS = "addis" 15;
    LOGICAL_IMMEDIATES: ORI = "ori" 24, ORIS = "oris" 25, XORI = "xori" 26, ANDI = "andi." 28;
    ARITHMETIC: SUBF = "subf" 40, MULHW = "mulhw" 75, MULLW = "mullw" 235, ADD = "add" 266, DIVW = "divw" 491;
    LOGICAL: SLW = "slw" 24, AND = "and" 28, XOR = "xor" 316, OR = "or" 444, SRW = "srw" 536, SRAW = "sraw" 792;
    MEMORY: LWZ = "lwz" 32, LBZ = "lbz" 34, STW = "stw" 36, STB = "stb" 38;
    FLOAT_MEMORY: LFD = "lfd" 50, STFD = "stfd" 54;
    FLOAT_UNARY: FCTIWZ = "fctiwz" 15, FNEG = "fneg" 40, FMR = "fmr" 72, FABS = "fabs" 264;
    FLOAT_BINARY: FDIV = "fdiv" 18, FSUB = "fsub" 20, FADD = "fadd" 21, FMUL = "fmul" 25;
    COMPARISONS: CMPW = "cmpw" 0, CMPLW = "cmplw" 32;
    IMMEDIATE_COMPARISONS: CMPLWI = "cmplwi" 10, CMPWI = "cmpwi" 11;
    SIGNED_SHIFTS: SRAWI = "srawi" 824;
    WIDE_ARITHMETIC: MULHD = "mulhd" 73, MULLD = "mulld" 233, DIVD = "divd" 489;
    WIDE_LOGICAL: SLD = "sld" 27, SRD = "srd" 539, SRAD = "srad" 794;
    WIDE_SIGNED_SHIFTS: SRADI = "sradi" 826;
    WIDE_ROTATIONS: RLDICL = "rldicl" 0, RLDICR = "rldicr" 1;
    // Their offsets are multiples of four.
    WIDE_MEMORY: LD = "ld" 58, STD = "std" 62;
    WIDE_FLOAT_UNARY: FSQRT = "fsqrt" 22, FCTIDZ = "fctidz" 815, FCFID = "fcfid" 846;
    WIDE_CROSSINGS: MFFPRD = "mffprd" 51, MTFPRD = "mtfprd" 179;
    // With the bit that makes them wide.
    WIDE_COMPARISONS: CMPD = "cmpd" 0x400, CMPLD = "cmpld" 0x420;
    WIDE_IMMEDIATE_COMPARISONS: CMPLDI = "cmpldi" 0x40a, CMPDI = "cmpdi" 0x40b;
    // The BO and BI fields, for condition register 0.
    BRANCHES: BLT = "blt" 0x180, BGT = "bgt" 0x181, BEQ = "beq" 0x182, BSO = "bso" 0x183,
        BGE = "bge" 0x080, BLE = "ble" 0x081, BNE = "bne" 0x082, BNS = "bns" 0x083;
    // The rest are whole instructions, with or without room for one register.
    SPECIAL_MOVES: MFLR = "mflr" 0x7c08_02a6, MTLR = "mtlr" 0x7c08_03a6, MTCTR = "mtctr" 0x7c09_03a6;
    FIXED: BLR = "blr" 0x4e80_0020, BCTR = "bctr" 0x4e80_0420, BCTRL = "bctrl" 0x4e80_0421, SC = "sc" 0x4400_0002,
        OR_LESS = "cror    2, 0, 2" 0x4c40_1382;
}

/// The branch that is taken when this one is not.
pub fn opposite(branch: Opcode) -> Opcode {
    let all = [BLT, BGT, BEQ, BSO, BGE, BLE, BNE, BNS];
    all.into_iter().find(|other| other.1 == branch.1 ^ 0x100).unwrap_or(branch)
}

/// Operands are in the order in which assembly has them: the destination first.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Instruction {
    /// In `addi` and `addis`, a source of `r0` means zero.
    Immediate(Opcode, Register, Register, Half),
    LogicalImmediate(Opcode, Register, Register, u16),
    Arithmetic(Opcode, Register, Register, Register),
    Logical(Opcode, Register, Register, Register),
    ShiftSigned(Opcode, Register, Register, u32),
    /// Rotates left, then clears the bits before or after a position.
    RotateWide(Opcode, Register, Register, u32, u32),
    /// `rlwinm`: rotates left, then keeps the bits from one position to another, counted from the top.
    Rotate(Register, Register, u32, u32, u32),
    Memory(Opcode, Register, Half, Register),
    Compare(Opcode, Register, Register),
    CompareImmediate(Opcode, Register, i32),
    FloatUnary(Opcode, Register, Register),
    FloatBinary(Opcode, Register, Register, Register),
    /// `fmadd`: a product and then what is added.
    MultiplyAdd(Register, Register, Register, Register),
    /// `fcmpu`.
    FloatCompare(Register, Register),
    /// Copies bits between a register for words and one for floats.
    Cross(Opcode, Register, Register),
    Jump(Label),
    Call(Label),
    /// Reaches 32 KB either way.
    Branch(Opcode, Label),
    SpecialMove(Opcode, Register),
    Fixed(Opcode),
}

impl Half {
    fn bits(self, address: &dyn Fn(Label) -> u32) -> u32 {
        let whole = |label, offset: i32| address(label).wrapping_add_signed(offset);
        0xffff
            & match self {
                Half::Value(value) => value as u32,
                Half::High(label, offset) => whole(label, offset).wrapping_add(0x8000) >> 16,
                Half::Low(label, offset) => whole(label, offset),
            }
    }
}

impl Instruction {
    /// The word for this instruction at the address `here`.
    pub fn word(self, here: u32, address: &dyn Fn(Label) -> u32) -> u32 {
        let form = |primary: u32, first: Register, second: Register, rest: u32| {
            primary << 26 | u32::from(first.0 % 32) << 21 | u32::from(second.0 % 32) << 16 | rest
        };
        let extended = |third: u32, code: u32| (third % 32) << 11 | (code % 1024) << 1;
        let width = |code: Opcode| Register((code.1 >> 10) as u8);
        let distance = |label| address(label).wrapping_sub(here);
        match self {
            Self::Immediate(code, to, from, half) | Self::Memory(code, to, half, from) => {
                form(code.1, to, from, half.bits(address))
            }
            Self::LogicalImmediate(code, to, from, value) => form(code.1, from, to, value.into()),
            Self::Arithmetic(code, to, left, right) => {
                form(31, to, left, extended(right.0.into(), code.1))
            }
            Self::Logical(code, to, left, right) => {
                form(31, left, to, extended(right.0.into(), code.1))
            }
            Self::ShiftSigned(code, to, from, by) => {
                form(31, from, to, extended(by, code.1 + by / 32))
            }
            Self::RotateWide(code, to, from, by, edge) => form(
                30,
                from,
                to,
                extended(by, (edge % 32) << 5 | (edge / 32) << 4 | code.1 << 1 | (by / 32)),
            ),
            Self::Rotate(to, from, by, first, last) => {
                form(21, from, to, by << 11 | first << 6 | last << 1)
            }
            Self::Compare(code, left, right) => {
                form(31, width(code), left, extended(right.0.into(), code.1))
            }
            Self::CompareImmediate(code, left, value) => {
                form(code.1 % 64, width(code), left, value as u32 & 0xffff)
            }
            Self::FloatUnary(code, to, from) => {
                form(63, to, Register(0), extended(from.0.into(), code.1))
            }
            Self::FloatBinary(FMUL, to, left, right) => {
                form(63, to, left, u32::from(right.0 % 32) << 6 | FMUL.1 << 1)
            }
            Self::FloatBinary(code, to, left, right) => {
                form(63, to, left, extended(right.0.into(), code.1))
            }
            Self::MultiplyAdd(to, left, right, added) => {
                form(63, to, left, u32::from(right.0 % 32) << 6 | extended(added.0.into(), 29))
            }
            Self::FloatCompare(left, right) => {
                form(63, Register(0), left, extended(right.0.into(), 0))
            }
            Self::Cross(MFFPRD, word, float) => form(31, float, word, MFFPRD.1 << 1),
            Self::Cross(code, float, word) => form(31, float, word, code.1 << 1),
            Self::Jump(label) => 18 << 26 | distance(label) & 0x03ff_fffc,
            Self::Call(label) => Self::Jump(label).word(here, address) | 1,
            Self::Branch(code, label) => 16 << 26 | code.1 << 16 | distance(label) & 0xfffc,
            Self::SpecialMove(code, register) => code.1 | u32::from(register.0) << 21,
            Self::Fixed(code) => code.1,
        }
    }
}

impl Display for Named<'_, Half> {
    fn fmt(&self, out: &mut Formatter<'_>) -> fmt::Result {
        let address = |label, offset| Named::<Word>(Operand::Address(label, offset), self.1);
        match self.0 {
            Half::Value(value) => value.fmt(out),
            Half::High(label, offset) => write!(out, "{}@ha", address(label, offset)),
            Half::Low(label, offset) => write!(out, "{}@l", address(label, offset)),
        }
    }
}

impl Display for Named<'_, Instruction> {
    fn fmt(&self, out: &mut Formatter<'_>) -> fmt::Result {
        use Instruction::*;
        let (half, label) =
            (|half| Named::<Half>(half, self.1), |label| Named::<Label>(label, self.1));
        let mut line =
            |mnemonic: &str, operands: fmt::Arguments| write!(out, "{mnemonic:<7} {operands}");
        match self.0 {
            Immediate(ADDI, to, Register(0), value) => {
                line("li", format_args!("%{to}, {}", half(value)))
            }
            Immediate(ADDIS, to, Register(0), value) => {
                line("lis", format_args!("%{to}, {}", half(value)))
            }
            Immediate(code, to, from, value) => {
                line(code.0, format_args!("%{to}, %{from}, {}", half(value)))
            }
            LogicalImmediate(code, to, from, value) => {
                line(code.0, format_args!("%{to}, %{from}, {value}"))
            }
            Logical(OR, to, from, same) if from == same => {
                line("mr", format_args!("%{to}, %{from}"))
            }
            Arithmetic(code, to, left, right)
            | Logical(code, to, left, right)
            | FloatBinary(code, to, left, right) => {
                line(code.0, format_args!("%{to}, %{left}, %{right}"))
            }
            ShiftSigned(code, to, from, by) => line(code.0, format_args!("%{to}, %{from}, {by}")),
            RotateWide(RLDICR, to, from, by, last) if by + last == 63 => {
                line("sldi", format_args!("%{to}, %{from}, {by}"))
            }
            RotateWide(RLDICL, to, from, by, first) if by + first == 64 => {
                line("srdi", format_args!("%{to}, %{from}, {first}"))
            }
            RotateWide(code, to, from, by, edge) => {
                line(code.0, format_args!("%{to}, %{from}, {by}, {edge}"))
            }
            Rotate(to, from, by, 0, last) if by + last == 31 => {
                line("slwi", format_args!("%{to}, %{from}, {by}"))
            }
            Rotate(to, from, by, first, 31) if by + first == 32 => {
                line("srwi", format_args!("%{to}, %{from}, {first}"))
            }
            Rotate(to, from, by, first, last) => {
                line("rlwinm", format_args!("%{to}, %{from}, {by}, {first}, {last}"))
            }
            FloatUnary(code, to, from) | Cross(code, to, from) => {
                line(code.0, format_args!("%{to}, %{from}"))
            }
            MultiplyAdd(to, left, right, added) => {
                line("fmadd", format_args!("%{to}, %{left}, %{right}, %{added}"))
            }
            FloatCompare(left, right) => line("fcmpu", format_args!("%cr0, %{left}, %{right}")),
            Memory(code, value, offset, base) => {
                line(code.0, format_args!("%{value}, {}(%{base})", half(offset)))
            }
            Compare(code, left, right) => line(code.0, format_args!("%{left}, %{right}")),
            CompareImmediate(code, left, value) => line(code.0, format_args!("%{left}, {value}")),
            Jump(target) => line("b", format_args!("{}", label(target))),
            Call(target) => line("bl", format_args!("{}", label(target))),
            Branch(code, target) => line(code.0, format_args!("{}", label(target))),
            SpecialMove(code, register) => line(code.0, format_args!("%{register}")),
            Fixed(code) => out.write_str(code.0),
        }
    }
}
