//! Blocks with numbered tags. These primitives trust their caller, which a type checker vouches
//! for: they check neither that an operand is a block nor that an index is within it.

use super::*;
use crate::base::{BLOCK, FLOAT, FLOATS, FUNCTION, Meaning};

const MADE: Sort = Sort::Only(&BLOCK);

values! {
    static MAKE: Primitive = Primitive::new("block", &[INT], MADE, Meaning::Block { mutable: false });
    static MAKE_MUTABLE: Primitive = Primitive::new("mutable_block", &[INT], MADE, Meaning::Block { mutable: true });
    static ALLOCATE: Primitive = Primitive::query("allocate", &[INT, INT], MADE, |_, it| {
        Ok(Value::tagged(&BLOCK, it[0].number(), (0..it[1].number()).map(Value::from)))
    });
    static FIELD: Primitive = Primitive::new("field", &[ANY, INT], ANY, Meaning::Field);
    static MUTABLE_FIELD: Primitive =
        Primitive::query("mutable_field", &[ANY, INT], ANY, |_, it| Ok(it[0].field(it[1].number() as usize)));
    static SET_FIELD: Primitive = Primitive::effect("set_field", &[ANY, INT, ANY], |_, it| {
        it[0].set_field(it[1].number() as usize, it[2].clone());
        Ok(Value::unit())
    });
    static TAG: Primitive = Primitive::pure("tag", &[ANY], INT, |it| Ok(it[0].tag().into()));
    static SIZE: Primitive = Primitive::pure("size", &[ANY], INT, |it| Ok(it[0].size().into()));
    static SAME: Primitive = Primitive::pure("same", &[ANY, ANY], BOOL, |it| Ok(it[0].is(&it[1]).into()));

    // It counts as an effect, so its operand is always made, and nothing is known of its result.
    static OPAQUE: Primitive = Primitive::effect("opaque", &[ANY], |_, it| Ok(it[0].clone())).yielding(ANY);

    static WITHIN: Primitive = Primitive::pure("within", &[INT, ANY], BOOL, |it| Ok((0..it[1].size()).contains(&it[0].number()).into()));

    /// Reads one of the numbered variables of the whole program.
    pub static GLOBAL: Primitive = Primitive::query("global", &[INT], ANY, |cx, it| Ok(cx.globals.get(&it[0].number()).cloned().unwrap_or(0.into())));
    /// Writes one.
    pub static SET_GLOBAL: Primitive = Primitive::effect("set_global", &[INT, ANY], |cx, it| {
        cx.globals.insert(it[0].number(), it[1].clone());
        Ok(Value::unit())
    });

    // What generic code can find out about a value. The rank orders the immediate values of one type.
    static IS_IMMEDIATE: Primitive = Primitive::pure("is_immediate", &[ANY], BOOL, |it| Ok((!it[0].kind().is_block()).into()));
    static RANK: Primitive = Primitive::query("rank", &[ANY], INT, |_, it| Ok(it[0].number().into()));
    static HOLDS_FLOAT: Primitive = Primitive::pure("holds_float", &[ANY], BOOL, |it| Ok((*it[0].kind() == FLOAT).into()));
    static HOLDS_FLOATS: Primitive = Primitive::pure("holds_floats", &[ANY], BOOL, |it| Ok((*it[0].kind() == FLOATS).into()));
    static HOLDS_BYTES: Primitive = Primitive::query("holds_bytes", &[ANY], BOOL, |_, it| Ok((*it[0].kind() == TEXT).into()));
    static HOLDS_CODE: Primitive = Primitive::query("holds_code", &[ANY], BOOL, |_, it| Ok((*it[0].kind() == FUNCTION).into()));

    /// Names the function that gets an uncaught exception. It must end the program.
    pub static ON_UNCAUGHT: Primitive = Primitive::effect("on_uncaught", &[Sort::Only(&FUNCTION)], |cx, it| {
        cx.last_resort = Some(it[0].clone());
        Ok(Value::unit())
    });

    // Its operand is a constant block.
    static ON_OVERFLOW: Primitive = Primitive::effect("on_overflow", &[ANY], |cx, it| {
        cx.overflow = Some(it[0].clone());
        Ok(Value::unit())
    });
}
