//! `int32`, `int64` and `nativeint`, as in `languages/src/intermediate/primitive/wide.rs`.
//!
//! Like a float, a result stays in registers and gets a box only where a value is needed. It is one
//! word on a 64-bit machine. On a 32-bit one it is two, and the high one is left out if nothing
//! reads it.

use super::layout::tag;
use super::values::Emitter;
use crate::mir::Arithmetic::{self, *};
use crate::mir::Operand::{Constant, Variable};
use crate::mir::{Class, Condition, FloatOperator, Operand, Operation, Width};
use nanoc_core::fault;
use nanoc_languages::base::{INT64, Kind, Primitive, Sort, WIDE_KINDS};

#[derive(Clone, Copy, PartialEq)]
struct Number {
    low: Operand,
    /// There is none if the number fits in a word.
    high: Option<Operand>,
}

/// What is known of a wide integer besides its low word.
#[derive(Clone, Copy, PartialEq)]
pub struct Unboxed {
    kind: &'static Kind,
    high: Option<Operand>,
}

impl Number {
    fn of(low: Operand) -> Number {
        Number { low, high: None }
    }
}

/// The first field of a box.
fn variety(kind: &Kind) -> i64 {
    WIDE_KINDS.iter().position(|&it| it == kind).map_or(1, |it| 2 * it as i64 + 1)
}

impl Emitter<'_, '_> {
    /// The result of a primitive, if it is one on wide integers.
    pub fn wide_primitive(&mut self, primitive: &Primitive, all: &[Operand]) -> Option<Operand> {
        if let Sort::Only(kind) = primitive.result
            && WIDE_KINDS.contains(&kind)
        {
            let number = self.computed(primitive.name, all)?;
            return Some(self.held(kind, number));
        } else if primitive.operands.first() != Some(&Sort::Like(&INT64)) {
            return None;
        }
        let first = self.number(all[0]);
        let (result, class) = match primitive.name {
            "wide_to_int" => (self.runtime("tagged", &[first.low]), Class::Integer),
            "wide_to_float" => {
                let conversion = Operation::Float(FloatOperator::FromInteger);
                (self.builder.compute(conversion, &[first.low]), Class::Float)
            }
            "wide_to_bits" => {
                let scratch = self.runtime("float_scratch", &[]);
                self.store_number(scratch, first);
                (self.builder.load(Width::Float, scratch), Class::Float)
            }
            name @ ("wide_equal" | "wide_less") => {
                let second = self.number(all[1]);
                let truth = self.tested(name == "wide_less", first, second);
                (self.runtime("boolean", &[truth]), Class::Immediate)
            }
            _ => return None,
        };
        Some(self.builder.declare(result, class))
    }

    fn computed(&mut self, name: &str, all: &[Operand]) -> Option<Number> {
        Some(match name {
            "int32" => {
                let number = self.joined(&all[2..]);
                self.narrowed(number)
            }
            "int64" => self.joined(all),
            "nativeint" => Number::of(self.joined(all).low),
            "wide_as_int32" => {
                let number = self.number(all[0]);
                self.narrowed(number)
            }
            "wide_as_int64" => self.number(all[0]),
            "wide_as_nativeint" => Number::of(self.number(all[0]).low),
            "wide_of_int" => Number::of(self.untagged(all[0])),
            "wide_of_float" => {
                let float = self.unboxed(all[0]);
                let conversion = Operation::Float(FloatOperator::ToInteger);
                Number::of(self.builder.compute(conversion, &[float]))
            }
            "wide_of_bits" => {
                let (float, scratch) = (self.unboxed(all[0]), self.runtime("float_scratch", &[]));
                self.builder.store(Width::Float, scratch, float);
                self.load_number(scratch)
            }
            "wide_lsl" => self.shifted_by(ShiftLeft, all),
            "wide_lsr" => self.shifted_by(ShiftRight, all),
            "wide_asr" => self.shifted_by(ShiftRightSigned, all),
            _ => {
                let operator = match name {
                    "wide_add" => Add,
                    "wide_subtract" => Subtract,
                    "wide_multiply" => Multiply,
                    "wide_quotient" => Divide,
                    "wide_remainder" => Remainder,
                    "wide_land" => And,
                    "wide_lor" => Or,
                    "wide_lxor" => Xor,
                    _ => return None,
                };
                let (left, right) = (self.number(all[0]), self.number(all[1]));
                self.combined(operator, left, right)
            }
        })
    }

    /// A wide integer that has been passed in one register.
    pub fn wide_of_word(&mut self, kind: &'static Kind, word: Operand) -> Operand {
        self.held(kind, Number::of(word))
    }

