//! Short sequences for operations whose operands may not fit in one instruction.

use super::instruction::Instruction::*;
use super::instruction::*;
use super::{R0, R11, R12, STACK};
use crate::mir::{Arithmetic as Operator, Condition, FloatOperator, FloatTest, Operand};
use crate::object::{Label, Line};
use crate::regalloc::Register;

/// A stretch of code. `r0`, `r11` and `r12` are its to use.
#[derive(Default)]
pub struct Code(pub Vec<Line<Instruction>>);

/// The halves that `addis` and `addi` need to add `value`.
fn halves(value: i32) -> (i32, i32) {
    (value.wrapping_add(0x8000) >> 16, i32::from(value as i16))
}

fn is_short(value: i64) -> bool {
    i16::try_from(value).is_ok()
}

impl Code {
    pub fn put(&mut self, instruction: Instruction) {
        self.0.push(Line::Instruction(instruction));
    }

    pub fn label(&mut self, label: Label) {
        self.0.push(Line::Label(label));
    }

    pub fn set(&mut self, to: Register, value: Operand<Register>) {
        match value {
            Operand::Variable(from) if from == to => {}
            Operand::Variable(from) => self.put(Logical(OR, to, from, from)),
            Operand::Constant(value) if is_short(value) => {
                self.put(Immediate(ADDI, to, R0, Half::Value(value as i32)))
            }
            Operand::Constant(value) => {
                self.put(Immediate(ADDIS, to, R0, Half::Value(value as i32 >> 16)));
                if value as u16 != 0 {
                    self.put(LogicalImmediate(ORI, to, to, value as u16));
                }
            }
            Operand::Address(label, offset) => {
                let high = if to == R0 { R11 } else { to };
                self.put(Immediate(ADDIS, high, R0, Half::High(label, offset)));
                self.put(Immediate(ADDI, to, high, Half::Low(label, offset)));
            }
        }
    }

    /// The register that holds an operand, which is `spare` if the operand is a constant.
    pub fn register(&mut self, operand: Operand<Register>, spare: Register) -> Register {
        operand.variable().unwrap_or_else(|| {
            self.set(spare, operand);
            spare
        })
    }

    pub fn add(&mut self, to: Register, mut from: Register, value: i32) {
        let (high, low) = halves(value);
        if high != 0 {
            self.put(Immediate(ADDIS, to, from, Half::Value(high)));
            from = to;
        }
        if low != 0 || from != to {
            self.put(Immediate(ADDI, to, from, Half::Value(low)));
        }
    }

    /// A load or a store. `value` is not `r11`.
    pub fn access(&mut self, code: Opcode, value: Register, base: Operand<Register>, offset: i32) {
        if let Operand::Address(label, start) = base {
            self.put(Immediate(ADDIS, R11, R0, Half::High(label, start + offset)));
            return self.put(Memory(code, value, Half::Low(label, start + offset), R11));
        }
        let (base, (high, low)) = (self.register(base, R11), halves(offset));
        if high != 0 {
            self.put(Immediate(ADDIS, R11, base, Half::Value(high)));
        }
        self.put(Memory(code, value, Half::Value(low), if high == 0 { base } else { R11 }));
    }

    pub fn binary(
        &mut self,
        operator: Operator,
        to: Register,
        left: Operand<Register>,
        right: Operand<Register>,
    ) {
        if let (Operator::Subtract, Operand::Constant(value), Operand::Variable(right)) =
            (operator, left, right)
            && is_short(value)
        {
            return self.put(Immediate(SUBFIC, to, right, Half::Value(value as i32)));
        }
        let left = self.register(left, R11);
        if let Operand::Constant(value) = right {
            let (bits, by) = (
                u16::try_from(value).ok(),
                u32::try_from(value).ok().filter(|by| (1..32).contains(by)),
            );
            let single = match operator {
                Operator::Add => return self.add(to, left, value as i32),
                Operator::Multiply => {
                    is_short(value).then_some(Immediate(MULLI, to, left, Half::Value(value as i32)))
                }
                Operator::And => bits.map(|bits| LogicalImmediate(ANDI, to, left, bits)),
                Operator::Or => bits.map(|bits| LogicalImmediate(ORI, to, left, bits)),
                Operator::Xor => bits.map(|bits| LogicalImmediate(XORI, to, left, bits)),
                Operator::ShiftLeft => by.map(|by| Rotate(to, left, by, 0, 31 - by)),
                Operator::ShiftRight => by.map(|by| Rotate(to, left, 32 - by, by, 31)),
                Operator::ShiftRightSigned => by.map(|by| ShiftSigned(to, left, by)),
                _ => None,
            };
            if let Some(instruction) = single {
                return self.put(instruction);
            }
        }
        let right = self.register(right, R12);
        let last = match operator {
            Operator::Add => Arithmetic(ADD, to, left, right),
            Operator::Subtract => Arithmetic(SUBF, to, right, left),
            Operator::Multiply => Arithmetic(MULLW, to, left, right),
            Operator::Divide => Arithmetic(DIVW, to, left, right),
            Operator::Remainder => {
                self.put(Arithmetic(DIVW, R0, left, right));
                self.put(Arithmetic(MULLW, R0, R0, right));
                Arithmetic(SUBF, to, R0, left)
            }
            Operator::And => Logical(AND, to, left, right),
            Operator::Or => Logical(OR, to, left, right),
            Operator::Xor => Logical(XOR, to, left, right),
            Operator::ShiftLeft => Logical(SLW, to, left, right),
            Operator::ShiftRight => Logical(SRW, to, left, right),
            Operator::ShiftRightSigned => Logical(SRAW, to, left, right),
        };
        self.put(last);
    }

