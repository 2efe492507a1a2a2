//! What a running program can ask of the world. The command provides it.

use std::hash::{BuildHasher, RandomState};
use std::io::Result;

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
}
