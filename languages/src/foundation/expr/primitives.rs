//! Arithmetic and comparison. `runtime/src/primitives.low` has the same for machines.

use crate::base::{BOOLEAN, INTEGER, Primitive, Sort, Value, compare};
use crate::prelude::{nanoc_support, values};

const INT: Sort = Sort::Only(&INTEGER);
const BOOL: Sort = Sort::Only(&BOOLEAN);

macro_rules! arithmetic {
    ($name:literal, $method:ident) => {
        Primitive::pure($name, &[INT, INT], INT, |it| {
            Ok(it[0].number().$method(it[1].number()).into())
        })
    };
}

macro_rules! comparisons {
    ($($general:ident, $special:ident: $name:literal, $sign:literal, $test:ident;)*) => {values! {$(
        #[doc = concat!("`a ", $sign, " b`, by structure. Fails on a function or on two families.")]
        pub static $general: Primitive = Primitive::pure($name, &[Sort::Any; 2], BOOL, |it| {
            Ok(compare(&it[0], &it[1])?.$test().into())
        })
        .partial()
        .or_with(&[&INTEGER], &$special);
        #[doc = concat!("`a ", $sign, " b`.")]
        static $special: Primitive =
            Primitive::pure(concat!("int_", $name), &[INT, INT], BOOL, |it| {
                Ok(it[0].number().cmp(&it[1].number()).$test().into())
            });
    )*}};
}

values! {
    /// `a + b`.
    pub static ADD: Primitive = arithmetic!("add", wrapping_add);
    /// `a - b`.
    pub static SUBTRACT: Primitive = arithmetic!("subtract", wrapping_sub);
    /// `a * b`.
    pub static MULTIPLY: Primitive = arithmetic!("multiply", wrapping_mul);
    /// `a / b`, truncated. Fails if `b` is zero.
    pub static DIVIDE: Primitive =
        Primitive::pure("divide", &[INT, INT], INT, |it| division(it, i64::checked_div)).partial();
    /// `a mod b`, with the sign of `a`. Fails if `b` is zero.
    pub static MODULO: Primitive =
        Primitive::pure("modulo", &[INT, INT], INT, |it| division(it, i64::checked_rem)).partial();
    /// `-a`.
    pub static NEGATE: Primitive =
        Primitive::pure("negate", &[INT], INT, |it| Ok((-it[0].number()).into()));
}

comparisons! {
    EQUAL, INT_EQUAL: "equal", "=", is_eq;
    NOT_EQUAL, INT_NOT_EQUAL: "not_equal", "<>", is_ne;
    LESS, INT_LESS: "less", "<", is_lt;
    LESS_EQUAL, INT_LESS_EQUAL: "less_equal", "<=", is_le;
    GREATER, INT_GREATER: "greater", ">", is_gt;
    GREATER_EQUAL, INT_GREATER_EQUAL: "greater_equal", ">=", is_ge;
}

fn division(operands: &[Value], divide: fn(i64, i64) -> Option<i64>) -> Result<Value, String> {
    let result = divide(operands[0].number(), operands[1].number());
    result.map(Value::from).ok_or_else(|| "division by zero".to_owned())
}
