//! As much of Linux as the simulator needs: the start of a process, and nanoc's system calls.

use super::memory::{BadAddress, Memory};
use super::simulator::Halt;
use nanoc_languages::base::System;

pub const FIRST_STACK: u64 = 0x3000_0000;

/// Lays out the count and the addresses of the arguments and the environment, with their text after.
pub fn pass_arguments<const WIDE: bool>(
    memory: &mut Memory<WIDE>,
    system: &dyn System,
) -> Result<(), BadAddress> {
    let (arguments, environment, word) =
        (system.arguments(), system.environment(), Memory::<WIDE>::WORD);
    memory.map_at(FIRST_STACK - 0x1_0000, 0x40_0000);
    memory.store_word(FIRST_STACK, arguments.len() as u64)?;
    let mut text = FIRST_STACK + word * (arguments.len() + environment.len() + 3) as u64;
    for (index, argument) in
        (1..).zip(arguments).chain((arguments.len() as u64 + 2..).zip(environment))
    {
        memory.store_word(FIRST_STACK + word * index, text)?;
        memory.store_bytes(text, argument)?;
        text += argument.len() as u64 + 1;
    }
    Ok(())
}

/// The result, or the number of an error.
#[inline(never)]
pub fn system_call<const WIDE: bool>(
    memory: &mut Memory<WIDE>,
    system: &mut dyn System,
    number: u64,
    arguments: [u64; 3],
) -> Result<Result<u64, u64>, Halt> {
    const EIO: i32 = 5;
    const ENOMEM: i32 = 12;
    // What a shell reports for a process that a closed pipe has ended.
    const BROKEN_PIPE: u8 = 128 + 13;
    let [first, second, third] = arguments.map(|it| if WIDE { it } else { u64::from(it as u32) });
    let signed = |word: u64| if WIDE { word as i64 } else { i64::from(word as i32) };
    let (descriptor, path) = (signed(first), || {
        memory.bytes(first).map_while(|it| it.ok().filter(|&it| it != 0)).collect::<Vec<_>>()
    });
    let result = match number {
        1 => return Err(Halt::Exit(first as u8)),
        3 => {
            let mut buffer = vec![0; third as usize];
            let read = system.read(descriptor, &mut buffer);
            memory.store_bytes(second, &buffer[..*read.as_ref().unwrap_or(&0)])?;
            read.map(|count| count as u64)
        }
        4 => {
            let bytes: Vec<u8> =
                memory.bytes(second).take(third as usize).collect::<Result<_, _>>()?;
            match system.write(descriptor, &bytes).and_then(|()| system.flush()) {
                Err(error) if error.kind() == std::io::ErrorKind::BrokenPipe => {
                    return Err(Halt::Exit(BROKEN_PIPE));
                }
                written => written.map(|()| third),
            }
        }
        5 => system.open(&path(), signed(second), signed(third)).map(|opened| opened as u64),
        6 => system.close(descriptor).map(|()| 0),
        10 => system.remove(&path()).map(|()| 0),
        19 => system.seek(descriptor, signed(second), signed(third)).map(|at| at as u64),
        90 if first != 0 => Ok(first),
        90 => memory.map(second).ok_or(std::io::Error::from_raw_os_error(ENOMEM)),
        91 => {
            memory.unmap(first, second);
            Ok(0)
        }
        // The run-time system does without moving pages.
        163 => Err(std::io::Error::from_raw_os_error(ENOMEM)),
        246 => {
            let time = system.milliseconds() as u64;
            memory.store_word(second, time / 1000)?;
            memory.store_word(second + Memory::<WIDE>::WORD, time % 1000 * 1_000_000)?;
            Ok(0)
        }
        _ => return Err(Halt::Crash(format!("unknown system call {number}"))),
    };
    Ok(result.map_err(|error| error.raw_os_error().unwrap_or(EIO) as u64))
}