    pub fn word_of_wide(&mut self, value: Operand) -> Operand {
        self.number(value).low
    }

    pub fn boxed_wide(&mut self, low: Operand) -> Operand {
        let Unboxed { kind, high } = self.known(low);
        let size = 1 + 8 / self.unit.machine.word as usize;
        let block = self.allocate(Constant(tag(kind)), &[size])[0];
        self.write(block, 0, Constant(variety(kind)));
        let bits = self.address(block, 1);
        self.store_number(bits, Number { low, high });
        block
    }

    fn known(&self, low: Operand) -> Unboxed {
        let found = low.variable().and_then(|it| self.wides.get(&it));
        *found.unwrap_or_else(|| fault("a word of a wide integer is used as a value"))
    }

    /// A constant gets its box at once. Any other number is a variable that stands for it alone.
    fn held(&mut self, kind: &'static Kind, Number { mut low, high }: Number) -> Operand {
        let unboxed = Unboxed { kind, high };
        match (low, high) {
            (Constant(number), None) => return self.unit.pool.wide(kind, variety(kind), number),
            (Constant(low), Some(Constant(high))) => {
                return self.unit.pool.wide(kind, variety(kind), high << 32 | low & 0xffff_ffff);
            }
            (Variable(value), _)
                if matches!(self.builder.class(low), Class::Word | Class::Wide)
                    && self.wides.get(&value).is_none_or(|it| *it == unboxed) => {}
            (Variable(_), _) => low = self.builder.compute(Operation::Binary(Or), &[low, low]),
            _ => low = self.builder.compute(Operation::Opaque, &[low]),
        }
        for word in [low].into_iter().chain(high) {
            self.builder.declare(word, Class::Wide);
        }
        self.wides.extend(low.variable().map(|it| (it, unboxed)));
        low
    }

    fn number(&mut self, value: Operand) -> Number {
        if self.builder.class(value) == Class::Wide {
            return Number { low: value, high: self.known(value).high };
        } else if let Some(number) = self.unit.pool.wide_number(value) {
            let low = self.builder.constant(number);
            return Number {
                low,
                high: (low != Constant(number)).then_some(Constant(number >> 32)),
            };
        }
        let block = self.boxed(value);
        let bits = self.address(block, 1);
        self.load_number(bits)
    }

    fn has_halves(&self) -> bool {
        self.unit.machine.word == 4
    }

    /// The positions of the low and the high word in memory.
    fn positions(&self) -> (i32, Option<i32>) {
        let low = i32::from(self.has_halves() && self.unit.machine.big_endian);
        (low, self.has_halves().then_some(1 - low))
    }

    fn load_number(&mut self, address: Operand) -> Number {
        let (low, high) = self.positions();
        let mut load = |position| {
            let word = self.field(address, position);
            self.builder.declare(word, Class::Wide)
        };
        Number { low: load(low), high: high.map(load) }
    }

    fn store_number(&mut self, address: Operand, number: Number) {
        let (low, high) = self.positions();
        self.write(address, low, number.low);
        if let Some(position) = high {
            let word = self.high(number);
            self.write(address, position, word);
        }
    }

    fn untagged(&mut self, integer: Operand) -> Operand {
        let integer = self.boxed(integer);
        self.word(ShiftRightSigned, integer, Constant(1))
    }

    fn high(&mut self, number: Number) -> Operand {
        number.high.unwrap_or_else(|| self.word(ShiftRightSigned, number.low, Constant(31)))
    }

    /// An operation on words. Halves are often all zeros or all ones.
    fn word(&mut self, operator: Arithmetic, left: Operand, right: Operand) -> Operand {
        match (operator, left, right) {
            (And | Multiply, Constant(0), _) | (And | Multiply, _, Constant(0)) => Constant(0),
            (ShiftLeft | ShiftRight | ShiftRightSigned, Constant(0), _) => Constant(0),
            (And, Constant(-1), other) | (And, other, Constant(-1)) => other,
            _ => self.builder.binary(operator, left, right),
        }
    }

    /// The number with these parts of 16 bits.
    fn joined(&mut self, parts: &[Operand]) -> Number {
        let mut number = Number::of(Constant(0));
        for &part in parts {
            let whole = self.untagged(part);
            let part = Number::of(self.word(And, whole, Constant(0xffff)));
            let earlier = self.shifted(ShiftLeft, number, Constant(16));
            number = self.combined(Or, earlier, part);
        }
        number
    }

