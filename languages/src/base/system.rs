//! What a running program can ask of the world. The command provides it.

use std::io::Result;

/// Files and arguments, as Linux offers them. Descriptors 0, 1 and 2 are the standard streams.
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
    /// How long the program has run.
    fn milliseconds(&self) -> i64;
    /// The variables of the environment, each as `NAME=value`.
    fn environment(&self) -> &[Vec<u8>];
    /// The name of the program, and its arguments.
    fn arguments(&self) -> &[Vec<u8>];
}
