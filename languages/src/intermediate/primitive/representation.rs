//! What a program needs in order to see its values as OCaml's `Obj` and `Marshal` do.

use super::blocks::set_field;
use super::*;
use crate::base::BLOCK;

values! {
    /// Comes first in a program whose booleans are the integers 0 and 1, whose unit is 0, and whose
    /// pairs have the tag 0. `a` is ignored.
    pub static LIKE_OCAML: Primitive = Primitive::effect("like_ocaml", &[ANY], |cx, _| {
        cx.become_like_ocaml();
        Ok(Value::unit())
    });
    /// Tells the optimiser that the program may use a value at a type that it does not have.
    pub static CASTS: Primitive = Primitive::effect("casts", &[], |_, _| Ok(Value::unit()));
    /// `a`, as a value of another type. Unboxing draws no conclusion from the one about the other.
    pub static DISGUISE: Primitive =
        Primitive::query("disguise", &[ANY], ANY, |_, it| Ok(it[0].clone()));
    /// Like `%set_field`, but `a` may be a constant. The collector then looks at all constants.
    pub static SET_ANY_FIELD: Primitive =
        Primitive::effect("set_any_field", &[ANY, INT, ANY], set_field);

    /// The tag that the block `a` has now.
    static MUTABLE_TAG: Primitive =
        Primitive::query("mutable_tag", &[ANY], INT, |_, it| Ok(it[0].tag().into()));
    /// Gives the block `a` the tag `b`. Both tags must be those of blocks of values.
    static SET_TAG: Primitive = Primitive::effect("set_tag", &[ANY, INT], |_, it| {
        it[0].set_tag(it[1].number());
        Ok(Value::unit())
    });
    /// Leaves the block `a` its first `b` fields or floats, which must be fewer than it has.
    static TRUNCATE: Primitive = Primitive::effect("truncate_block", &[ANY, INT], |_, it| {
        it[0].truncate(it[1].number() as usize);
        Ok(Value::unit())
    });

    /// The position of the block `b` among those that `a` has recorded, or else their count. `a` is
    /// the record of the library's `internal/numbering.ml`.
    static NUMBER_BLOCK: Primitive = Primitive::effect("number_block", &[ANY, ANY], |_, it| {
        Ok(number_block(&it[0], &it[1]).into())
    })
    .yielding(INT);
}

const SLOTS: usize = 0;
const BLOCKS: usize = 1;
const COUNT: usize = 2;
const STAMP: usize = 3;
const FREE: i64 = -1;

fn number_block(numbering: &Value, block: &Value) -> i64 {
    let (blocks, count) = (numbering.field(BLOCKS), numbering.field(COUNT).number());
    if numbering.field(STAMP).number() == 0 {
        let size = numbering.field(SLOTS).size();
        numbering.set_field(SLOTS, Value::tagged(&BLOCK, 0, (0..size).map(|_| FREE.into())));
        numbering.set_field(STAMP, 1.into());
        for number in 0..count {
            enter(numbering, &blocks.field(number as usize), number);
        }
    }
    enter(numbering, block, count)
}

/// Finds the number of a block, or else gives it this one.
fn enter(numbering: &Value, block: &Value, number: i64) -> i64 {
    let (slots, blocks) = (numbering.field(SLOTS), numbering.field(BLOCKS));
    let identity = block.identity();
    let mut slot = ((identity ^ identity >> 32).wrapping_mul(0x9e37_79b9_7f4a_7c15) >> 32) as usize;
    loop {
        slot = (slot + 1) % slots.size() as usize;
        let found = slots.field(slot).number();
        if found == FREE {
            slots.set_field(slot, number.into());
            return number;
        } else if blocks.field(found as usize).is(block) {
            return found;
        }
    }
}
