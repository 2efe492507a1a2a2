//! System calls. Each yields its result, or the number of a Linux error negated.

use super::*;
use crate::base::{Reason, SystemCall};
use std::io;

const NO_SUCH_FILE: i64 = 2;
const BAD_ADDRESS: i32 = 14;

/// What a shell reports for a process that a closed pipe has ended.
const BROKEN_PIPE: u8 = 128 + 13;

fn outcome(result: io::Result<i64>) -> Result<Value, Stop> {
    const INPUT_OUTPUT: i32 = 5;
    Ok(result
        .unwrap_or_else(|error| -i64::from(error.raw_os_error().unwrap_or(INPUT_OUTPUT)))
        .into())
}

fn range(operands: &[Value]) -> std::ops::Range<usize> {
    operands[2].number() as usize..(operands[2].number() + operands[3].number()) as usize
}

/// A path ends in a zero byte.
fn path(operand: &Value) -> Vec<u8> {
    let mut path = operand.bytes();
    path.pop_if(|last| *last == 0);
    path
}

fn seek_large(cx: &mut Evaluator, operands: &[Value]) -> Result<Value, Stop> {
    let mut bytes = operands[1].bytes_mut();
    let Some(position) = bytes.first_chunk_mut() else { fault("a position has eight bytes") };
    let offset = i64::from_be_bytes(*position);
    let moved = cx.system.seek(operands[0].number(), offset, operands[2].number());
    if let Ok(reached) = moved {
        *position = reached.to_be_bytes();
    }
    outcome(moved.map(|_| 0))
}

/// A `%system_call`. Evaluated programs have the calls of x86-64. The high half of an address tells
/// which bytes it points into.
struct Evaluated {
    number: i64,
    arguments: Vec<i64>,
    memory: Vec<Value>,
}

impl Evaluated {
    fn new(operands: &[Value]) -> Evaluated {
        let number = operands[0].number();
        let mut call = Evaluated { number, arguments: Vec::new(), memory: Vec::new() };
        for operand in &operands[1..] {
            let argument = call.bare(operand);
            call.arguments.push(argument);
        }
        call
    }

    fn bare(&mut self, operand: &Value) -> i64 {
        if *operand.kind() == TEXT {
            self.memory.push(operand.clone());
            return (self.memory.len() as i64) << 32;
        }
        if !operand.kind().is_block() {
            return operand.number();
        }
        let bytes = operand.field(0);
        if operand.field(1).number() == 0 {
            return bytes.bytes_mut().first_chunk().map_or(0, |it| i64::from_le_bytes(*it));
        }
        let base = self.bare(&bytes);
        for word in bytes.bytes_mut().as_chunks_mut().0.iter_mut().take_while(|it| **it != [0; 8]) {
            *word = base.wrapping_add(i64::from_le_bytes(*word)).to_le_bytes();
        }
        base
    }

    fn touch(&self, address: i64, count: usize, act: impl FnOnce(&mut [u8])) -> io::Result<()> {
        let (index, start) = (((address >> 32) - 1) as usize, address as u32 as usize);
        let mut bytes = self.memory.get(index).map(Value::bytes_mut);
        let place = bytes.as_mut().and_then(|it| it.get_mut(start..start + count));
        place.map(act).ok_or(io::Error::from_raw_os_error(BAD_ADDRESS))
    }
}

impl SystemCall for Evaluated {
    fn machine(&self) -> &'static str {
        "x86-64"
    }

    fn number(&self) -> i64 {
        self.number
    }

    fn argument(&self, index: usize) -> i64 {
        self.arguments[index]
    }

    fn load(&self, address: i64, bytes: &mut [u8]) -> io::Result<()> {
        self.touch(address, bytes.len(), |place| bytes.copy_from_slice(place))
    }

    fn store(&mut self, address: i64, bytes: &[u8]) -> io::Result<()> {
        self.touch(address, bytes.len(), |place| place.copy_from_slice(bytes))
    }
}

