//! The address space of the simulator: 4 GiB for either machine. A page takes host memory only once
//! it is written.

const PAGE_BITS: u32 = 16;
const PAGE: usize = 1 << PAGE_BITS;
const PAGES: usize = 1 << (32 - PAGE_BITS);

/// The pages that `map` chooses from.
const ANONYMOUS: std::ops::Range<usize> = 0x4000..0xf000;

/// An access that a real machine would end the process for.
pub struct BadAddress(pub u64);

/// That of the 64-bit machine is little-endian.
pub struct Memory<const WIDE: bool> {
    pages: Box<[Option<Box<[u8; PAGE]>>]>,
    mapped: Vec<bool>,
    /// How many bytes may be mapped, so that the program runs out of memory before the host does.
    pub limit: u64,
}

fn pages(address: u64, length: u64) -> std::ops::Range<usize> {
    (address as usize / PAGE).min(PAGES)
        ..((address + length).div_ceil(PAGE as u64) as usize).min(PAGES)
}

impl<const WIDE: bool> Memory<WIDE> {
    pub const WORD: u64 = if WIDE { 8 } else { 4 };

    pub fn new(limit: u64) -> Self {
        Memory { pages: vec![None; PAGES].into(), mapped: vec![false; PAGES], limit }
    }

    pub fn map_at(&mut self, address: u64, length: u64) {
        self.mapped[pages(address, length)].fill(true);
    }

    pub fn map(&mut self, length: u64) -> Option<u64> {
        let used = (self.mapped.iter().filter(|&&it| it).count() * PAGE) as u64;
        if length > self.limit.saturating_sub(used) || length > u32::MAX.into() {
            return None;
        }
        let (wanted, mut run) = (pages(0, length).len(), 0);
        let last = ANONYMOUS.into_iter().find(|&page| {
            run = if self.mapped[page] { 0 } else { run + 1 };
            run == wanted
        })?;
        let address = ((last + 1 - wanted) * PAGE) as u64;
        self.map_at(address, length);
        Some(address)
    }

    pub fn unmap(&mut self, address: u64, length: u64) {
        self.mapped[pages(address, length)].fill(false);
        self.pages[pages(address, length)].fill(None);
    }

    /// The page and the offset of an address.
    #[inline]
    fn locate(address: u64) -> Result<(usize, usize), BadAddress> {
        let low = address as u32 as usize;
        if WIDE && address >> 32 != 0 {
            Err(BadAddress(address))
        } else {
            Ok((low / PAGE, low % PAGE))
        }
    }

    /// The address of each byte of an access that crosses pages, and its place in the value.
    fn pieces(address: u64, size: usize) -> impl Iterator<Item = (u64, usize)> {
        (address..).zip((0..size).map(move |index| 8 * if WIDE { index } else { size - 1 - index }))
    }

    #[inline]
    pub fn load<const SIZE: usize>(&self, address: u64) -> Result<u64, BadAddress> {
        let ((page, at), mut bytes) = (Self::locate(address)?, [0; 8]);
        if at + SIZE > PAGE {
            return Self::pieces(address, SIZE)
                .try_fold(0, |value, (at, shift)| Ok(value | self.load::<1>(at)? << shift));
        }
        match &self.pages[page] {
            Some(content) if WIDE => bytes[..SIZE].copy_from_slice(&content[at..at + SIZE]),
            Some(content) => bytes[8 - SIZE..].copy_from_slice(&content[at..at + SIZE]),
            None if self.mapped[page] => {}
            None => return Err(BadAddress(address)),
        }
        Ok(if WIDE { u64::from_le_bytes(bytes) } else { u64::from_be_bytes(bytes) })
    }

    #[inline]
    pub fn store<const SIZE: usize>(&mut self, address: u64, value: u64) -> Result<(), BadAddress> {
        let (page, at) = Self::locate(address)?;
        if at + SIZE > PAGE {
            return Self::pieces(address, SIZE)
                .try_for_each(|(at, shift)| self.store::<1>(at, value >> shift));
        }
        let content = match &mut self.pages[page] {
            Some(content) => content,
            absent if self.mapped[page] => absent.insert(blank()),
            None => return Err(BadAddress(address)),
        };
        let (little, big) = (value.to_le_bytes(), value.to_be_bytes());
        content[at..at + SIZE].copy_from_slice(if WIDE {
            &little[..SIZE]
        } else {
            &big[8 - SIZE..]
        });
        Ok(())
    }

    pub fn store_word(&mut self, address: u64, value: u64) -> Result<(), BadAddress> {
        if WIDE { self.store::<8>(address, value) } else { self.store::<4>(address, value) }
    }

    pub fn store_bytes(&mut self, address: u64, bytes: &[u8]) -> Result<(), BadAddress> {
        (address..).zip(bytes).try_for_each(|(at, &byte)| self.store::<1>(at, byte.into()))
    }

    pub fn bytes(&self, address: u64) -> impl Iterator<Item = Result<u8, BadAddress>> {
        (address..).map(|at| self.load::<1>(at).map(|byte| byte as u8))
    }
}

#[cold]
#[inline(never)]
fn blank() -> Box<[u8; PAGE]> {
    Box::new([0; PAGE])
}
