//! Short sequences for operations whose operands may not fit in one instruction.

use super::instruction::Instruction::*;
use super::instruction::*;
use super::{F0, R0, R11, R12, STACK};
use crate::frames::Frame;
use crate::mir::{Arithmetic as Operator, Condition, FloatOperator, FloatTest, Operand, Width};
use crate::regalloc::{Move, Register};
use crate::select::Code;

type Value = Operand<Register>;

pub const ON_STACK: Value = Operand::Variable(STACK);

/// The halves that `addis` and `addi` need to add `value`.
fn halves(value: i32) -> (i32, i32) {
    (value.wrapping_add(0x8000) >> 16, i32::from(value as i16))
}

fn is_short(value: i64) -> bool {
    i16::try_from(value).is_ok()
}

impl Code<Instruction> {
    /// The one that suits the size of a word.
    pub fn sized<T>(&self, narrow: T, wide: T) -> T {
        if self.machine.word == 8 { wide } else { narrow }
    }

    pub fn set(&mut self, to: Register, value: Value) {
        match value {
            Operand::Variable(from) if from == to => {}
            Operand::Variable(from) => self.put(if to.is_float() {
                FloatUnary(FMR, to, from)
            } else {
                Logical(OR, to, from, from)
            }),
            Operand::Constant(value) if is_short(value) => {
                self.put(Immediate(ADDI, to, R0, Half::Value(value as i32)))
            }
            Operand::Constant(value) => {
                if let Ok(value) = i32::try_from(value) {
                    self.put(Immediate(ADDIS, to, R0, Half::Value(value >> 16)));
                } else {
                    self.set(to, Operand::Constant(value >> 32));
                    self.put(RotateWide(RLDICR, to, to, 32, 31));
                    self.or(ORIS, to, (value >> 16) as u16);
                }
                self.or(ORI, to, value as u16);
            }
            Operand::Address(label, offset) => {
                let high = if to == R0 { R11 } else { to };
                self.put(Immediate(ADDIS, high, R0, Half::High(label, offset)));
                self.put(Immediate(ADDI, to, high, Half::Low(label, offset)));
            }
        }
    }

    fn or(&mut self, code: Opcode, to: Register, bits: u16) {
        if bits != 0 {
            self.put(LogicalImmediate(code, to, to, bits));
        }
    }

