//! The bytes of an instruction. Where there is a choice, it is the one that GNU `as` makes.

use super::RAX;
use super::instruction::Instruction::*;
use super::instruction::*;
use crate::object::Label;
use crate::regalloc::Register;

struct Encoder<'a> {
    bytes: [u8; 16],
    length: usize,
    address: &'a dyn Fn(Label) -> u64,
}

pub fn size(instruction: &Instruction) -> u64 {
    Encoder::run(instruction, 0, &|_| 0).length as u64
}

pub fn encode(
    instruction: &Instruction,
    here: u64,
    address: &dyn Fn(Label) -> u64,
    bytes: &mut Vec<u8>,
) {
    let encoded = Encoder::run(instruction, here, address);
    bytes.extend_from_slice(&encoded.bytes[..encoded.length]);
}

/// Pads with as few instructions as the recommended forms of `nop` allow.
pub fn pad(mut count: usize, bytes: &mut Vec<u8>) {
    const NOPS: [&[u8]; 8] = [
        &[0x90],
        &[0x66, 0x90],
        &[0x0f, 0x1f, 0],
        &[0x0f, 0x1f, 0x40, 0],
        &[0x0f, 0x1f, 0x44, 0, 0],
        &[0x66, 0x0f, 0x1f, 0x44, 0, 0],
        &[0x0f, 0x1f, 0x80, 0, 0, 0, 0],
        &[0x0f, 0x1f, 0x84, 0, 0, 0, 0, 0],
    ];
    while count > 0 {
        bytes.extend(NOPS[count.min(8) - 1]);
        count -= count.min(8);
    }
}

fn is_short(value: Immediate) -> bool {
    value.0.is_none() && i8::try_from(value.1).is_ok()
}

/// The bit of a register's number that goes in the prefix.
fn high(register: Register) -> u8 {
    register.0 >> 3 & 1
}

