//! Runs a PowerPC executable where there is no qemu. It knows the instructions and system calls
//! that nanoc emits, and decodes them from the bytes with no help from the encoder.

use super::memory::{BadAddress, Memory};
use crate::Simulation;
use ::object::read::elf::ElfFile32;
use ::object::{BigEndian, Object, ObjectSegment};
use nanoc_languages::base::System;
use std::cmp::Ordering;

const FIRST_STACK: u32 = 0x3000_0000;
const SUMMARY_OVERFLOW: u32 = 1;

enum Halt {
    Exit(u8),
    Crash(String),
}

impl From<BadAddress> for Halt {
    #[cold]
    fn from(BadAddress(address): BadAddress) -> Halt {
        Halt::Crash(format!("bad address {address:#x}"))
    }
}

struct Processor {
    registers: [u32; 32],
    floats: [f64; 32],
    link: u32,
    count: u32,
    /// The first field of the condition register: less, greater, equal and summary overflow.
    condition: u32,
    memory: Memory,
}

pub fn simulate(executable: &[u8], system: &mut dyn System) -> Result<Simulation, String> {
    let file = ElfFile32::<BigEndian>::parse(executable).map_err(|error| error.to_string())?;
    let mut processor = Processor {
        registers: [0; 32],
        floats: [0.0; 32],
        link: 0,
        count: 0,
        condition: 0,
        memory: Memory::new(),
    };
    let (mut text, mut base) = (Vec::new(), 0);
    for segment in file.segments() {
        let (address, bytes) =
            (segment.address() as u32, segment.data().map_err(|error| error.to_string())?);
        processor.memory.map_at(address, segment.size() as u32);
        let mut placed = (address..).zip(bytes);
        placed
            .try_for_each(|(at, &byte)| processor.memory.store_byte(at, byte))
            .map_err(|_| "a segment is cut short")?;
        if (segment.address()..segment.address() + segment.size()).contains(&file.entry()) {
            (text, base) = (
                bytes.as_chunks().0.iter().map(|&word| u32::from_be_bytes(word)).collect(),
                address,
            );
        }
    }
    processor
        .pass_arguments(system.arguments(), system.environment())
        .map_err(|_| "the arguments are too long")?;
    let (mut here, mut instructions) = (file.entry() as u32, 0);
    loop {
        instructions += 1;
        let word = text.get(here.wrapping_sub(base) as usize / 4).copied().unwrap_or(0);
        match processor.execute(word, here, system) {
            Ok(next) => here = next,
            Err(Halt::Exit(status)) => return Ok(Simulation { status, instructions }),
            Err(Halt::Crash(why)) => return Err(format!("{why} at {here:#x}")),
        }
    }
}

impl Processor {
    fn compared(&mut self, ordering: Ordering) {
        self.condition = [8, 2, 4][(ordering as i32 + 1) as usize];
    }

