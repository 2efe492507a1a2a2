//! System calls. Each yields its result, or the number of a Linux error negated.

use super::*;
use crate::base::Reason;
use std::io;

fn outcome(result: io::Result<i64>) -> Result<Value, Stop> {
    const INPUT_OUTPUT: i32 = 5;
    Ok(result
        .unwrap_or_else(|error| -i64::from(error.raw_os_error().unwrap_or(INPUT_OUTPUT)))
        .into())
}

fn range(operands: &[Value]) -> std::ops::Range<usize> {
    operands[2].number() as usize..(operands[2].number() + operands[3].number()) as usize
}

values! {
    static READ: Primitive = Primitive::effect("read", &[INT, STRING, INT, INT], |cx, it| {
        outcome(cx.system.read(it[0].number(), &mut it[1].bytes_mut()[range(it)]).map(|count| count as i64))
    })
    .yielding(INT);
    static WRITE: Primitive = Primitive::effect("write", &[INT, STRING, INT, INT], |cx, it| {
        match cx.system.write(it[0].number(), &it[1].bytes_mut()[range(it)]).and_then(|()| cx.system.flush()) {
            Err(error) if error.kind() == io::ErrorKind::BrokenPipe => Err(cx.stop(Reason::Output(error))),
            written => outcome(written.map(|()| it[3].number())),
        }
    })
    .yielding(INT);
    // The path ends in a zero byte.
    static OPEN: Primitive = Primitive::effect("open", &[STRING, INT, INT], |cx, it| {
        let path = it[0].bytes();
        outcome(cx.system.open(path.strip_suffix(&[0]).unwrap_or(&path), it[1].number(), it[2].number()))
    })
    .yielding(INT);
    static CLOSE: Primitive = Primitive::effect("close", &[INT], |cx, it| outcome(cx.system.close(it[0].number()).map(|()| 0))).yielding(INT);
    static SEEK: Primitive = Primitive::effect("seek", &[INT; 3], |cx, it| outcome(cx.system.seek(it[0].number(), it[1].number(), it[2].number()))).yielding(INT);
    static EXIT: Primitive = Primitive::effect("exit", &[INT], |cx, it| Err(cx.stop(Reason::Exit(it[0].number() as u8)))).yielding(ANY);

    static REMOVE: Primitive = Primitive::effect("remove", &[STRING], |cx, it| {
        let path = it[0].bytes();
        outcome(cx.system.remove(path.strip_suffix(&[0]).unwrap_or(&path)).map(|()| 0))
    })
    .yielding(INT);
    static CLOCK: Primitive = Primitive::query("milliseconds", &[ANY], INT, |cx, _| Ok(cx.system.milliseconds().into()));
    // A byte of a variable, zero at its end, and -1 just past the last variable.
    static ENVIRONMENT_BYTE: Primitive = Primitive::query("environment_byte", &[INT, INT], INT, |cx, it| {
        let entry = cx.system.environment().get(it[0].number() as usize);
        Ok(entry.map_or(-1, |entry| entry.get(it[1].number() as usize).map_or(0, |&byte| i64::from(byte))).into())
    });
    static ARGUMENT_COUNT: Primitive = Primitive::query("argument_count", &[ANY], INT, |cx, _| Ok((cx.system.arguments().len() as i64).into()));
    // A byte of an argument, and zero at its end.
    static ARGUMENT_BYTE: Primitive = Primitive::query("argument_byte", &[INT, INT], INT, |cx, it| {
        let byte = cx.system.arguments()[it[0].number() as usize].get(it[1].number() as usize);
        Ok(i64::from(byte.copied().unwrap_or(0)).into())
    });
}
