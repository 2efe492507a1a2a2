//! IEEE doubles, and flat arrays of them. Indices are not checked.

use super::*;
use crate::base::{FLOAT, FLOATS, Meaning};

const REAL: Sort = Sort::Only(&FLOAT);
const ARRAY: Sort = Sort::Only(&FLOATS);

macro_rules! on_floats {
    ($name:literal, $result:ident, |$($operand:ident),*| $value:expr) => {
        Primitive::pure($name, &[$({ stringify!($operand); REAL }),*], $result, |it| {
            let [$($operand),*] = std::array::from_fn(|index| it[index].float());
            Ok($value.into())
        })
    };
}

values! {
    /// The float that the constant `a` spells in decimal.
    static LITERAL: Primitive = Primitive::new("float", &[STRING], REAL, Meaning::Float);
    /// `a +. b`.
    static ADD: Primitive = on_floats!("float_add", REAL, |a, b| a + b);
    /// `a -. b`.
    static SUBTRACT: Primitive = on_floats!("float_subtract", REAL, |a, b| a - b);
    /// `a *. b`.
    static MULTIPLY: Primitive = on_floats!("float_multiply", REAL, |a, b| a * b);
    /// `a /. b`.
    static DIVIDE: Primitive = on_floats!("float_divide", REAL, |a, b| a / b);
    /// `a *. b +. c`, rounded once.
    static MULTIPLY_ADD: Primitive =
        on_floats!("float_multiply_add", REAL, |a, b, c| a.mul_add(b, c));
    /// `-. a`.
    static NEGATE: Primitive = on_floats!("float_negate", REAL, |a| -a);
    /// `a` without its sign.
    static ABSOLUTE: Primitive = on_floats!("float_absolute", REAL, |a| a.abs());
    /// The square root of `a`. Only for 64-bit targets.
    static SQUARE_ROOT: Primitive = on_floats!("float_square_root", REAL, |a| a.sqrt());
    /// `a = b`, which is false for a NaN.
    static EQUAL: Primitive = on_floats!("float_equal", BOOL, |a, b| a == b);
    /// `a <> b`, which is true for a NaN.
    static NOT_EQUAL: Primitive = on_floats!("float_not_equal", BOOL, |a, b| a != b);
    /// `a < b`, which is false for a NaN.
    static LESS: Primitive = on_floats!("float_less", BOOL, |a, b| a < b);
    /// `a <= b`, which is false for a NaN.
    static LESS_EQUAL: Primitive = on_floats!("float_less_equal", BOOL, |a, b| a <= b);
    /// `a > b`, which is false for a NaN.
    static GREATER: Primitive = on_floats!("float_greater", BOOL, |a, b| a > b);
    /// `a >= b`, which is false for a NaN.
    static GREATER_EQUAL: Primitive = on_floats!("float_greater_equal", BOOL, |a, b| a >= b);
    /// `a` rounded towards zero.
    static TRUNCATE: Primitive = on_floats!("float_truncate", INT, |a| a as i64);
    /// The float nearest to `a`.
    static FROM_INTEGER: Primitive =
        Primitive::pure("float_of_int", &[INT], REAL, |it| Ok((it[0].number() as f64).into()));

    /// Part `b` of the four parts of 16 bits of `a`, the most significant first.
    static PART: Primitive = Primitive::pure("float_part", &[REAL, INT], INT, |it| {
        Ok(i64::from((it[0].float().to_bits() >> (48 - 16 * (it[1].number() & 3))) as u16).into())
    });
    /// The float with these four parts of 16 bits, the most significant first.
    static FROM_PARTS: Primitive = Primitive::pure("float_of_parts", &[INT; 4], REAL, |it| {
        Ok(f64::from_bits(
            it.iter().fold(0, |bits, part| bits << 16 | u64::from(part.number() as u16)),
        )
        .into())
    });

    /// A new array of `a` floats, which are to be set before they are read.
    static ALLOCATE: Primitive = Primitive::query("allocate_floats", &[INT], ARRAY, |_, it| {
        Ok(Value::tagged(&FLOATS, 0, (0..it[0].number()).map(|_| 0.0.into())))
    });
    /// The length of `a`, which must be an array of floats.
    static LENGTH: Primitive =
        Primitive::query("floats_length", &[ANY], INT, |_, it| Ok(it[0].size().into()));
    /// Whether `a` is an index of `b`, which must be an array of floats.
    static WITHIN: Primitive = Primitive::pure("floats_within", &[INT, ANY], BOOL, |it| {
        Ok((0..it[1].size()).contains(&it[0].number()).into())
    });
    /// Element `b` of `a`. The index is not checked.
    static GET: Primitive = Primitive::query("floats_get", &[ARRAY, INT], REAL, |_, it| {
        Ok(it[0].field(it[1].number() as usize))
    });
    /// Puts `c` in element `b` of `a`. The index is not checked.
    static SET: Primitive = Primitive::effect("floats_set", &[ARRAY, INT, REAL], |_, it| {
        it[0].set_field(it[1].number() as usize, it[2].clone());
        Ok(Value::unit())
    });
}
