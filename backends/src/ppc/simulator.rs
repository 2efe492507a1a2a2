//! Runs a PowerPC executable where there is no qemu. It knows the instructions that nanoc emits, and
//! decodes them from the bytes with no help from the encoder. Registers have 64 bits for both
//! machines: a 32-bit program never looks at the high half.

use super::linux;
use super::memory::{BadAddress, Memory};
use crate::Simulation;
use ::object::{Object, ObjectSegment};
use nanoc_languages::base::System;
use std::cmp::Ordering;

const SUMMARY_OVERFLOW: u32 = 1;

pub enum Halt {
    Exit(u8),
    Crash(String),
}

impl From<BadAddress> for Halt {
    #[cold]
    fn from(BadAddress(address): BadAddress) -> Halt {
        Halt::Crash(format!("bad address {address:#x}"))
    }
}

struct Processor<const WIDE: bool> {
    registers: [u64; 32],
    floats: [f64; 32],
    link: u64,
    count: u64,
    /// The first field of the condition register: less, greater, equal and summary overflow.
    condition: u32,
    memory: Memory<WIDE>,
}

pub fn simulate<const WIDE: bool>(
    executable: &[u8],
    system: &mut dyn System,
) -> Result<Simulation, String> {
    let file = ::object::File::parse(executable).map_err(|error| error.to_string())?;
    let (registers, floats, link, count, condition) = Default::default();
    let memory = Memory::new(system.memory().unwrap_or(u64::MAX));
    let mut processor = Processor::<WIDE> { registers, floats, link, count, condition, memory };
    let (mut text, mut base) = (Vec::new(), 0);
    for segment in file.segments() {
        let (address, bytes) =
            (segment.address(), segment.data().map_err(|error| error.to_string())?);
        processor.memory.map_at(address, segment.size());
        processor.memory.store_bytes(address, bytes).map_err(|_| "a segment is cut short")?;
        if (address..address + segment.size()).contains(&file.entry()) {
            let read = if WIDE { u32::from_le_bytes } else { u32::from_be_bytes };
            (text, base) =
                (bytes.as_chunks().0.iter().copied().map(read).collect(), address as u32);
        }
    }
    linux::pass_arguments(&mut processor.memory, system)
        .map_err(|_| "the arguments are too long")?;
    processor.registers[1] = linux::FIRST_STACK;
    let (mut here, mut instructions) = (file.entry() as u32, 0);
    loop {
        instructions += u64::from(processor.has_started());
        let word = text.get(here.wrapping_sub(base) as usize / 4).copied().unwrap_or(0);
        match processor.execute(word, here, system) {
            Ok(next) => here = next,
            Err(Halt::Exit(status)) => return Ok(Simulation { status, instructions }),
            Err(Halt::Crash(why)) => return Err(format!("{why} at {here:#x}")),
        }
    }
}

impl<const WIDE: bool> Processor<WIDE> {
    /// Whether the run-time system has chosen the size of the stack.
    fn has_started(&self) -> bool {
        self.registers[usize::from(super::STACK_LIMIT.0)] != 0
    }

    fn compared(&mut self, ordering: Ordering) {
        self.condition = [8, 2, 4][(ordering as i32 + 1) as usize];
    }

    /// The lowest bit of the field `t` says whether all 64 bits count.
    #[inline(always)]
    fn compare(&mut self, t: usize, is_signed: bool, left: u64, right: u64) {
        let key =
            |value: u64| value << if t & 1 == 1 { 0 } else { 32 } ^ u64::from(is_signed) << 63;
        self.compared(key(left).cmp(&key(right)))
    }

