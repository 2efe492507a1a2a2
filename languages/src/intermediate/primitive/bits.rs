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
    static QUOTIENT: Primitive = binary!("quotient", i64::checked_div);
    static REMAINDER: Primitive = binary!("remainder", i64::checked_rem);
    static AND: Primitive = binary!("land", |a, b| Some(a & b));
    static OR: Primitive = binary!("lor", |a, b| Some(a | b));
    static XOR: Primitive = binary!("lxor", |a, b| Some(a ^ b));
    static SHIFT_LEFT: Primitive = binary!("lsl", |a, b| Some(a << (b & 63)));
    static SHIFT_SIGNED: Primitive = binary!("asr", |a, b| Some(a >> (b & 63)));
    static SHIFT_RIGHT: Primitive = Primitive::query("lsr", &[INT, INT], INT, |cx, it| {
        let unsigned = it[0].number() as u64 & u64::MAX >> (64 - cx.integer_bits);
        Ok(cx.integer((unsigned >> (it[1].number() & 63)) as i64))
    });
    static COMPARE: Primitive = binary!("int_compare", |a, b| Some(a.cmp(&b) as i64));
    static BELOW: Primitive = Primitive::pure("below", &[INT, INT], BOOL, |it| Ok(((it[0].number() as u64) < it[1].number() as u64).into()));
}
