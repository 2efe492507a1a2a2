//! Runs a PowerPC executable where there is no qemu. It knows the instructions and system calls
//! that nanoc emits, and decodes them from the bytes with no help from the encoder.

use super::memory::{BadAddress, Memory};
use crate::{Simulation, Streams};
use ::object::read::elf::ElfFile32;
use ::object::{BigEndian, Object, ObjectSegment};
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
    link: u32,
    count: u32,
    /// The first field of the condition register: less, greater, equal and summary overflow.
    condition: u32,
    memory: Memory,
}

pub fn simulate(executable: &[u8], streams: &mut Streams) -> Result<Simulation, String> {
    let file = ElfFile32::<BigEndian>::parse(executable).map_err(|error| error.to_string())?;
    let mut processor =
        Processor { registers: [0; 32], link: 0, count: 0, condition: 0, memory: Memory::new() };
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
    processor.memory.map_at(FIRST_STACK - 0x1_0000, 0x1_0000);
    processor.registers[1] = FIRST_STACK - 16;
    let (mut here, mut instructions) = (file.entry() as u32, 0);
    loop {
        instructions += 1;
        let word = text.get(here.wrapping_sub(base) as usize / 4).copied().unwrap_or(0);
        match processor.execute(word, here, streams) {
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
    fn execute(&mut self, word: u32, here: u32, streams: &mut Streams) -> Result<u32, Halt> {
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
            17 => self.system_call(streams)?,
            18 => {
                return Ok(self.jump(
                    word,
                    here,
                    here.wrapping_add(((word << 6) as i32 >> 6) as u32),
                ));
            }
            19 if word >> 1 & 0x3ff == 16 => return Ok(self.jump(word, here, self.link)),
            19 if word >> 1 & 0x3ff == 528 => return Ok(self.jump(word, here, self.count)),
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
            _ => return Err(illegal(word)),
        }
        Ok(here + 4)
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
    fn system_call(&mut self, streams: &mut Streams) -> Result<(), Halt> {
        const EIO: u32 = 5;
        const ENOMEM: u32 = 12;
        // What a shell reports for a process that a closed pipe has ended.
        const BROKEN_PIPE: u8 = 128 + 13;
        let [number, _, _, first, second, third, ..] = self.registers;
        let result = match (number, first) {
            (1, status) => return Err(Halt::Exit(status as u8)),
            (4, 1 | 2) => {
                let bytes: Vec<u8> = (0..third)
                    .map(|at| self.memory.load_byte(second.wrapping_add(at)))
                    .collect::<Result<_, _>>()?;
                let stream: &mut dyn std::io::Write =
                    if first == 1 { streams.output } else { streams.errors };
                match stream.write_all(&bytes).and_then(|()| stream.flush()) {
                    Err(error) if error.kind() == std::io::ErrorKind::BrokenPipe => {
                        return Err(Halt::Exit(BROKEN_PIPE));
                    }
                    written => written.map(|()| third).or(Err(EIO)),
                }
            }
            (90, _) => self.memory.map(second).ok_or(ENOMEM),
            (91, address) => {
                self.memory.unmap(address, second);
                Ok(0)
            }
            _ => return Err(Halt::Crash(format!("unknown system call {number}"))),
        };
        self.condition = if result.is_err() { SUMMARY_OVERFLOW } else { 0 };
        self.registers[3] = result.unwrap_or_else(|error| error);
        Ok(())
    }
}

#[cold]
fn illegal(word: u32) -> Halt {
    Halt::Crash(format!("illegal instruction {word:#010x}"))
}
