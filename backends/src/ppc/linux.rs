//! As much of Linux as the simulator needs: the start of a process, and nanoc's system calls.

use super::memory::{BadAddress, Memory};
use super::simulator::Halt;
use nanoc_languages::base::{System, SystemCall};
use std::io;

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

const EXIT: u64 = 1;
const READ: u64 = 3;
const WRITE: u64 = 4;
const OPEN: u64 = 5;
const CLOSE: u64 = 6;
const UNLINK: u64 = 10;
const LSEEK: u64 = 19;
const READLINK: u64 = 85;
const MMAP: u64 = 90;
const MUNMAP: u64 = 91;
const STAT: u64 = 106;
const SYSINFO: u64 = 116;
const LLSEEK: u64 = 140;
const MREMAP: u64 = 163;
const UGETRLIMIT: u64 = 190;
const STAT64: u64 = 195;
const CLOCK_GETTIME: u64 = 246;
const GETRANDOM: u64 = 359;

const ENOENT: i32 = 2;
const EIO: i32 = 5;
const ENOMEM: i32 = 12;
const EFAULT: i32 = 14;
const ENOSYS: i32 = 38;
const EOVERFLOW: i32 = 75;

/// On x86-64, whose flags a [`System`] takes, this bit is `O_DIRECTORY`.
const O_LARGEFILE: i64 = 0o200_000;

const PROCESSOR_CLOCK: u64 = 2;

pub struct Call {
    pub number: u64,
    pub arguments: [u64; 5],
    /// Until then the program is asking how much memory there is. It learns that from its limits
    /// alone, because the host's files would not allow for the memory that the simulator takes.
    pub has_started: bool,
}

/// A call that the [`System`] has no method of its own for.
struct Forwarded<'a, const WIDE: bool> {
    memory: &'a mut Memory<WIDE>,
    call: Call,
}

impl<const WIDE: bool> SystemCall for Forwarded<'_, WIDE> {
    fn machine(&self) -> &'static str {
        if WIDE { "ppc64le" } else { "ppc" }
    }

    fn number(&self) -> i64 {
        i64::from(self.call.number as i32)
    }

    fn argument(&self, index: usize) -> i64 {
        let word = self.call.arguments[index];
        if WIDE { word as i64 } else { i64::from(word as i32) }
    }

    fn load(&self, address: i64, bytes: &mut [u8]) -> io::Result<()> {
        let address = if WIDE { address as u64 } else { u64::from(address as u32) };
        for (byte, loaded) in bytes.iter_mut().zip(self.memory.bytes(address)) {
            *byte = loaded.map_err(|_| io::Error::from_raw_os_error(EFAULT))?;
        }
        Ok(())
    }

    fn store(&mut self, address: i64, bytes: &[u8]) -> io::Result<()> {
        let address = if WIDE { address as u64 } else { u64::from(address as u32) };
        self.memory.store_bytes(address, bytes).map_err(|_| io::Error::from_raw_os_error(EFAULT))
    }
}

fn refusal(number: i32) -> io::Result<u64> {
    Err(io::Error::from_raw_os_error(number))
}

/// The result, or the number of an error.
#[inline(never)]
pub fn system_call<const WIDE: bool>(
    memory: &mut Memory<WIDE>,
    system: &mut dyn System,
    call: Call,
) -> Result<Result<u64, u64>, Halt> {
    // What a shell reports for a process that a closed pipe has ended.
    const BROKEN_PIPE: u8 = 128 + 13;
    let [first, second, third, fourth, fifth] =
        call.arguments.map(|it| if WIDE { it } else { u64::from(it as u32) });
    let signed = |word: u64| if WIDE { word as i64 } else { i64::from(word as i32) };
    let (descriptor, path) = (signed(first), || {
        memory.bytes(first).map_while(|it| it.ok().filter(|&it| it != 0)).collect::<Vec<_>>()
    });
    let result = match call.number {
        EXIT => return Err(Halt::Exit(first as u8)),
        READ => {
            let mut buffer = vec![0; third as usize];
            let read = system.read(descriptor, &mut buffer);
            memory.store_bytes(second, &buffer[..*read.as_ref().unwrap_or(&0)])?;
            read.map(|count| count as u64)
        }
        WRITE => {
            let bytes: Vec<u8> =
                memory.bytes(second).take(third as usize).collect::<Result<_, _>>()?;
            match system.write_some(descriptor, &bytes) {
                Err(error) if error.kind() == io::ErrorKind::BrokenPipe => {
                    return Err(Halt::Exit(BROKEN_PIPE));
                }
                written => written.map(|count| count as u64),
            }
        }
        OPEN if !call.has_started => refusal(ENOENT),
        OPEN => {
            let flags = signed(second) & !O_LARGEFILE;
            system.open(&path(), flags, signed(third)).map(|opened| opened as u64)
        }
        CLOSE => system.close(descriptor).map(|()| 0),
        UNLINK => system.remove(&path()).map(|()| 0),
        LSEEK => match system.seek(descriptor, signed(second), signed(third)) {
            Ok(position) if signed(position as u64) != position => refusal(EOVERFLOW),
            moved => moved.map(|position| position as u64),
        },
        LLSEEK => {
            let moved = system.seek(descriptor, (second << 32 | third) as i64, signed(fifth));
            if let Ok(position) = moved {
                memory.store::<8>(fourth, position as u64)?;
            }
            moved.map(|_| 0)
        }
        number if number == if WIDE { STAT } else { STAT64 } => {
            let mode = system.file_mode(&path());
            if let Ok(mode) = mode {
                memory.store::<4>(second + if WIDE { 24 } else { 16 }, mode.into())?;
            }
            mode.map(|_| 0)
        }
        // The executable is in no file.
        READLINK if path() == b"/proc/self/exe" => refusal(ENOENT),
        MMAP if first != 0 => Ok(first),
        MMAP => memory.map(second).map_or_else(|| refusal(ENOMEM), Ok),
        MUNMAP => {
            memory.unmap(first, second);
            Ok(0)
        }
        // The run-time system does without moving pages.
        MREMAP => refusal(ENOMEM),
        UGETRLIMIT => {
            let limit = if WIDE { memory.limit } else { memory.limit.min(u32::MAX.into()) };
            memory.store_word(second, limit)?;
            memory.store_word(second + Memory::<WIDE>::WORD, limit)?;
            Ok(0)
        }
        SYSINFO => refusal(ENOSYS),
        CLOCK_GETTIME if first == PROCESSOR_CLOCK => {
            let time = system.milliseconds() as u64;
            memory.store_word(second, time / 1000)?;
            memory.store_word(second + Memory::<WIDE>::WORD, time % 1000 * 1_000_000)?;
            Ok(0)
        }
        GETRANDOM => {
            let mut buffer = vec![0; second as usize];
            system.fill_random(&mut buffer);
            memory.store_bytes(first, &buffer)?;
            Ok(second)
        }
        _ => system.call(&mut Forwarded { memory, call }).map(|result| result as u64),
    };
    Ok(result.map_err(|error| error.raw_os_error().unwrap_or(EIO) as u64))
}