    fn load_floats(&mut self, addresses: &[Operand<Register>]) {
        (0..)
            .zip(addresses)
            .for_each(|(number, &address)| self.access(LFD, Register(number), address, 0));
    }

    pub fn float(
        &mut self,
        operator: FloatOperator,
        result: Operand<Register>,
        arguments: &[Operand<Register>],
    ) {
        if operator == FloatOperator::FromInteger {
            // A G3 cannot convert. Under the exponent of 2^52, a low word reads as an unsigned integer.
            self.set(R12, Operand::Constant(0x4330_0000));
            self.access(STW, R12, result, 0);
            self.set(R12, Operand::Constant(i32::MIN.into()));
            self.access(STW, R12, result, 4);
            self.access(LFD, Register(1), result, 0);
            let integer = self.register(arguments[0], R11);
            self.put(Logical(XOR, R12, R12, integer));
            self.access(STW, R12, result, 4);
            self.access(LFD, Register(0), result, 0);
        } else {
            self.load_floats(arguments);
        }
        match operator {
            FloatOperator::Add => self.put(Float(FADD)),
            FloatOperator::Subtract | FloatOperator::FromInteger => self.put(Float(FSUB)),
            FloatOperator::Multiply => self.put(Float(FMUL)),
            FloatOperator::Divide => self.put(Float(FDIV)),
            FloatOperator::MultiplyAdd => self.put(Fixed(FMADD)),
            FloatOperator::Negate => self.put(Float(FNEG)),
            FloatOperator::Absolute => self.put(Float(FABS)),
            FloatOperator::Copy => {}
        }
        self.access(STFD, Register(0), result, 0);
    }

    /// The way from a float register to an integer one is through memory below the stack pointer.
    pub fn truncate(&mut self, to: Register, address: Operand<Register>) {
        self.load_floats(&[address]);
        self.put(Float(FCTIWZ));
        self.access(STFD, Register(0), Operand::Variable(STACK), -8);
        self.access(LWZ, to, Operand::Variable(STACK), -4);
    }

    /// Compares two operands, and returns the branch that is taken if the condition holds.
    pub fn compare(
        &mut self,
        condition: Condition,
        left: Operand<Register>,
        right: Operand<Register>,
    ) -> Opcode {
        if let Condition::Floats(test, wanted) = condition {
            self.load_floats(&[left, right]);
            self.put(Fixed(FCMPU));
            if test == FloatTest::LessEqual {
                self.put(Fixed(OR_LESS));
            }
            let branch = if test == FloatTest::Less { BLT } else { BEQ };
            return if wanted { branch } else { opposite(branch) };
        }
        let (left, signed) = (
            self.register(left, R11),
            !matches!(condition, Condition::Below | Condition::NotBelow),
        );
        // `andi.` has compared its result with zero already.
        let recorded = matches!(self.0.last(), Some(Line::Instruction(LogicalImmediate(ANDI, to, ..))) if *to == left);
        match right {
            Operand::Constant(0) if signed && recorded => {}
            Operand::Constant(value) if signed && is_short(value) => {
                self.put(CompareImmediate(CMPWI, left, value as i32))
            }
            Operand::Constant(value @ 0..=0xffff) if !signed => {
                self.put(CompareImmediate(CMPLWI, left, value as i32))
            }
            _ => {
                let right = self.register(right, R12);
                self.put(Compare(if signed { CMPW } else { CMPLW }, left, right));
            }
        }
        match condition {
            Condition::Equal => BEQ,
            Condition::NotEqual => BNE,
            Condition::Less | Condition::Below => BLT,
            Condition::LessEqual => BLE,
            Condition::Greater => BGT,
            _ => BGE,
        }
    }
}
