//! The address space of the simulator. A page takes host memory only once it is written.

const PAGE_BITS: u32 = 16;
const PAGE_WORDS: usize = 1 << (PAGE_BITS - 2);
const PAGES: usize = 1 << (32 - PAGE_BITS);

/// The pages that `map` chooses from.
const ANONYMOUS: std::ops::Range<usize> = 0x4000..0xf000;

/// An access that a real machine would end the process for.
pub struct BadAddress(pub u32);

pub struct Memory {
    pages: Box<[Option<Box<[u32; PAGE_WORDS]>>]>,
    mapped: Vec<bool>,
}

fn page(address: u32) -> usize {
    (address >> PAGE_BITS) as usize
}

fn pages(address: u32, length: u32) -> std::ops::Range<usize> {
    page(address)
        ..((u64::from(address) + u64::from(length)).div_ceil(1 << PAGE_BITS) as usize).min(PAGES)
}

impl Memory {
    pub fn new() -> Memory {
        Memory { pages: vec![None; PAGES].into(), mapped: vec![false; PAGES] }
    }

    pub fn map_at(&mut self, address: u32, length: u32) {
        self.mapped[pages(address, length)].fill(true);
    }

    pub fn map(&mut self, length: u32) -> Option<u32> {
        let (wanted, mut run) = (pages(0, length).len(), 0);
        let last = ANONYMOUS.into_iter().find(|&page| {
            run = if self.mapped[page] { 0 } else { run + 1 };
            run == wanted
        })?;
        let address = ((last + 1 - wanted) as u32) << PAGE_BITS;
        self.map_at(address, length);
        Some(address)
    }

    pub fn unmap(&mut self, address: u32, length: u32) {
        self.mapped[pages(address, length)].fill(false);
        self.pages[pages(address, length)].fill(None);
    }

    #[inline]
    pub fn load(&self, address: u32) -> Result<u32, BadAddress> {
        match &self.pages[page(address)] {
            _ if !address.is_multiple_of(4) => Err(BadAddress(address)),
            Some(words) => Ok(words[address as usize / 4 % PAGE_WORDS]),
            None if self.mapped[page(address)] => Ok(0),
            None => Err(BadAddress(address)),
        }
    }

    #[inline]
    pub fn store(&mut self, address: u32, value: u32) -> Result<(), BadAddress> {
        let words = match &mut self.pages[page(address)] {
            _ if !address.is_multiple_of(4) => return Err(BadAddress(address)),
            Some(words) => words,
            absent if self.mapped[page(address)] => absent.insert(blank()),
            None => return Err(BadAddress(address)),
        };
        words[address as usize / 4 % PAGE_WORDS] = value;
        Ok(())
    }

    pub fn load_byte(&self, address: u32) -> Result<u8, BadAddress> {
        Ok(self.load(address & !3)?.to_be_bytes()[address as usize % 4])
    }

    pub fn store_byte(&mut self, address: u32, value: u8) -> Result<(), BadAddress> {
        let mut bytes = self.load(address & !3)?.to_be_bytes();
        bytes[address as usize % 4] = value;
        self.store(address & !3, u32::from_be_bytes(bytes))
    }
}

#[cold]
#[inline(never)]
fn blank() -> Box<[u32; PAGE_WORDS]> {
    Box::new([0; PAGE_WORDS])
}
