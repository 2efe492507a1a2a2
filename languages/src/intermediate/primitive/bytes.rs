//! Strings as mutable bytes. Indices are not checked.

use super::*;

values! {
    static ALLOCATE: Primitive = Primitive::query("allocate_bytes", &[INT], STRING, |_, it| Ok(Value::text(vec![0; it[0].number() as usize])));
    static IS_BIG_ENDIAN: Primitive = Primitive::query("is_big_endian", &[ANY], BOOL, |_, _| Ok(false.into()));
    static LENGTH: Primitive = Primitive::query("length", &[STRING], INT, |_, it| Ok((it[0].bytes_mut().len() as i64).into()));
    static BYTE: Primitive = Primitive::query("byte", &[STRING, INT], INT, |_, it| Ok(i64::from(it[0].bytes_mut()[it[1].number() as usize]).into()));
    static SET_BYTE: Primitive = Primitive::effect("set_byte", &[STRING, INT, INT], |_, it| {
        it[0].bytes_mut()[it[1].number() as usize] = it[2].number() as u8;
        Ok(Value::unit())
    });
    static BLIT: Primitive = Primitive::effect("blit_bytes", &[STRING, INT, STRING, INT, INT], |_, it| {
        let [from, to, count] = [1, 3, 4].map(|index| it[index].number() as usize);
        let moved = it[0].bytes_mut()[from..][..count].to_vec();
        it[2].bytes_mut()[to..][..count].copy_from_slice(&moved);
        Ok(Value::unit())
    });
    static SAME: Primitive = Primitive::query("same_bytes", &[STRING, STRING], BOOL, |_, it| {
        Ok((it[0].is(&it[1]) || *it[0].bytes_mut() == *it[1].bytes_mut()).into())
    });
    static COMPARE: Primitive = Primitive::query("compare_bytes", &[STRING, STRING], INT, |_, it| {
        Ok(if it[0].is(&it[1]) { 0 } else { it[0].bytes_mut().cmp(&it[1].bytes_mut()) as i64 }.into())
    });
}