impl<'a> Encoder<'a> {
    fn run(instruction: &Instruction, here: u64, address: &'a dyn Fn(Label) -> u64) -> Encoder<'a> {
        let mut out = Encoder { bytes: [0; 16], length: 0, address };
        let direct = Location::Register;
        match *instruction {
            Arithmetic(code, to, from) => out.wide(&[code.bytes[0] << 3 | 1], from.0, direct(to)),
            ArithmeticImmediate(code, RAX, value) if !is_short(value) => {
                out.put(&[0x48, code.bytes[0] << 3 | 5]);
                out.immediate(value, false);
            }
            ArithmeticImmediate(code, to, value) => {
                out.wide(&[if is_short(value) { 0x83 } else { 0x81 }], code.bytes[0], direct(to));
                out.immediate(value, is_short(value));
            }
            Shift(code, to, by) => {
                out.wide(
                    &[by.map_or(0xd3, |by| if by == 1 { 0xd1 } else { 0xc1 })],
                    code.bytes[0],
                    direct(to),
                );
                out.put(by.filter(|&by| by != 1).as_slice());
            }
            Unary(code, operand) => {
                out.form(code.is_wide, false, &code.bytes[..1], code.bytes[1], operand)
            }
            Load(code, register, other) | Store(code, other, register) => {
                out.put(code.prefix.as_slice());
                out.form(
                    code.is_wide,
                    code == STORE_BYTE && register.0 >= 4,
                    code.bytes,
                    register.0,
                    other,
                );
            }
            Constant(code, Location::Register(RAX), value) if code == TEST_BYTE => {
                out.put(&[0xa8, value.1 as u8])
            }
            Constant(code, to, value) => {
                let is_byte = code.bytes[0] & 1 == 0;
                out.form(
                    code.is_wide,
                    is_byte && matches!(to, Location::Register(it) if it.0 >= 4),
                    code.bytes,
                    0,
                    to,
                );
                out.immediate(value, is_byte);
            }
            SetLow(to, value) => {
                out.put((high(to) == 1).then_some(0x41).as_slice());
                out.put(&[0xb8 | to.0 & 7]);
                out.immediate(value, false);
            }
            SetWide(to, value) => {
                out.put(&[0x48 | high(to), 0xb8 | to.0 & 7]);
                out.put(&value.to_le_bytes());
            }
            MultiplyImmediate(to, from, by) => {
                let by = Immediate(None, by);
                out.wide(&[if is_short(by) { 0x6b } else { 0x69 }], to.0, direct(from));
                out.immediate(by, is_short(by));
            }
            MoveIf(flags, to, from) => out.wide(&[0x0f, 0x40 | flags.0], to.0, direct(from)),
            MultiplyAdd(to, left, right) => {
                out.put(&[
                    0xc4,
                    0xe2 ^ high(to) << 7 ^ high(right) << 5,
                    0xf9 ^ (left.0 & 15) << 3,
                    0xb9,
                ]);
                out.operands(to.0, direct(right));
            }
            Jump(flags, target, Reach::Near) => {
                out.put(&[
                    flags.map_or(0xeb, |it| 0x70 | it.0),
                    address(target).wrapping_sub(here + 2) as u8,
                ]);
            }
            Jump(Some(flags), target, _) => out.relative(&[0x0f, 0x80 | flags.0], target, here),
            Jump(None, target, _) => out.relative(&[0xe9], target, here),
            Call(target) => out.relative(&[0xe8], target, here),
            Fixed(code) => out.put(code.bytes),
        }
        out
    }

    fn put(&mut self, bytes: &[u8]) {
        for &byte in bytes {
            self.bytes[self.length % 16] = byte;
            self.length += 1;
        }
    }

    fn immediate(&mut self, Immediate(label, offset): Immediate, is_short: bool) {
        let value = (label.map_or(0, self.address) as i32).wrapping_add(offset);
        self.put(&value.to_le_bytes()[..if is_short { 1 } else { 4 }]);
    }

    fn relative(&mut self, opcode: &[u8], target: Label, here: u64) {
        self.put(opcode);
        self.immediate(
            Immediate(Some(target), (here as i32 + self.length as i32 + 4).wrapping_neg()),
            false,
        );
    }

    fn wide(&mut self, opcode: &[u8], field: u8, other: Location) {
        self.form(true, false, opcode, field, other)
    }

    /// `field` is a register, or more of the opcode. The low bytes of some registers force a prefix.
    fn form(&mut self, is_wide: bool, is_forced: bool, opcode: &[u8], field: u8, other: Location) {
        let extensions = match other {
            Location::Register(register) => high(register),
            Location::Memory(it) => {
                it.index.map_or(0, |it| high(it.0)) << 1 | it.base.map_or(0, high)
            }
        };
        let prefix = u8::from(is_wide) << 3 | high(Register(field)) << 2 | extensions;
        self.put((prefix != 0 || is_forced).then_some(0x40 | prefix).as_slice());
        self.put(opcode);
        self.operands(field, other);
    }

    fn operands(&mut self, field: u8, other: Location) {
        const ESCAPE: u8 = 4;
        const NO_BASE: u8 = 5;
        let field = (field & 7) << 3;
        let Memory { displacement, base, index } = match other {
            Location::Register(register) => return self.put(&[0xc0 | field | register.0 & 7]),
            Location::Memory(memory) => memory,
        };
        let low = base.map_or(NO_BASE, |it| it.0 & 7);
        let is_bare = displacement == Immediate::default() && low != NO_BASE;
        let mode = if is_bare || base.is_none() {
            0
        } else if is_short(displacement) {
            0x40
        } else {
            0x80
        };
        if index.is_some() || base.is_none() || low == ESCAPE {
            let (index, shift) = index.map_or((ESCAPE, 0), |it| (it.0.0 & 7, it.1));
            self.put(&[mode | field | ESCAPE, shift << 6 | index << 3 | low]);
        } else {
            self.put(&[mode | field | low]);
        }
        if !is_bare {
            self.immediate(displacement, mode == 0x40);
        }
    }
}