    fn combined(&mut self, operator: Arithmetic, left: Number, right: Number) -> Number {
        let low = self.word(operator, left.low, right.low);
        let stays_narrow =
            matches!(operator, And | Or | Xor) && left.high.is_none() && right.high.is_none();
        if !self.has_halves() || stays_narrow || matches!(operator, Divide | Remainder) {
            return Number::of(low);
        }
        let highs = [self.high(left), self.high(right)];
        if operator == Multiply {
            return Number { low, high: Some(self.high_product([left.low, right.low], highs)) };
        }
        let high = self.word(operator, highs[0], highs[1]);
        let carry = match operator {
            Add => self.builder.compare(Condition::Below, low, left.low),
            Subtract => self.builder.compare(Condition::Below, left.low, right.low),
            _ => return Number { low, high: Some(high) },
        };
        Number { low, high: Some(self.word(operator, high, carry)) }
    }

    /// The machine multiplies with signs, so a low word with its top bit set is 2^32 too small.
    fn high_product(&mut self, lows: [Operand; 2], highs: [Operand; 2]) -> Operand {
        let mut sum = match lows {
            [Constant(_), other] => self.word(MultiplyHigh, other, lows[0]),
            _ => self.word(MultiplyHigh, lows[0], lows[1]),
        };
        for side in [0, 1] {
            let top_bit = self.word(ShiftRight, lows[side], Constant(31));
            let factor = self.word(Add, highs[side], top_bit);
            let product = self.word(Multiply, factor, lows[1 - side]);
            sum = self.word(Add, sum, product);
        }
        sum
    }

    fn shifted_by(&mut self, operator: Arithmetic, operands: &[Operand]) -> Number {
        let (number, distance) = (self.number(operands[0]), self.untagged(operands[1]));
        let distance = self.word(And, distance, Constant(63));
        self.shifted(operator, number, distance)
    }

    fn shifted(&mut self, operator: Arithmetic, number: Number, distance: Operand) -> Number {
        if !self.has_halves() {
            return Number::of(self.word(operator, number.low, distance));
        }
        // Bits leave one word, and enter the other.
        let high = self.high(number);
        let (giver, taker, along, against) = match operator {
            ShiftLeft => (number.low, high, ShiftLeft, ShiftRight),
            _ => (high, number.low, ShiftRight, ShiftLeft),
        };
        let near = self.word(And, distance, Constant(31));
        let rest = self.word(Xor, near, Constant(31));
        let crossing = self.word(against, giver, Constant(1));
        let crossing = self.word(against, crossing, rest);
        let kept = self.word(along, taker, near);
        let (taken, given) = (self.word(Or, kept, crossing), self.word(operator, giver, near));
        let filling = match operator {
            ShiftRightSigned => self.word(operator, giver, Constant(31)),
            _ => Constant(0),
        };
        let is_far = self.word(ShiftRight, distance, Constant(5));
        let (taker, giver) =
            (self.chosen(is_far, given, taken), self.chosen(is_far, filling, given));
        match operator {
            ShiftLeft => Number { low: giver, high: Some(taker) },
            _ => Number { low: taker, high: Some(giver) },
        }
    }

    /// Chooses by one or zero, without a branch.
    fn chosen(&mut self, truth: Operand, yes: Operand, no: Operand) -> Operand {
        if let Constant(truth) = truth {
            return if truth == 0 { no } else { yes };
        }
        let (mask, difference) = (self.word(Subtract, Constant(0), truth), self.word(Xor, yes, no));
        let change = self.word(And, difference, mask);
        self.word(Xor, no, change)
    }

    /// One if `left` is less than `right`, or else if it is equal. Otherwise zero.
    fn tested(&mut self, is_order: bool, left: Number, right: Number) -> Operand {
        let condition = if is_order { Condition::Less } else { Condition::Equal };
        if left.high.is_none() && right.high.is_none() {
            return self.builder.compare(condition, left.low, right.low);
        }
        let highs = [self.high(left), self.high(right)];
        let is_tied = self.builder.compare(Condition::Equal, highs[0], highs[1]);
        let unsigned = if is_order { Condition::Below } else { Condition::Equal };
        let by_low = self.builder.compare(unsigned, left.low, right.low);
        let by_low = self.word(And, is_tied, by_low);
        let by_high = match is_order {
            true => self.builder.compare(Condition::Less, highs[0], highs[1]),
            false => Constant(0),
        };
        let truth = self.word(Or, by_high, by_low);
        self.builder.compare(Condition::NotEqual, truth, Constant(0))
    }

    /// The low 32 bits, with their sign.
    fn narrowed(&mut self, number: Number) -> Number {
        let spare = Constant(i64::from(self.unit.machine.word * 8 - 32));
        let raised = self.word(ShiftLeft, number.low, spare);
        Number::of(self.word(ShiftRightSigned, raised, spare))
    }
}