    /// Returns the address of the next instruction.
    #[inline(always)]
    fn execute(&mut self, word: u32, here: u32, system: &mut dyn System) -> Result<u32, Halt> {
        let field = |shift: u32| (word >> shift & 31) as usize;
        let (t, a) = (field(21), field(16));
        let (source, left) = (self.registers[t], self.registers[a]);
        let (signed, unsigned, base) =
            (word as i16 as u32, word & 0xffff, if a == 0 { 0 } else { left });
        match word >> 26 {
            7 => self.registers[t] = left.wrapping_mul(signed),
            8 => self.registers[t] = signed.wrapping_sub(left),
            10 => self.compared(left.cmp(&unsigned)),
            11 => self.compared((left as i32).cmp(&(signed as i32))),
            14 => self.registers[t] = base.wrapping_add(signed),
            15 => self.registers[t] = base.wrapping_add(unsigned << 16),
            16 if (self.condition >> (3 - a % 4) & 1 == 1) == (t & 8 != 0) => {
                return Ok(here.wrapping_add(signed & !3));
            }
            16 => {}
            17 => self.system_call(system)?,
            18 => {
                return Ok(self.jump(
                    word,
                    here,
                    here.wrapping_add(((word << 6) as i32 >> 6) as u32),
                ));
            }
            19 if word >> 1 & 0x3ff == 16 => return Ok(self.jump(word, here, self.link)),
            19 if word >> 1 & 0x3ff == 528 => return Ok(self.jump(word, here, self.count)),
            19 if word >> 1 & 0x3ff == 449 => {
                let bit =
                    (self.condition >> (3 - a % 4) | self.condition >> (3 - field(11) % 4)) & 1;
                self.condition = self.condition & !(8 >> (t % 4)) | bit << (3 - t % 4);
            }
            21 => {
                self.registers[a] = source.rotate_left(field(11) as u32)
                    & u32::MAX >> field(6)
                    & u32::MAX << (31 - field(1))
            }
            24 => self.registers[a] = source | unsigned,
            26 => self.registers[a] = source ^ unsigned,
            28 => {
                self.registers[a] = source & unsigned;
                self.compared((source & unsigned).cmp(&0));
            }
            31 => self.extended(word, t, a, field(11))?,
            32 => self.registers[t] = self.memory.load(base.wrapping_add(signed))?,
            34 => self.registers[t] = self.memory.load_byte(base.wrapping_add(signed))?.into(),
            36 => self.memory.store(base.wrapping_add(signed), source)?,
            38 => self.memory.store_byte(base.wrapping_add(signed), source as u8)?,
            50 => {
                let [high, low] = [0, 4]
                    .map(|half| self.memory.load(base.wrapping_add(signed).wrapping_add(half)));
                self.floats[t] = f64::from_bits(u64::from(high?) << 32 | u64::from(low?));
            }
            54 => {
                let (address, bits) = (base.wrapping_add(signed), self.floats[t].to_bits());
                self.memory.store(address, (bits >> 32) as u32)?;
                self.memory.store(address.wrapping_add(4), bits as u32)?;
            }
            63 => {
                self.float(word, t, [a, field(11), field(6)].map(|number| self.floats[number]))?
            }
            _ => return Err(illegal(word)),
        }
        Ok(here + 4)
    }

    /// Lays out the count and the addresses of the arguments as Linux does, with their text after.
    fn pass_arguments(
        &mut self,
        arguments: &[Vec<u8>],
        environment: &[Vec<u8>],
    ) -> Result<(), BadAddress> {
        self.memory.map_at(FIRST_STACK - 0x1_0000, 0x40_0000);
        self.registers[1] = FIRST_STACK;
        self.memory.store(FIRST_STACK, arguments.len() as u32)?;
        let mut text = FIRST_STACK + 4 * ((arguments.len() + environment.len()) as u32 + 3);
        for (index, argument) in
            (1..).zip(arguments).chain((arguments.len() as u32 + 2..).zip(environment))
        {
            self.memory.store(FIRST_STACK + 4 * index, text)?;
            (text..).zip(argument).try_for_each(|(at, &byte)| self.memory.store_byte(at, byte))?;
            text += argument.len() as u32 + 1;
        }
        Ok(())
    }

    fn float(&mut self, word: u32, t: usize, [a, b, c]: [f64; 3]) -> Result<(), Halt> {
        // An invalid operation gives a NaN without a sign here, and one with a sign on some hosts.
        let checked = |result: f64| {
            if result.is_nan() && !a.is_nan() && !b.is_nan() { f64::NAN } else { result }
        };
        self.floats[t] = match (word >> 1 & 31, word >> 1 & 0x3ff) {
            (18, _) => checked(a / b),
            (20, _) => checked(a - b),
            (21, _) => checked(a + b),
            (25, _) => checked(a * c),
            (29, _) => checked(a.mul_add(c, b)),
            (_, 15) => f64::from_bits((if b.is_nan() { i32::MIN } else { b as i32 } as u32).into()),
            (_, 40) => -b,
            (_, 264) => b.abs(),
            (_, 0) => {
                self.condition = 1;
                a.partial_cmp(&b).into_iter().for_each(|ordering| self.compared(ordering));
                return Ok(());
            }
            _ => return Err(illegal(word)),
        };
        Ok(())
    }

    fn jump(&mut self, word: u32, here: u32, target: u32) -> u32 {
        if word & 1 == 1 {
            self.link = here + 4;
        }
        target & !3
    }

