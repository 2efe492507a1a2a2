//! Short sequences for operations whose operands may not fit in one instruction.

use super::instruction::Instruction::*;
use super::instruction::*;
use super::{RAX, RCX, RDX, STACK, XMM15};
use crate::frames::Frame;
use crate::mir::{
    Arithmetic as Operator, Condition, FloatOperator, FloatTest, Mode, Operand, Width,
};
use crate::object::Label;
use crate::regalloc::{Move, Register};
use crate::select::Code;

type Value = Operand<Register>;

fn immediate(operand: Value) -> Option<Immediate> {
    match operand {
        Operand::Variable(_) => None,
        Operand::Constant(value) => i32::try_from(value).ok().map(|it| Immediate(None, it)),
        Operand::Address(label, offset) => Some(Immediate(Some(label), offset)),
    }
}

/// A base and perhaps an index. A constant is only a base in code that never runs, so it may be cut.
pub fn memory(Mode { offset, shift }: Mode, operands: &[Value]) -> Location {
    let Immediate(label, start) = immediate(operands[0]).unwrap_or_default();
    let index = operands.get(1).and_then(|it| it.variable()).map(|it| (it, shift));
    Location::Memory(Memory {
        displacement: Immediate(label, start.wrapping_add(offset)),
        base: operands[0].variable(),
        index,
    })
}

pub fn at(base: Register, offset: i32) -> Location {
    memory(Mode { offset, shift: 0 }, &[Operand::Variable(base)])
}

pub fn absolute(label: Label, offset: i32) -> Location {
    memory(Mode::default(), &[Operand::Address(label, offset)])
}

impl Code<Instruction> {
    /// It leaves the flags as they are.
    pub fn set(&mut self, to: Register, value: Value) {
        self.put(match value {
            Operand::Variable(from) if from == to => return,
            Operand::Variable(from) if to.is_float() => Load(MOVAPS, to, Location::Register(from)),
            Operand::Variable(from) => Store(MOVE, Location::Register(to), from),
            Operand::Constant(value) => match i32::try_from(value) {
                Ok(value @ 0..) => SetLow(to, Immediate(None, value)),
                Ok(value) => Constant(SET, Location::Register(to), Immediate(None, value)),
                Err(_) => SetWide(to, value),
            },
            Operand::Address(label, offset) => SetLow(to, Immediate(Some(label), offset)),
        })
    }

    /// The register that holds an operand, which is `rax` if the operand is a constant.
    pub fn register(&mut self, operand: Value) -> Register {
        operand.variable().unwrap_or_else(|| {
            self.set(RAX, operand);
            RAX
        })
    }

    pub fn add(&mut self, to: Register, from: Register, value: i32) {
        match (to == from, value) {
            (_, 0) => self.set(to, Operand::Variable(from)),
            (true, _) => self.put(ArithmeticImmediate(ADD, to, Immediate(None, value))),
            (false, _) => self.put(Load(LEA, to, at(from, value))),
        }
    }

    pub fn load(&mut self, width: Width, to: Register, from: Location) {
        self.put(Load([LOAD_BYTE, LOAD, LOAD_FLOAT][width as usize], to, from))
    }

    pub fn store(&mut self, width: Width, to: Location, value: Value) {
        let instruction = match (width, immediate(value)) {
            (Width::Word, Some(value)) => Constant(SET, to, value),
            (Width::Byte, Some(Immediate(None, value))) => {
                Constant(SET_BYTE, to, Immediate(None, value & 0xff))
            }
            _ => Store([STORE_BYTE, MOVE, STORE_FLOAT][width as usize], to, self.register(value)),
        };
        self.put(instruction)
    }

