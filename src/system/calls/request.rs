//! The arguments of a system call, and the structures that they point to.

use crate::system::Host;
use nanoc_languages::base::SystemCall;
use std::io::Result;
use std::path::PathBuf;

pub struct Request<'a> {
    call: &'a mut dyn SystemCall,
    /// Whether the machine has 32 bits, and is big-endian.
    is_narrow: bool,
}

impl<'a> Request<'a> {
    pub fn new(call: &'a mut dyn SystemCall) -> Self {
        Request { is_narrow: call.machine() == "ppc", call }
    }

    /// The bytes in a word.
    pub fn word(&self) -> usize {
        if self.is_narrow { 4 } else { 8 }
    }

    pub fn argument(&self, index: usize) -> i64 {
        self.call.argument(index)
    }

    /// A length of 64 bits that follows one argument. Its halves take an aligned pair of registers.
    pub fn length(&self) -> i64 {
        match self.is_narrow {
            true => self.argument(2) << 32 | i64::from(self.argument(3) as u32),
            false => self.argument(1),
        }
    }

    /// A number with a sign, of so many bytes, at an offset from where an argument points.
    pub fn field(&self, index: usize, offset: usize, size: usize) -> Result<i64> {
        let mut bytes = [0; 8];
        self.call.load(self.argument(index).wrapping_add(offset as i64), &mut bytes[..size])?;
        if !self.is_narrow {
            bytes[..size].reverse();
        }
        Ok(i64::from_be_bytes(bytes) >> (64 - 8 * size))
    }

    fn text_at(&self, address: i64) -> Result<Vec<u8>> {
        let (mut text, mut byte) = (Vec::new(), [0]);
        loop {
            self.call.load(address.wrapping_add(text.len() as i64), &mut byte)?;
            match byte {
                [0] => return Ok(text),
                [other] => text.push(other),
            }
        }
    }

    pub fn text(&self, index: usize) -> Result<Vec<u8>> {
        self.text_at(self.argument(index))
    }

    /// An array of texts that ends with a null pointer.
    pub fn texts(&self, index: usize) -> Result<Vec<Vec<u8>>> {
        let mut texts = Vec::new();
        loop {
            match self.field(index, texts.len() * self.word(), self.word())? {
                0 => return Ok(texts),
                address => texts.push(self.text_at(address)?),
            }
        }
    }

    pub fn path(&self, index: usize, host: &Host) -> Result<PathBuf> {
        host.process.path(&self.text(index)?)
    }

    pub fn store(&mut self, index: usize, offset: usize, bytes: &[u8]) -> Result<()> {
        self.call.store(self.argument(index).wrapping_add(offset as i64), bytes)
    }

    pub fn set_field(&mut self, index: usize, offset: usize, size: usize, to: i64) -> Result<()> {
        match self.is_narrow {
            true => self.store(index, offset, &to.to_be_bytes()[8 - size..]),
            false => self.store(index, offset, &to.to_le_bytes()[..size]),
        }
    }

    /// Fills an array of numbers of one size.
    pub fn set_fields(&mut self, index: usize, size: usize, fields: &[i64]) -> Result<()> {
        let mut numbered = fields.iter().enumerate();
        numbered.try_for_each(|(number, &field)| self.set_field(index, number * size, size, field))
    }
}
