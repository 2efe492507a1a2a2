//! Strings as mutable bytes. Indices are not checked.

use super::*;

values! {
    /// A new string of `a` bytes, which are to be set before they are read.
    static ALLOCATE: Primitive = Primitive::query("allocate_bytes", &[INT], STRING, |_, it| {
        Ok(Value::text(vec![0; it[0].number() as usize]))
    });
    /// Whether the target puts the most significant byte first. `a` is ignored.
    static IS_BIG_ENDIAN: Primitive =
        Primitive::query("is_big_endian", &[ANY], BOOL, |_, _| Ok(false.into()));
    /// The number of bytes of `a`.
    static LENGTH: Primitive = Primitive::query("length", &[STRING], INT, |_, it| {
        Ok((it[0].bytes_mut().len() as i64).into())
    });
    /// Byte `b` of `a`. The index is not checked.
    static BYTE: Primitive = Primitive::query("byte", &[STRING, INT], INT, |_, it| {
        Ok(i64::from(it[0].bytes_mut()[it[1].number() as usize]).into())
    });
    /// Puts `c` in byte `b` of `a`. The index is not checked.
    static SET_BYTE: Primitive = Primitive::effect("set_byte", &[STRING, INT, INT], |_, it| {
        it[0].bytes_mut()[it[1].number() as usize] = it[2].number() as u8;
        Ok(Value::unit())
    });
    /// Copies `e` bytes from `a` at `b` to `c` at `d`. The ranges may overlap, and are not checked.
    static BLIT: Primitive =
        Primitive::effect("blit_bytes", &[STRING, INT, STRING, INT, INT], |_, it| {
            let [from, to, count] = [1, 3, 4].map(|index| it[index].number() as usize);
            let moved = it[0].bytes_mut()[from..][..count].to_vec();
            it[2].bytes_mut()[to..][..count].copy_from_slice(&moved);
            Ok(Value::unit())
        });
    /// Whether `a` and `b` have the same bytes.
    static SAME: Primitive = Primitive::query("same_bytes", &[STRING, STRING], BOOL, |_, it| {
        Ok((it[0].is(&it[1]) || *it[0].bytes_mut() == *it[1].bytes_mut()).into())
    });
    /// -1, 0 or 1, as `a` comes before, with or after `b` in the order of their bytes.
    static COMPARE: Primitive =
        Primitive::query("compare_bytes", &[STRING, STRING], INT, |_, it| {
            Ok(if it[0].is(&it[1]) { 0 } else { it[0].bytes_mut().cmp(&it[1].bytes_mut()) as i64 }
                .into())
        });
}