    #[inline(always)]
    fn extended(&mut self, word: u32, t: usize, a: usize, b: usize) -> Result<(), Halt> {
        let (source, left, right) = (self.registers[t], self.registers[a], self.registers[b]);
        match word >> 1 & 0x3ff {
            0 => self.compared((left as i32).cmp(&(right as i32))),
            24 => self.registers[a] = source.checked_shl(right & 63).unwrap_or(0),
            28 => self.registers[a] = source & right,
            32 => self.compared(left.cmp(&right)),
            40 => self.registers[t] = right.wrapping_sub(left),
            235 => self.registers[t] = left.wrapping_mul(right),
            266 => self.registers[t] = left.wrapping_add(right),
            316 => self.registers[a] = source ^ right,
            339 if a == 8 => self.registers[t] = self.link,
            444 => self.registers[a] = source | right,
            467 if a == 8 => self.link = source,
            467 if a == 9 => self.count = source,
            491 => self.registers[t] = (left as i32).checked_div(right as i32).unwrap_or(0) as u32,
            536 => self.registers[a] = source.checked_shr(right & 63).unwrap_or(0),
            792 => self.registers[a] = (source as i32 >> (right & 63).min(31)) as u32,
            824 => self.registers[a] = (source as i32 >> b) as u32,
            _ => return Err(illegal(word)),
        }
        Ok(())
    }

    #[inline(never)]
    fn system_call(&mut self, system: &mut dyn System) -> Result<(), Halt> {
        const EIO: i32 = 5;
        const ENOMEM: i32 = 12;
        // What a shell reports for a process that a closed pipe has ended.
        const BROKEN_PIPE: u8 = 128 + 13;
        let [number, _, _, first, second, third, ..] = self.registers;
        let (descriptor, memory) = (i64::from(first as i32), &mut self.memory);
        let result = match number {
            1 => return Err(Halt::Exit(first as u8)),
            3 => {
                let mut buffer = vec![0; third as usize];
                let read = system.read(descriptor, &mut buffer);
                let filled = &buffer[..*read.as_ref().unwrap_or(&0)];
                (second..).zip(filled).try_for_each(|(at, &byte)| memory.store_byte(at, byte))?;
                read.map(|count| count as u32)
            }
            4 => {
                let bytes: Vec<u8> = (0..third)
                    .map(|at| memory.load_byte(second.wrapping_add(at)))
                    .collect::<Result<_, _>>()?;
                match system.write(descriptor, &bytes).and_then(|()| system.flush()) {
                    Err(error) if error.kind() == std::io::ErrorKind::BrokenPipe => {
                        return Err(Halt::Exit(BROKEN_PIPE));
                    }
                    written => written.map(|()| third),
                }
            }
            5 | 10 => {
                let path: Vec<u8> = (first..)
                    .map_while(|at| memory.load_byte(at).ok().filter(|&byte| byte != 0))
                    .collect();
                if number == 5 {
                    system.open(&path, second.into(), third.into()).map(|opened| opened as u32)
                } else {
                    system.remove(&path).map(|()| 0)
                }
            }
            6 => system.close(descriptor).map(|()| 0),
            19 => system.seek(descriptor, (second as i32).into(), third.into()).map(|at| at as u32),
            246 => {
                let time = system.milliseconds() as u32;
                memory.store(second, time / 1000)?;
                memory.store(second + 4, time % 1000 * 1_000_000)?;
                Ok(0)
            }
            90 => memory.map(second).ok_or(std::io::Error::from_raw_os_error(ENOMEM)),
            91 => {
                memory.unmap(first, second);
                Ok(0)
            }
            _ => return Err(Halt::Crash(format!("unknown system call {number}"))),
        };
        self.condition = if result.is_err() { SUMMARY_OVERFLOW } else { 0 };
        self.registers[3] =
            result.unwrap_or_else(|error| error.raw_os_error().unwrap_or(EIO) as u32);
        Ok(())
    }
}

#[cold]
fn illegal(word: u32) -> Halt {
    Halt::Crash(format!("illegal instruction {word:#010x}"))
}