values! {
    /// Makes the machine's system call `a`. Yields its result or `-errno`. Of the other operands,
    /// an integer is passed as it is and a string by its address. A pair of a string and 0 passes
    /// the string's first word. With 1 it passes the address, and adds that to the string's first
    /// words, up to one that is zero.
    static SYSTEM_CALL: Primitive =
        Primitive::effect("system_call", &[INT, ANY, ANY, ANY, ANY, ANY], |cx, it| {
            outcome(cx.system.call(&mut Evaluated::new(it)))
        })
        .yielding(INT);
    /// Whether system calls have the numbers of PowerPC, and not those of x86-64. `a` is ignored.
    static IS_POWER_PC: Primitive =
        Primitive::query("is_power_pc", &[ANY], BOOL, |_, _| Ok(false.into()));
    /// Reads up to `d` bytes from descriptor `a` into `b` at `c`. Yields their number or `-errno`.
    static READ: Primitive = Primitive::effect("read", &[INT, STRING, INT, INT], |cx, it| {
        let read = cx.system.read(it[0].number(), &mut it[1].bytes_mut()[range(it)]);
        outcome(read.map(|count| count as i64))
    })
    .yielding(INT);
    /// Writes up to `d` bytes of `b` at `c` to descriptor `a`. Yields their number or `-errno`.
    static WRITE: Primitive =
        Primitive::effect("write", &[INT, STRING, INT, INT], |cx, it| {
            match cx.system.write_some(it[0].number(), &it[1].bytes_mut()[range(it)]) {
                Err(error) if error.kind() == io::ErrorKind::BrokenPipe => {
                    let is_standard = it[0].number() <= 2;
                    Err(cx.stop(match is_standard {
                        true => Reason::Output(error),
                        false => Reason::Exit(BROKEN_PIPE),
                    }))
                }
                written => outcome(written.map(|count| count as i64)),
            }
        })
        .yielding(INT);
    /// Opens the path `a` with the flags `b` and the mode `c`. Yields a descriptor or `-errno`.
    static OPEN: Primitive = Primitive::effect("open", &[STRING, INT, INT], |cx, it| {
        outcome(cx.system.open(&path(&it[0]), it[1].number(), it[2].number()))
    })
    .yielding(INT);
    /// Closes descriptor `a`. Yields zero or `-errno`.
    static CLOSE: Primitive = Primitive::effect("close", &[INT], |cx, it| {
        outcome(cx.system.close(it[0].number()).map(|()| 0))
    })
    .yielding(INT);
    /// `lseek(a, b, c)`. Yields the new position or `-errno`.
    static SEEK: Primitive = Primitive::effect("seek", &[INT; 3], |cx, it| {
        outcome(cx.system.seek(it[0].number(), it[1].number(), it[2].number()))
    })
    .yielding(INT);
    /// `lseek(a, b, c)`, where `b` is eight bytes, the most significant first, and is replaced by
    /// the new position. Yields zero or `-errno`.
    static SEEK_LARGE: Primitive =
        Primitive::effect("seek_large", &[INT, STRING, INT], seek_large).yielding(INT);
    /// Ends the program with the status `a`.
    static EXIT: Primitive = Primitive::effect("exit", &[INT], |cx, it| {
        Err(cx.stop(Reason::Exit(it[0].number() as u8)))
    })
    .yielding(ANY);

    /// Removes the file at the path `a`. Yields zero or `-errno`.
    static REMOVE: Primitive = Primitive::effect("remove", &[STRING], |cx, it| {
        outcome(cx.system.remove(&path(&it[0])).map(|()| 0))
    })
    .yielding(INT);
    /// The mode of the file at the path `a`, or `-errno`.
    static FILE_MODE: Primitive = Primitive::effect("file_mode", &[STRING], |cx, it| {
        outcome(cx.system.file_mode(&path(&it[0])).map(i64::from))
    })
    .yielding(INT);
    /// Puts the path of the running executable in `a`. Yields its length or `-errno`; an evaluated
    /// program has none.
    static EXECUTABLE_PATH: Primitive =
        Primitive::effect("executable_path", &[STRING], |_, _| Ok((-NO_SUCH_FILE).into()))
            .yielding(INT);
    /// Fills `a` with random bytes.
    static FILL_RANDOM: Primitive = Primitive::effect("fill_random", &[STRING], |cx, it| {
        cx.system.fill_random(&mut it[0].bytes_mut());
        Ok(Value::unit())
    });
    /// The processor time so far, in milliseconds. `a` is ignored.
    static CLOCK: Primitive =
        Primitive::query("milliseconds", &[ANY], INT, |cx, _| Ok(cx.system.milliseconds().into()));
    /// Byte `b` of environment variable `a`: zero at its end, and -1 just past the last variable.
    static ENVIRONMENT_BYTE: Primitive =
        Primitive::query("environment_byte", &[INT, INT], INT, |cx, it| {
            let entry = cx.system.environment().get(it[0].number() as usize);
            let byte = |entry: &Vec<u8>| entry.get(it[1].number() as usize).copied().unwrap_or(0);
            Ok(entry.map(byte).map_or(-1, i64::from).into())
        });
    /// The number of the program's arguments, with its name. `a` is ignored.
    static ARGUMENT_COUNT: Primitive = Primitive::query("argument_count", &[ANY], INT, |cx, _| {
        Ok((cx.system.arguments().len() as i64).into())
    });
    /// Byte `b` of argument `a`, and zero at its end.
    static ARGUMENT_BYTE: Primitive =
        Primitive::query("argument_byte", &[INT, INT], INT, |cx, it| {
            let byte = cx.system.arguments()[it[0].number() as usize].get(it[1].number() as usize);
            Ok(i64::from(byte.copied().unwrap_or(0)).into())
        });
}
