//! `int32`, `int64` and `nativeint`. Each counts as the `int64` of the same value, so arithmetic
//! takes any of them and yields an `int64`. `backends/src/lower/wide.rs` has the same for machines.

use super::*;
use crate::base::{FLOAT, INT32, INT64, NATIVEINT, WIDE_KINDS, wrap};

const WIDE: Sort = Sort::Like(&INT64);
const SHORT: Sort = Sort::Only(&INT32);
const LONG: Sort = Sort::Only(&INT64);
const REAL: Sort = Sort::Only(&FLOAT);

fn long(number: i64) -> Value {
    Value::wide(&INT64, number)
}

fn short(number: i64) -> Value {
    Value::wide(&INT32, wrap(number, 32))
}

fn native(cx: &Evaluator, number: i64) -> Value {
    Value::wide(&NATIVEINT, wrap(number, cx.integer_bits + 1))
}

fn joined(parts: &[Value]) -> i64 {
    parts.iter().fold(0, |bits, part| bits << 16 | part.number() & 0xffff)
}

macro_rules! binary {
    ($name:literal, $compute:expr) => {
        Primitive::pure($name, &[WIDE, WIDE], LONG, |it| {
            let compute: fn(i64, i64) -> Option<i64> = $compute;
            let result = compute(it[0].wide_number(), it[1].wide_number());
            result.map(long).ok_or_else(|| "division by zero".to_owned())
        })
    };
}

macro_rules! shift {
    ($name:literal, $compute:expr) => {
        Primitive::pure($name, &[WIDE, INT], LONG, |it| {
            let compute: fn(i64, i64) -> i64 = $compute;
            Ok(long(compute(it[0].wide_number(), it[1].number() & 63)))
        })
    };
}

values! {
    /// The `int32` that the last two of these four parts of 16 bits make.
    static MAKE_INT32: Primitive =
        Primitive::pure("int32", &[INT; 4], SHORT, |it| Ok(short(joined(it))));
    /// The `int64` with these four parts of 16 bits, the most significant first.
    static MAKE_INT64: Primitive =
        Primitive::pure("int64", &[INT; 4], LONG, |it| Ok(long(joined(it))));
    /// The `nativeint` with as many of these four parts of 16 bits as fit.
    static MAKE_NATIVEINT: Primitive =
        Primitive::query("nativeint", &[INT; 4], Sort::Only(&NATIVEINT), |cx, it| {
            Ok(native(cx, joined(it)))
        });
    /// The `int32` with the low bits of `a`.
    static AS_INT32: Primitive =
        Primitive::pure("wide_as_int32", &[WIDE], SHORT, |it| Ok(short(it[0].wide_number())));
    /// The `int64` that equals `a`.
    static AS_INT64: Primitive =
        Primitive::pure("wide_as_int64", &[WIDE], LONG, |it| Ok(long(it[0].wide_number())));
    /// The `nativeint` with the low bits of `a`.
    static AS_NATIVEINT: Primitive =
        Primitive::query("wide_as_nativeint", &[WIDE], Sort::Only(&NATIVEINT), |cx, it| {
            Ok(native(cx, it[0].wide_number()))
        });
    /// 0, 1 or 2, as `a` is an `int32`, an `int64` or a `nativeint`.
    static VARIETY: Primitive = Primitive::pure("wide_variety", &[ANY], INT, |it| {
        Ok((WIDE_KINDS.iter().position(|&kind| kind == it[0].kind()).unwrap_or(0) as i64).into())
    });

    /// `a + b`.
    static ADD: Primitive = binary!("wide_add", |a, b| Some(a.wrapping_add(b)));
    /// `a - b`.
    static SUBTRACT: Primitive = binary!("wide_subtract", |a, b| Some(a.wrapping_sub(b)));
    /// `a * b`.
    static MULTIPLY: Primitive = binary!("wide_multiply", |a, b| Some(a.wrapping_mul(b)));
    /// `a / b`, truncated. Both must fit in a word of the target, and `b` must be neither 0 nor -1.
    static QUOTIENT: Primitive = binary!("wide_quotient", i64::checked_div);
    /// `a mod b`, with the sign of `a`, for the operands that `%wide_quotient` takes.
    static REMAINDER: Primitive = binary!("wide_remainder", i64::checked_rem);
    /// The bits that are in both `a` and `b`.
    static AND: Primitive = binary!("wide_land", |a, b| Some(a & b));
    /// The bits that are in `a` or `b`.
    static OR: Primitive = binary!("wide_lor", |a, b| Some(a | b));
    /// The bits that are in just one of `a` and `b`.
    static XOR: Primitive = binary!("wide_lxor", |a, b| Some(a ^ b));
    /// `a` shifted left by `b` bits.
    static SHIFT_LEFT: Primitive = shift!("wide_lsl", |a, b| a << b);
    /// `a` shifted right by `b` bits, keeping its sign.
    static SHIFT_SIGNED: Primitive = shift!("wide_asr", |a, b| a >> b);
    /// The 64 bits of `a` shifted right by `b`, with zeros shifted in.
    static SHIFT_RIGHT: Primitive = shift!("wide_lsr", |a, b| (a as u64 >> b) as i64);
    /// `a = b`.
    static EQUAL: Primitive = Primitive::pure("wide_equal", &[WIDE, WIDE], BOOL, |it| {
        Ok((it[0].wide_number() == it[1].wide_number()).into())
    });
    /// `a < b`.
    static LESS: Primitive = Primitive::pure("wide_less", &[WIDE, WIDE], BOOL, |it| {
        Ok((it[0].wide_number() < it[1].wide_number()).into())
    });

    /// The `int64` that equals the integer `a`.
    static OF_INTEGER: Primitive =
        Primitive::pure("wide_of_int", &[INT], LONG, |it| Ok(long(it[0].number())));
    /// The integer with the low bits of `a`.
    static TO_INTEGER: Primitive =
        Primitive::pure("wide_to_int", &[WIDE], INT, |it| Ok(it[0].wide_number().into()));
    /// `a` rounded towards zero. That must fit in a word of the target.
    static OF_FLOAT: Primitive =
        Primitive::pure("wide_of_float", &[REAL], LONG, |it| Ok(long(it[0].float() as i64)));
    /// The float nearest to `a`, which must fit in a word of the target.
    static TO_FLOAT: Primitive = Primitive::pure("wide_to_float", &[WIDE], REAL, |it| {
        Ok((it[0].wide_number() as f64).into())
    });
    /// The `int64` with the bits of the float `a`.
    static OF_BITS: Primitive = Primitive::pure("wide_of_bits", &[REAL], LONG, |it| {
        Ok(long(it[0].float().to_bits() as i64))
    });
    /// The float with the bits of `a`.
    static TO_BITS: Primitive = Primitive::pure("wide_to_bits", &[WIDE], REAL, |it| {
        Ok(f64::from_bits(it[0].wide_number() as u64).into())
    });
}