    /// The register that holds an operand, which is `spare` if the operand is a constant.
    pub fn register(&mut self, operand: Value, spare: Register) -> Register {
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

    pub fn load(&mut self, width: Width, to: Register, base: Value, offset: i32) {
        self.access([LBZ, self.sized(LWZ, LD), LFD][width as usize], to, base, offset)
    }

    /// `value` is not `r11`.
    pub fn store(&mut self, width: Width, value: Register, base: Value, offset: i32) {
        self.access([STB, self.sized(STW, STD), STFD][width as usize], value, base, offset)
    }

    fn access(&mut self, code: Opcode, value: Register, base: Value, offset: i32) {
        let fits = |offset: i32| offset % 4 == 0 || !matches!(code, LD | STD);
        if let Operand::Address(label, start) = base
            && fits(start + offset)
        {
            self.put(Immediate(ADDIS, R11, R0, Half::High(label, start + offset)));
            return self.put(Memory(code, value, Half::Low(label, start + offset), R11));
        }
        let (base, low) =
            (self.register(base, R11), if fits(offset) { halves(offset).1 } else { 0 });
        if low != offset {
            self.add(R11, base, offset - low);
        }
        self.put(Memory(code, value, Half::Value(low), if low == offset { base } else { R11 }));
    }

    pub fn transfer(&mut self, frame: Frame, Move { to, from }: Move) {
        let (width, spare) = if to.is_float() { (Width::Float, F0) } else { (Width::Word, R0) };
        let (to, machine) = (frame.locate(self.machine, to), self.machine);
        let spare = to.unwrap_or(spare);
        let source = from.map(|place| {
            frame.locate(machine, place).unwrap_or_else(|offset| {
                self.load(width, spare, ON_STACK, offset);
                spare
            })
        });
        match to {
            Ok(register) => self.set(register, source),
            Err(offset) => {
                let value = self.register(source, R0);
                self.store(width, value, ON_STACK, offset);
            }
        }
    }

    pub fn save_return_address(&mut self, frame_size: i32) {
        self.put(SpecialMove(MFLR, R0));
        self.store(Width::Word, R0, ON_STACK, frame_size - self.machine.bytes(1));
    }

    pub fn pop_frame(&mut self, size: i32) {
        self.load(Width::Word, R0, ON_STACK, size - self.machine.bytes(1));
        self.put(SpecialMove(MTLR, R0));
        self.add(STACK, STACK, size);
    }

    /// An operation on a constant as one instruction, if there is one.
    fn by_constant(
        &self,
        operator: Operator,
        to: Register,
        left: Register,
        value: i64,
    ) -> Option<Instruction> {
        let (half, bits) = (u16::try_from(value).ok(), self.machine.word * 8);
        let by = u32::try_from(value).ok().filter(|by| (1..bits).contains(by));
        let keep_low = |by, first| {
            self.sized(Rotate(to, left, by, first, 31), RotateWide(RLDICL, to, left, by, first))
        };
        match operator {
            Operator::Multiply => {
                is_short(value).then_some(Immediate(MULLI, to, left, Half::Value(value as i32)))
            }
            Operator::And if value > 0 && value & value.wrapping_add(1) == 0 => {
                Some(keep_low(0, bits - value.count_ones()))
            }
            Operator::And => half.map(|half| LogicalImmediate(ANDI, to, left, half)),
            Operator::Or => half.map(|half| LogicalImmediate(ORI, to, left, half)),
            Operator::Xor => half.map(|half| LogicalImmediate(XORI, to, left, half)),
            Operator::ShiftLeft => by.map(|by| {
                self.sized(
                    Rotate(to, left, by, 0, bits - 1 - by),
                    RotateWide(RLDICR, to, left, by, bits - 1 - by),
                )
            }),
            Operator::ShiftRight => by.map(|by| keep_low(bits - by, by)),
            Operator::ShiftRightSigned => {
                by.map(|by| ShiftSigned(self.sized(SRAWI, SRADI), to, left, by))
            }
            _ => None,
        }
    }

    pub fn binary(&mut self, operator: Operator, to: Register, left: Value, right: Value) {
        if let (Operator::Subtract, Operand::Constant(value), Operand::Variable(right)) =
            (operator, left, right)
            && is_short(value)
        {
            return self.put(Immediate(SUBFIC, to, right, Half::Value(value as i32)));
        }
        let left = self.register(left, R11);
        if let Operand::Constant(value) = right {
            // Near the top of the range, the high half would count as negative.
            if operator == Operator::Add && (i32::MIN.into()..0x7fff_8000).contains(&value) {
                return self.add(to, left, value as i32);
            } else if let Some(instruction) = self.by_constant(operator, to, left, value) {
                return self.put(instruction);
            }
        }
        let (right, multiply, divide) =
            (self.register(right, R12), self.sized(MULLW, MULLD), self.sized(DIVW, DIVD));
        let last = match operator {
            Operator::Add => Arithmetic(ADD, to, left, right),
            Operator::Subtract => Arithmetic(SUBF, to, right, left),
            Operator::Multiply => Arithmetic(multiply, to, left, right),
            Operator::MultiplyHigh => Arithmetic(self.sized(MULHW, MULHD), to, left, right),
            Operator::Divide => Arithmetic(divide, to, left, right),
            Operator::Remainder => {
                self.put(Arithmetic(divide, R0, left, right));
                self.put(Arithmetic(multiply, R0, R0, right));
                Arithmetic(SUBF, to, R0, left)
            }
            Operator::And => Logical(AND, to, left, right),
            Operator::Or => Logical(OR, to, left, right),
            Operator::Xor => Logical(XOR, to, left, right),
            Operator::ShiftLeft => Logical(self.sized(SLW, SLD), to, left, right),
            Operator::ShiftRight => Logical(self.sized(SRW, SRD), to, left, right),
            Operator::ShiftRightSigned => Logical(self.sized(SRAW, SRAD), to, left, right),
        };
        self.put(last);
    }

    pub fn float(&mut self, operator: FloatOperator, to: Register, operands: &[Value]) {
        let [first, second] =
            [0, 1].map(|index| operands.get(index).map_or(R0, |&it| self.register(it, R11)));
        let (is_wide, binary) =
            (self.machine.word == 8, |code| FloatBinary(code, to, first, second));
        let last = match operator {
            FloatOperator::Add => binary(FADD),
            FloatOperator::Subtract => binary(FSUB),
            FloatOperator::Multiply => binary(FMUL),
            FloatOperator::Divide => binary(FDIV),
            FloatOperator::MultiplyAdd => {
                MultiplyAdd(to, first, second, self.register(operands[2], R11))
            }
            FloatOperator::Negate => FloatUnary(FNEG, to, first),
            FloatOperator::Absolute => FloatUnary(FABS, to, first),
            FloatOperator::SquareRoot => FloatUnary(FSQRT, to, first),
            FloatOperator::FromInteger if is_wide => {
                self.put(Cross(MTFPRD, to, first));
                FloatUnary(FCFID, to, to)
            }
            FloatOperator::ToInteger if is_wide => {
                self.put(FloatUnary(FCTIDZ, F0, first));
                Cross(MFFPRD, to, F0)
            }
            // A G3 cannot convert. Under the exponent of 2^52, a low word reads as an unsigned integer.
            FloatOperator::FromInteger => {
                for (word, offset) in [(0x4330_0000, -8), (i32::MIN, -4)] {
                    self.set(R12, Operand::Constant(word.into()));
                    self.store(Width::Word, R12, ON_STACK, offset);
                }
                self.load(Width::Float, F0, ON_STACK, -8);
                self.put(Logical(XOR, R12, R12, first));
                self.store(Width::Word, R12, ON_STACK, -4);
                self.load(Width::Float, to, ON_STACK, -8);
                FloatBinary(FSUB, to, to, F0)
            }
            // Its only way between the two kinds of register is through memory.
            FloatOperator::ToInteger => {
                self.put(FloatUnary(FCTIWZ, F0, first));
                self.store(Width::Float, F0, ON_STACK, -8);
                Memory(LWZ, to, Half::Value(-4), STACK)
            }
        };
        self.put(last);
    }

    /// Compares two operands, and returns the branch that is taken if the condition holds.
    pub fn compare(&mut self, condition: Condition, left: Value, right: Value) -> Opcode {
        use Condition::*;
        let (left, is_signed) =
            (self.register(left, R11), !matches!(condition, Below | NotBelow | Above | NotAbove));
        let instruction = match (condition, right) {
            (Floats(..), _) => FloatCompare(left, self.register(right, R12)),
            (Disjoint | Overlapping, Operand::Constant(mask @ 0..=0xffff)) => {
                LogicalImmediate(ANDI, R0, left, mask as u16)
            }
            (Disjoint | Overlapping, _) => {
                self.binary(Operator::And, R0, Operand::Variable(left), right);
                CompareImmediate(self.sized(CMPWI, CMPDI), R0, 0)
            }
            (_, Operand::Constant(value)) if is_signed && is_short(value) => {
                CompareImmediate(self.sized(CMPWI, CMPDI), left, value as i32)
            }
            (_, Operand::Constant(value @ 0..=0xffff)) if !is_signed => {
                CompareImmediate(self.sized(CMPLWI, CMPLDI), left, value as i32)
            }
            _ => Compare(
                if is_signed { self.sized(CMPW, CMPD) } else { self.sized(CMPLW, CMPLD) },
                left,
                self.register(right, R12),
            ),
        };
        self.put(instruction);
        match condition {
            Floats(test, wanted) => {
                if test == FloatTest::LessEqual {
                    self.put(Fixed(OR_LESS));
                }
                let branch = if test == FloatTest::Less { BLT } else { BEQ };
                if wanted { branch } else { opposite(branch) }
            }
            Equal | Disjoint => BEQ,
            NotEqual | Overlapping => BNE,
            Less | Below => BLT,
            LessEqual | NotAbove => BLE,
            Greater | Above => BGT,
            GreaterEqual | NotBelow => BGE,
        }
    }
}