    /// `rax` may hold part of a cycle of moves, so this does without it.
    pub fn transfer(&mut self, frame: Frame, Move { to, from }: Move) {
        let width = if to.is_float() { Width::Float } else { Width::Word };
        match (frame.locate(self.machine, to), from.map(|it| frame.locate(self.machine, it))) {
            (Ok(to), Operand::Variable(Err(from))) => self.load(width, to, at(STACK, from)),
            (Ok(to), from) => self.set(to, from.map(|it| it.unwrap_or(RAX))),
            (Err(to), Operand::Variable(Err(from))) => {
                self.load(Width::Float, XMM15, at(STACK, from));
                self.store(Width::Float, at(STACK, to), Operand::Variable(XMM15));
            }
            (Err(to), Operand::Constant(value)) if i32::try_from(value).is_err() => {
                [0, 4].into_iter().for_each(|half| {
                    self.put(Constant(
                        SET_HALF,
                        at(STACK, to + half),
                        Immediate(None, (value >> (8 * half)) as i32),
                    ))
                })
            }
            (Err(to), from) => self.store(width, at(STACK, to), from.map(|it| it.unwrap_or(RAX))),
        }
    }

    pub fn binary(&mut self, operator: Operator, to: Register, left: Value, right: Value) {
        match (operator, left, immediate(right)) {
            (Operator::Add, Operand::Variable(from), Some(Immediate(None, value))) => {
                self.add(to, from, value)
            }
            (Operator::Multiply, Operand::Variable(_), Some(Immediate(None, by @ (3 | 5 | 9)))) => {
                self.put(Load(
                    LEA,
                    to,
                    memory(Mode { offset: 0, shift: by.ilog2() as u8 }, &[left, left]),
                ))
            }
            (Operator::Multiply, Operand::Variable(from), Some(Immediate(None, by))) => {
                self.put(MultiplyImmediate(to, from, by))
            }
            (Operator::MultiplyHigh, ..) => {
                self.set(RAX, right);
                self.put(Unary(WIDE_MUL, Location::Register(left.variable().unwrap_or(RAX))));
                self.set(to, Operand::Variable(RDX));
            }
            (Operator::Divide | Operator::Remainder, ..) => {
                let divisor = right.variable().filter(|&it| it != RDX).unwrap_or(RCX);
                self.set(RAX, left);
                self.set(divisor, right);
                [Fixed(CQTO), Unary(IDIV, Location::Register(divisor))]
                    .into_iter()
                    .for_each(|it| self.put(it));
                self.set(
                    to,
                    Operand::Variable(if operator == Operator::Divide { RAX } else { RDX }),
                );
            }
            (Operator::ShiftLeft, ..) => self.shift(SHL, to, left, right),
            (Operator::ShiftRight, ..) => self.shift(SHR, to, left, right),
            (Operator::ShiftRightSigned, ..) => self.shift(SAR, to, left, right),
            (Operator::Subtract, ..) if right == Operand::Variable(to) && left != right => {
                self.put(Unary(NEG, Location::Register(to)));
                self.binary(Operator::Add, to, right, left);
            }
            _ if right == Operand::Variable(to) && left != right => {
                self.binary(operator, to, right, left)
            }
            _ => {
                self.set(to, left);
                match operator {
                    Operator::Add => self.arithmetic(ADD, to, right),
                    Operator::Subtract => self.arithmetic(SUB, to, right),
                    Operator::And => self.arithmetic(AND, to, right),
                    Operator::Or => self.arithmetic(OR, to, right),
                    Operator::Xor => self.arithmetic(XOR, to, right),
                    _ => {
                        let factor = self.register(right);
                        self.put(Load(IMUL, to, Location::Register(factor)))
                    }
                }
            }
        }
    }

    fn arithmetic(&mut self, code: Opcode, to: Register, operand: Value) {
        let instruction = immediate(operand).map_or_else(
            || Arithmetic(code, to, self.register(operand)),
            |it| ArithmeticImmediate(code, to, it),
        );
        self.put(instruction)
    }

