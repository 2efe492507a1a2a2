//! Arithmetic, simplified as it is built. Constants move outwards, where they meet and cancel,
//! which removes most of the work on tags.

use super::Arithmetic::*;
use super::Operand::{Address, Constant, Variable};
use super::*;
use nanoc_languages::base::wrap;

/// Two such offsets add up without overflow.
fn small(constant: i64) -> Option<i32> {
    (constant.unsigned_abs() < 1 << 29).then_some(constant as i32)
}

impl Builder {
    pub fn constant(&self, value: i64) -> Operand {
        Constant(wrap(value, self.machine.word * 8))
    }

    /// `x` and `c`, if an operand is `x operator c`.
    fn with_constant(&self, operator: Arithmetic, operand: Operand) -> Option<(Operand, i64)> {
        match self.definition(operand)? {
            (Operation::Binary(found), inner, Constant(constant)) if found == operator => {
                Some((inner, constant))
            }
            _ => None,
        }
    }

    /// An operand as something and a constant that is added to it.
    fn separate(&mut self, operand: Operand) -> Option<(Operand, i64)> {
        match self.definition(operand)? {
            (Operation::Sum(mode), base, index) if mode.offset != 0 => Some((
                self.compute(Operation::Sum(Mode { offset: 0, ..mode }), &[base, index]),
                mode.offset.into(),
            )),
            _ => self.with_constant(Add, operand),
        }
    }

    /// Whether doubling an operand cannot overflow.
    fn is_narrow(&self, operand: Operand) -> bool {
        let is_byte =
            matches!(self.definition(operand), Some((Operation::Load(Width::Byte, _), ..)));
        is_byte
            || self.with_constant(ShiftRightSigned, operand).is_some()
            || self
                .with_constant(And, operand)
                .is_some_and(|it| small(it.1).is_some_and(|it| it >= 0))
    }

    pub fn binary(&mut self, operator: Arithmetic, left: Operand, right: Operand) -> Operand {
        let simpler = match (left, right) {
            (Constant(a), Constant(b)) => fold(operator, a, b, self.machine.word * 8).map(Constant),
            (Constant(_), _) | (Address(..), Variable(_))
                if matches!(operator, Add | Multiply | And | Or | Xor) =>
            {
                Some(self.binary(operator, right, left))
            }
            (_, Constant(constant)) => self.by_constant(operator, left, constant),
            _ if matches!(operator, Add | Subtract) => self.sum(operator, left, right),
            _ => None,
        };
        simpler.unwrap_or_else(|| self.compute(Operation::Binary(operator), &[left, right]))
    }

    fn by_constant(&mut self, operator: Arithmetic, left: Operand, b: i64) -> Option<Operand> {
        let (bits, right) = (self.machine.word * 8, Constant(b));
        Some(match (operator, left, self.definition(left)) {
            (Subtract, ..) => self.binary(Add, left, self.constant(b.wrapping_neg())),
            (Add | Or | Xor | ShiftLeft | ShiftRight | ShiftRightSigned, ..) if b == 0 => left,
            (Multiply, ..) if b > 0 && b.count_ones() == 1 => {
                self.binary(ShiftLeft, left, Constant(b.ilog2().into()))
            }
            (Divide | Remainder, ..) if b > 1 && !self.runs_once => self.divide(operator, left, b),
            (Add, Address(label, offset), _) => {
                Address(label, small(i64::from(small(b)? + offset))?)
            }
            (Add, _, Some((Operation::Sum(mode), base, index))) => {
                let offset = small(i64::from(small(b)? + mode.offset))?;
                self.compute(Operation::Sum(Mode { offset, ..mode }), &[base, index])
            }
            (_, _, Some((Operation::Choose(condition, yes, no), x, y))) => {
                let chosen = Operation::Choose(
                    condition,
                    fold(operator, yes, b, bits)?,
                    fold(operator, no, b, bits)?,
                );
                self.compute(chosen, &[x, y])
            }
            (Add, ..) => {
                let (inner, a) = self.with_constant(Add, left)?;
                self.binary(Add, inner, self.constant(a.wrapping_add(b)))
            }
            (ShiftLeft, _, Some((Operation::Binary(ShiftLeft), inner, Constant(a))))
                if (0..8).contains(&a) && (0..8).contains(&b) =>
            {
                self.binary(ShiftLeft, inner, Constant(a + b))
            }
            (ShiftLeft | Multiply, ..) => {
                let (inner, a) = self
                    .separate(left)
                    .filter(|it| fold(operator, it.1, b, bits).and_then(small).is_some())?;
                let scaled = self.binary(operator, inner, right);
                self.binary(Add, scaled, Constant(fold(operator, a, b, bits)?))
            }
            (ShiftRightSigned, ..) if b == 1 => {
                let doubled = self.with_constant(Add, left).filter(|it| it.1 == 1)?.0;
                self.with_constant(ShiftLeft, doubled)
                    .filter(|it| it.1 == 1 && self.is_narrow(it.0))?
                    .0
            }
            _ => return None,
        })
    }

    fn sum(&mut self, operator: Arithmetic, left: Operand, right: Operand) -> Option<Operand> {
        let (first, second) = (self.separate(left), self.separate(right));
        if first.is_some() || second.is_some() {
            let ((x, a), (y, b)) = (first.unwrap_or((left, 0)), second.unwrap_or((right, 0)));
            let inner = self.binary(operator, x, y);
            return Some(self.binary(
                Add,
                inner,
                Constant(fold(operator, a, b, self.machine.word * 8)?),
            ));
        } else if operator != Add || !self.machine.has_indexing {
            return None;
        }
        let scaled = |it| {
            self.with_constant(ShiftLeft, it)
                .filter(|it| (1..=3).contains(&it.1) && it.0.variable().is_some())
        };
        let (base, (index, shift)) = match (scaled(left), scaled(right)) {
            (_, Some(index)) => (left, index),
            (Some(index), _) => (right, index),
            _ if right.variable().is_some() => (left, (right, 0)),
            _ => (right, (Variable(left.variable()?), 0)),
        };
        Some(self.compute(Operation::Sum(Mode { offset: 0, shift: shift as u8 }), &[base, index]))
    }

    /// An address as a load or a store takes it.
    pub(super) fn mode(&self, address: Operand) -> (Mode, List<Operand>) {
        if let Some((Operation::Sum(mode), base, index)) = self.definition(address) {
            return (mode, List::from_slice(&[base, index]));
        }
        let displaced = self
            .with_constant(Add, address)
            .and_then(|(base, offset)| Some((base, small(offset)?)));
        let (base, offset) = displaced.unwrap_or((address, 0));
        (Mode { offset, shift: 0 }, List::from_elem(base, 1))
    }
}

fn fold(operator: Arithmetic, left: i64, right: i64, bits: u32) -> Option<i64> {
    let distance = u32::try_from(right).ok().filter(|&distance| distance < bits);
    let result = match operator {
        Add => left.wrapping_add(right),
        Subtract => left.wrapping_sub(right),
        Multiply => left.wrapping_mul(right),
        MultiplyHigh => ((i128::from(left) * i128::from(right)) >> bits) as i64,
        Divide => left.checked_div(right)?,
        Remainder => left.checked_rem(right)?,
        And => left & right,
        Or => left | right,
        Xor => left ^ right,
        ShiftLeft => left << distance?,
        ShiftRight => ((left as u64 & u64::MAX >> (64 - bits)) >> distance?) as i64,
        ShiftRightSigned => left >> distance?,
    };
    Some(wrap(result, bits))
}
