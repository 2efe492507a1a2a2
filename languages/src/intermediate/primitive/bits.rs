//! Integer operations that never fail. The divisor of the first two must not be zero.

use super::*;

macro_rules! binary {
    ($name:literal, $compute:expr) => {
        Primitive::pure($name, &[INT, INT], INT, |it| {
            let compute: fn(i64, i64) -> Option<i64> = $compute;
            compute(it[0].number(), it[1].number())
                .map(Value::from)
                .ok_or_else(|| "division by zero".to_owned())
        })
    };
}

values! {
    /// `a / b`, truncated. `b` must not be zero.
    static QUOTIENT: Primitive = binary!("quotient", i64::checked_div);
    /// `a mod b`, with the sign of `a`. `b` must not be zero.
    static REMAINDER: Primitive = binary!("remainder", i64::checked_rem);
    /// The bits that are in both `a` and `b`.
    static AND: Primitive = binary!("land", |a, b| Some(a & b));
    /// The bits that are in `a` or `b`.
    static OR: Primitive = binary!("lor", |a, b| Some(a | b));
    /// The bits that are in just one of `a` and `b`.
    static XOR: Primitive = binary!("lxor", |a, b| Some(a ^ b));
    /// `a` shifted left by `b` bits.
    static SHIFT_LEFT: Primitive = binary!("lsl", |a, b| Some(a << (b & 63)));
    /// `a` shifted right by `b` bits, keeping its sign.
    static SHIFT_SIGNED: Primitive = binary!("asr", |a, b| Some(a >> (b & 63)));
    /// `a` shifted right by `b` bits, with zeros shifted in at the target's width.
    static SHIFT_RIGHT: Primitive = Primitive::query("lsr", &[INT, INT], INT, |cx, it| {
        let unsigned = it[0].number() as u64 & u64::MAX >> (64 - cx.integer_bits);
        Ok(cx.integer((unsigned >> (it[1].number() & 63)) as i64))
    });
    /// -1, 0 or 1, as `a` is less than, equal to or greater than `b`.
    static COMPARE: Primitive = binary!("int_compare", |a, b| Some(a.cmp(&b) as i64));
    /// `a < b`, with both taken as unsigned.
    static BELOW: Primitive = Primitive::pure("below", &[INT, INT], BOOL, |it| {
        Ok(((it[0].number() as u64) < it[1].number() as u64).into())
    });
}