    fn shift(&mut self, code: Opcode, to: Register, value: Value, by: Value) {
        match (by, value) {
            (Operand::Constant(1), Operand::Variable(from)) if code == SHL && from != to => {
                self.put(Load(LEA, to, memory(Mode::default(), &[value, value])))
            }
            (Operand::Constant(by), _) => {
                self.set(to, value);
                self.put(Shift(code, to, Some(by as u8 & 63)));
            }
            _ => {
                self.set(RAX, value);
                self.set(RCX, by);
                self.put(Shift(code, RAX, None));
                self.set(to, Operand::Variable(RAX));
            }
        }
    }

    pub fn float(&mut self, operator: FloatOperator, to: Register, operands: &[Value]) {
        let all: nanoc_core::List<Register> =
            operands.iter().map(|&it| self.register(it)).collect();
        let (first, last) = (Operand::Variable(all[0]), all[all.len() - 1]);
        let code = match operator {
            FloatOperator::Add => ADDSD,
            FloatOperator::Subtract => SUBSD,
            FloatOperator::Multiply => MULSD,
            FloatOperator::Divide => DIVSD,
            FloatOperator::SquareRoot => SQRTSD,
            FloatOperator::Negate | FloatOperator::Absolute => {
                let (code, mask) = if operator == FloatOperator::Negate {
                    (XORPS, i64::MIN)
                } else {
                    (ANDPS, i64::MAX)
                };
                self.set(to, first);
                let steps = [
                    SetWide(RAX, mask),
                    Load(FLOAT_OF_BITS, XMM15, Location::Register(RAX)),
                    Load(code, to, Location::Register(XMM15)),
                ];
                return steps.into_iter().for_each(|it| self.put(it));
            }
            FloatOperator::MultiplyAdd => {
                self.set(XMM15, Operand::Variable(last));
                self.put(MultiplyAdd(XMM15, all[0], all[1]));
                return self.set(to, Operand::Variable(XMM15));
            }
            // The conversion keeps the high half, so it would wait for the last value there.
            FloatOperator::FromInteger => {
                self.put(Load(XORPS, to, Location::Register(to)));
                return self.put(Load(CVTSI2SD, to, Location::Register(last)));
            }
            FloatOperator::ToInteger => {
                return self.put(Load(CVTTSD2SI, to, Location::Register(last)));
            }
        };
        let is_in_the_way = last == to && all[0] != to;
        if is_in_the_way && (code == ADDSD || code == MULSD) {
            return self.put(Load(code, to, Location::Register(all[0])));
        }
        let work = if is_in_the_way { XMM15 } else { to };
        self.set(work, first);
        self.put(Load(code, work, Location::Register(last)));
        self.set(to, Operand::Variable(work));
    }

    /// Compares two operands, and returns the flags that show that the condition holds.
    pub fn compare(&mut self, condition: Condition, left: Value, right: Value) -> Flags {
        use Condition::*;
        let left = self.register(left);
        match (condition, right) {
            // A NaN makes a comparison read as below and equal at once.
            (Floats(test, wanted), _) => {
                self.put(Load(UCOMISD, right.variable().unwrap_or(left), Location::Register(left)));
                if test == FloatTest::Equal {
                    [SET_ORDERED, SET_EQUAL, TEST_BOTH]
                        .into_iter()
                        .for_each(|it| self.put(Fixed(it)));
                }
                let holds = [!EQUAL, ABOVE, !BELOW][test as usize];
                return if wanted { holds } else { !holds };
            }
            (Disjoint | Overlapping, Operand::Constant(mask @ 0..=0xff)) => self.put(Constant(
                TEST_BYTE,
                Location::Register(left),
                Immediate(None, mask as i32),
            )),
            (Disjoint | Overlapping, _) => {
                let mask = self.register(right);
                self.put(Store(TEST, Location::Register(left), mask))
            }
            _ => self.arithmetic(CMP, left, right),
        }
        match condition {
            Equal | Disjoint => EQUAL,
            NotEqual | Overlapping => !EQUAL,
            Less => LESS,
            GreaterEqual => !LESS,
            Greater => GREATER,
            LessEqual => !GREATER,
            Below => BELOW,
            NotBelow => !BELOW,
            Above => ABOVE,
            _ => !ABOVE,
        }
    }
}
