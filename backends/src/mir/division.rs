//! Signed division by a constant, with shifts or a multiplication, after Granlund and Montgomery.

use super::Arithmetic::*;
use super::Operand::Constant;
use super::*;

impl Builder {
    /// `operator` is `Divide` or `Remainder`, and the divisor is above one.
    pub(super) fn divide(
        &mut self,
        operator: Arithmetic,
        dividend: Operand,
        divisor: i64,
    ) -> Operand {
        let bits = i64::from(self.machine.word * 8);
        let log = i64::from((divisor - 1).ilog2() + 1);
        let sign = self.binary(ShiftRightSigned, dividend, Constant(bits - 1));
        let quotient = if divisor.count_ones() == 1 {
            let rounding = self.binary(
                ShiftRight,
                if log == 1 { dividend } else { sign },
                Constant(bits - log),
            );
            let rounded = self.binary(Add, dividend, rounding);
            self.binary(ShiftRightSigned, rounded, Constant(log))
        } else {
            let (factor, shift) = reciprocal(divisor, bits, log);
            let mut high = self.binary(MultiplyHigh, dividend, self.constant(factor as i64));
            // The multiplication took a factor with its top bit set for a negative one.
            if factor >> (bits - 1) != 0 {
                high = self.binary(Add, high, dividend);
            }
            let floor = self.binary(ShiftRightSigned, high, Constant(shift));
            self.binary(Subtract, floor, sign)
        };
        if operator == Divide {
            return quotient;
        }
        let multiple = self.binary(Multiply, quotient, Constant(divisor));
        self.binary(Subtract, dividend, multiple)
    }
}

/// The smallest shift with a factor that is close enough to `2 ^ (bits + shift) / divisor`.
fn reciprocal(divisor: i64, bits: i64, log: i64) -> (u128, i64) {
    let factor = |shift: i64| (1u128 << (bits + shift)).div_ceil(divisor as u128);
    let is_exact =
        |&shift: &i64| factor(shift) * divisor as u128 - (1 << (bits + shift)) <= 2 << shift;
    let shift = (0..log).find(is_exact).unwrap_or(log - 1);
    (factor(shift), shift)
}