    /// Returns the address of the next instruction.
    #[inline(always)]
    fn execute(&mut self, word: u32, here: u32, system: &mut dyn System) -> Result<u32, Halt> {
        let field = |shift: u32| (word >> shift & 31) as usize;
        let (t, a) = (field(21), field(16));
        let (source, left) = (self.registers[t], self.registers[a]);
        let (signed, unsigned, base) =
            (word as i16 as u64, u64::from(word as u16), if a == 0 { 0 } else { left });
        let address = base.wrapping_add(signed);
        match word >> 26 {
            7 => self.registers[t] = left.wrapping_mul(signed),
            8 => self.registers[t] = signed.wrapping_sub(left),
            10 => self.compare(t, false, left, unsigned),
            11 => self.compare(t, true, left, signed),
            14 => self.registers[t] = address,
            15 => self.registers[t] = base.wrapping_add(signed << 16),
            16 if (self.condition >> (3 - a % 4) & 1 == 1) == (t & 8 != 0) => {
                return Ok(here.wrapping_add(signed as u32 & !3));
            }
            16 => {}
            17 => {
                let [number, _, _, first, second, third, fourth, fifth, ..] = self.registers;
                let call = linux::Call {
                    number,
                    arguments: [first, second, third, fourth, fifth],
                    has_started: self.has_started(),
                };
                let result = linux::system_call(&mut self.memory, system, call)?;
                self.condition = if result.is_err() { SUMMARY_OVERFLOW } else { 0 };
                self.registers[3] = result.unwrap_or_else(|error| error);
            }
            18 => {
                return Ok(self.jump(
                    word,
                    here,
                    here.wrapping_add(((word << 6) as i32 >> 6) as u32),
                ));
            }
            19 if word >> 1 & 0x3ff == 16 => return Ok(self.jump(word, here, self.link as u32)),
            19 if word >> 1 & 0x3ff == 528 => return Ok(self.jump(word, here, self.count as u32)),
            19 if word >> 1 & 0x3ff == 449 => {
                let bit =
                    (self.condition >> (3 - a % 4) | self.condition >> (3 - field(11) % 4)) & 1;
                self.condition = self.condition & !(8 >> (t % 4)) | bit << (3 - t % 4);
            }
            21 => {
                let mask = u32::MAX >> field(6) & u32::MAX << (31 - field(1));
                self.registers[a] = ((source as u32).rotate_left(field(11) as u32) & mask).into()
            }
            24 => self.registers[a] = source | unsigned,
            25 => self.registers[a] = source | unsigned << 16,
            26 => self.registers[a] = source ^ unsigned,
            28 => {
                self.registers[a] = source & unsigned;
                self.compared((source & unsigned).cmp(&0));
            }
            30 if WIDE => {
                let (by, edge) = (field(11) as u32 | (word & 2) << 4, field(6) as u32 | word & 32);
                self.registers[a] = source.rotate_left(by)
                    & if word & 4 == 0 { u64::MAX >> edge } else { u64::MAX << (63 - edge) };
            }
            31 => self.extended(word, t, a, field(11))?,
            32 => self.registers[t] = self.memory.load::<4>(address)?,
            34 => self.registers[t] = self.memory.load::<1>(address)?,
            36 => self.memory.store::<4>(address, source)?,
            38 => self.memory.store::<1>(address, source)?,
            50 => self.floats[t] = f64::from_bits(self.memory.load::<8>(address)?),
            54 => self.memory.store::<8>(address, self.floats[t].to_bits())?,
            58 if WIDE && word & 3 == 0 => self.registers[t] = self.memory.load::<8>(address)?,
            62 if WIDE && word & 3 == 0 => self.memory.store::<8>(address, source)?,
            63 => {
                self.float(word, t, [a, field(11), field(6)].map(|number| self.floats[number]))?
            }
            _ => return Err(illegal(word)),
        }
        Ok(here + 4)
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
            (22, _) if WIDE => {
                if b < 0.0 {
                    f64::NAN
                } else {
                    b.sqrt()
                }
            }
            (25, _) => checked(a * c),
            (29, _) => checked(a.mul_add(c, b)),
            (_, 15) => f64::from_bits((if b.is_nan() { i32::MIN } else { b as i32 } as u32).into()),
            (_, 815) if WIDE => f64::from_bits(if b.is_nan() { i64::MIN } else { b as i64 } as u64),
            (_, 846) if WIDE => b.to_bits() as i64 as f64,
            (_, 40) => -b,
            (_, 72) => b,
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
            self.link = u64::from(here + 4);
        }
        target & !3
    }

    #[inline(always)]
    fn extended(&mut self, word: u32, t: usize, a: usize, b: usize) -> Result<(), Halt> {
        let (source, left, right) = (self.registers[t], self.registers[a], self.registers[b]);
        let (low, by) =
            (|value: u64| i64::from(value as i32), right as u32 & if WIDE { 127 } else { 63 });
        match (word >> 1 & 0x3ff, WIDE) {
            (0, _) => self.compare(t, true, left, right),
            (28, _) => self.registers[a] = source & right,
            (32, _) => self.compare(t, false, left, right),
            (40, _) => self.registers[t] = right.wrapping_sub(left),
            (266, _) => self.registers[t] = left.wrapping_add(right),
            (316, _) => self.registers[a] = source ^ right,
            (339, _) if a == 8 => self.registers[t] = self.link,
            (444, _) => self.registers[a] = source | right,
            (467, _) if a == 8 => self.link = source,
            (467, _) if a == 9 => self.count = source,
            (24, false) | (27, true) => self.registers[a] = source.checked_shl(by).unwrap_or(0),
            (235, false) | (233, true) => self.registers[t] = left.wrapping_mul(right),
            (75, false) => self.registers[t] = ((low(left) * low(right)) >> 32) as u64,
            (491, false) => {
                self.registers[t] = low(left).checked_div(low(right)).unwrap_or(0) as u64
            }
            (536, false) => self.registers[a] = u64::from(source as u32) >> by,
            (792, false) => self.registers[a] = (low(source) >> by) as u64,
            (824, false) => self.registers[a] = (low(source) >> b) as u64,
            (51, true) => self.registers[a] = self.floats[t].to_bits(),
            (73, true) => {
                self.registers[t] =
                    ((i128::from(left as i64) * i128::from(right as i64)) >> 64) as u64
            }
            (179, true) => self.floats[t] = f64::from_bits(left),
            (489, true) => {
                self.registers[t] = (left as i64).checked_div(right as i64).unwrap_or(0) as u64
            }
            (539, true) => self.registers[a] = source.checked_shr(by).unwrap_or(0),
            (794, true) => self.registers[a] = (source as i64 >> by.min(63)) as u64,
            (826 | 827, true) => {
                self.registers[a] = (source as i64 >> (b as u32 | (word & 2) << 4)) as u64
            }
            _ => return Err(illegal(word)),
        }
        Ok(())
    }
}

#[cold]
fn illegal(word: u32) -> Halt {
    Halt::Crash(format!("illegal instruction {word:#010x}"))
}
