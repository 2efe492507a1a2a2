//! What a running program can ask of the world. The command provides it.

use std::hash::{BuildHasher, RandomState};
use std::io::{Error, Result};

/// Files and arguments, as Linux offers them. Descriptors 0, 1 and 2 are the standard streams.
///
/// Flags, and the numbers in errors, are those of Linux on x86-64, whatever the host is.
pub trait System {
    /// Writes all the bytes. Standard output may hold them back until [`System::flush`].
    fn write(&mut self, descriptor: i64, bytes: &[u8]) -> Result<()>;
    /// Sends on what standard output holds.
    fn flush(&mut self) -> Result<()>;
    /// Reads some bytes, and none at the end.
    fn read(&mut self, descriptor: i64, buffer: &mut [u8]) -> Result<usize>;
    /// Opens a file with the flags and permissions of `open(2)`.
    fn open(&mut self, path: &[u8], flags: i64, permissions: i64) -> Result<i64>;
    /// Closes a file.
    fn close(&mut self, descriptor: i64) -> Result<()>;
    /// Moves in a file, as `lseek(2)` does.
    fn seek(&mut self, descriptor: i64, offset: i64, whence: i64) -> Result<i64>;
    /// Deletes a file.
    fn remove(&mut self, path: &[u8]) -> Result<()>;
    /// How much processor time the program has used.
    fn milliseconds(&self) -> i64;
    /// The variables of the environment, each as `NAME=value`.
    fn environment(&self) -> &[Vec<u8>];
    /// The name of the program, and its arguments.
    fn arguments(&self) -> &[Vec<u8>];

    /// Writes at once as many of the bytes as the file takes, as `write(2)` does.
    fn write_some(&mut self, descriptor: i64, bytes: &[u8]) -> Result<usize> {
        self.write(descriptor, bytes)?;
        self.flush()?;
        Ok(bytes.len())
    }

    /// The type and the permissions of a file, as `stat(2)` gives them. The default opens the file,
    /// so it can only tell folders from other files.
    fn file_mode(&mut self, path: &[u8]) -> Result<u32> {
        const WITHOUT_WAITING: i64 = 0o4000;
        const FOLDER: u32 = 0o040_000;
        const REGULAR: u32 = 0o100_000;
        let mut probe = |path: &[u8]| {
            let descriptor = self.open(path, WITHOUT_WAITING, 0)?;
            self.close(descriptor)
        };
        probe(path)?;
        Ok(if probe(&[path, b"/"].concat()).is_ok() { FOLDER } else { REGULAR })
    }

    /// Fills a buffer with bytes that differ each time. They are seeds, not secrets.
    fn fill_random(&mut self, buffer: &mut [u8]) {
        let keys = RandomState::new();
        for (index, byte) in buffer.iter_mut().enumerate() {
            *byte = keys.hash_one(index) as u8;
        }
    }

    /// How many bytes the program's stack and heap can take together, if that is known.
    fn memory(&self) -> Option<u64> {
        None
    }

    /// Does what Linux does for a call that has no method here. The default knows none.
    fn call(&mut self, _call: &mut dyn SystemCall) -> Result<i64> {
        const NOT_IMPLEMENTED: i32 = 38;
        Err(Error::from_raw_os_error(NOT_IMPLEMENTED))
    }
}

/// A system call that a program makes by its number, with the memory that its arguments point to.
pub trait SystemCall {
    /// Whose numbers and layouts it has: `x86-64`, `ppc64le` or `ppc`.
    fn machine(&self) -> &'static str;
    /// Which call it is.
    fn number(&self) -> i64;
    /// One of the first five arguments, with its sign.
    fn argument(&self, index: usize) -> i64;
    /// Reads the program's memory.
    fn load(&self, address: i64, bytes: &mut [u8]) -> Result<()>;
    /// Writes the program's memory.
    fn store(&mut self, address: i64, bytes: &[u8]) -> Result<()>;
}
