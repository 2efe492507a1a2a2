//! Blocks with numbered tags. These primitives trust their caller, which a type checker vouches
//! for: they check neither that an operand is a block nor that an index is within it.

use super::*;
use crate::base::{BLOCK, FLOAT, FLOATS, FUNCTION, Meaning, Stop};

const MADE: Sort = Sort::Only(&BLOCK);

pub(super) fn set_field(cx: &mut Evaluator, operands: &[Value]) -> Result<Value, Stop> {
    operands[0].set_field(cx.index_in(&operands[0], &operands[1])?, operands[2].clone());
    Ok(Value::unit())
}

values! {
    /// A block with the tag `a`, whose fields are any further operands and never change.
    static MAKE: Primitive =
        Primitive::new("block", &[INT], MADE, Meaning::Block { mutable: false });
    /// A new block with the tag `a`, whose fields are any further operands and can change.
    static MAKE_MUTABLE: Primitive =
        Primitive::new("mutable_block", &[INT], MADE, Meaning::Block { mutable: true });
    /// A new block with the tag `a` and `b` fields, which are to be set before they are read.
    static ALLOCATE: Primitive = Primitive::query("allocate", &[INT, INT], MADE, |_, it| {
        Ok(Value::tagged(&BLOCK, it[0].number(), (0..it[1].number()).map(Value::from)))
    });
    /// Field `b` of the block `a`, if it never changes. Neither is checked.
    static FIELD: Primitive = Primitive::new("field", &[ANY, INT], ANY, Meaning::Field);
    /// What field `b` of the block `a` holds now. Neither is checked.
    static MUTABLE_FIELD: Primitive =
        Primitive::query("mutable_field", &[ANY, INT], ANY, |cx, it| {
            Ok(it[0].field(cx.index_in(&it[0], &it[1])?))
        });
    /// Puts `c` in field `b` of the block `a`. Neither `a` nor `b` is checked.
    static SET_FIELD: Primitive = Primitive::effect("set_field", &[ANY, INT, ANY], set_field);
    /// The tag of `a`, which must be a block.
    static TAG: Primitive = Primitive::pure("tag", &[ANY], INT, |it| Ok(it[0].tag().into()));
    /// The number of fields of `a`, which must be a block.
    static SIZE: Primitive = Primitive::pure("size", &[ANY], INT, |it| Ok(it[0].size().into()));
    /// Whether `a` and `b` are one block, or one value that needs none.
    static SAME: Primitive =
        Primitive::pure("same", &[ANY, ANY], BOOL, |it| Ok(it[0].is(&it[1]).into()));

    /// `a`, of which the optimiser then knows nothing. As an effect, it has `a` always made.
    static OPAQUE: Primitive =
        Primitive::effect("opaque", &[ANY], |_, it| Ok(it[0].clone())).yielding(ANY);

    /// Whether `a` is the index of a field of `b`, which must be a block.
    static WITHIN: Primitive = Primitive::pure("within", &[INT, ANY], BOOL, |it| {
        Ok((0..it[1].size()).contains(&it[0].number()).into())
    });

    /// Reads the variable of the whole program whose number is the constant `a`.
    pub static GLOBAL: Primitive = Primitive::query("global", &[INT], ANY, |cx, it| {
        Ok(cx.globals.get(&it[0].number()).cloned().unwrap_or(0.into()))
    });
    /// Puts `b` in the variable of the whole program whose number is the constant `a`.
    pub static SET_GLOBAL: Primitive = Primitive::effect("set_global", &[INT, ANY], |cx, it| {
        cx.globals.insert(it[0].number(), it[1].clone());
        Ok(Value::unit())
    });

    /// Whether `a` needs no block.
    static IS_IMMEDIATE: Primitive =
        Primitive::pure("is_immediate", &[ANY], BOOL, |it| Ok((!it[0].kind().is_block()).into()));
    /// A number that orders `a` among the values of its type that need no block.
    static RANK: Primitive =
        Primitive::query("rank", &[ANY], INT, |_, it| Ok(it[0].number().into()));
    /// Whether `a` is a float.
    static HOLDS_FLOAT: Primitive =
        Primitive::pure("holds_float", &[ANY], BOOL, |it| Ok((*it[0].kind() == FLOAT).into()));
    /// Whether `a`, which must be a block, is an array of floats.
    static HOLDS_FLOATS: Primitive =
        Primitive::pure("holds_floats", &[ANY], BOOL, |it| Ok((*it[0].kind() == FLOATS).into()));
    /// Whether `a`, which must be a block, is a string.
    static HOLDS_BYTES: Primitive =
        Primitive::query("holds_bytes", &[ANY], BOOL, |_, it| Ok((*it[0].kind() == TEXT).into()));
    /// Whether `a`, which must be a block, is a function.
    static HOLDS_CODE: Primitive = Primitive::query("holds_code", &[ANY], BOOL, |_, it| {
        Ok((*it[0].kind() == FUNCTION).into())
    });

    /// Names the function that gets an uncaught exception. It must end the program.
    pub static ON_UNCAUGHT: Primitive =
        Primitive::effect("on_uncaught", &[Sort::Only(&FUNCTION)], |cx, it| {
            cx.last_resort = Some(it[0].clone());
            Ok(Value::unit())
        });

    /// Names the exception that a stack overflow raises. It must be a constant block.
    static ON_OVERFLOW: Primitive = Primitive::effect("on_overflow", &[ANY], |cx, it| {
        cx.overflow = Some(it[0].clone());
        Ok(Value::unit())
    });
}
