//! Files on a Unix host. `std::fs` refuses some sets of flags that the kernel takes.

use super::{Standard, flag};
use rustix::fs::{Mode, OFlags};
use rustix::time::{ClockId, clock_gettime};
use std::ffi::OsStr;
use std::fs::{File, Metadata};
use std::io::{self, Read, Result, SeekFrom};
use std::os::unix::{ffi::OsStrExt, fs::MetadataExt};
use std::path::Path;
use std::time::Duration;

pub const FLAGS: [(i64, OFlags); 9] = [
    (flag::WRITE_ONLY, OFlags::WRONLY),
    (flag::READ_WRITE, OFlags::RDWR),
    (flag::CREATE, OFlags::CREATE),
    (flag::EXCLUSIVE, OFlags::EXCL),
    (flag::TRUNCATE, OFlags::TRUNC),
    (flag::APPEND, OFlags::APPEND),
    (flag::WITHOUT_WAITING, OFlags::NONBLOCK),
    (flag::NO_TERMINAL, OFlags::NOCTTY),
    (flag::SYNCHRONOUS, OFlags::SYNC),
];

pub fn path(bytes: &[u8]) -> Result<&Path> {
    Ok(Path::new(OsStr::from_bytes(bytes)))
}

pub fn own_flags(flags: i64) -> OFlags {
    FLAGS.iter().filter(|it| flags & it.0 != 0).map(|it| it.1).collect()
}

pub fn own_mode(permissions: i64) -> Mode {
    Mode::from_bits_truncate(permissions as _)
}

pub fn open(path: &Path, flags: i64, permissions: i64) -> Result<File> {
    Ok(rustix::fs::open(path, own_flags(flags) | OFlags::CLOEXEC, own_mode(permissions))?.into())
}

pub fn mode(status: &Metadata) -> u32 {
    status.mode()
}

/// A channel asks for more than `std::io` buffers, and must get what a session has read ahead. A
/// smaller request must leave the rest to `select` and to child processes.
pub fn read_input(buffer: &mut [u8]) -> Result<usize> {
    const CHANNEL: usize = 65536;
    match buffer.len() {
        CHANNEL.. => io::stdin().read(buffer),
        _ => Ok(rustix::io::read(io::stdin(), buffer)?),
    }
}

/// Goes past the buffers of `std::io`, which would keep what the kernel refuses.
pub fn write(stream: Standard, bytes: &[u8]) -> Result<usize> {
    Ok(match stream {
        Standard::Input => rustix::io::write(io::stdin(), bytes),
        Standard::Output => rustix::io::write(io::stdout(), bytes),
        Standard::Errors => rustix::io::write(io::stderr(), bytes),
    }?)
}

pub fn seek(stream: Standard, place: SeekFrom) -> Result<u64> {
    let place = match place {
        SeekFrom::Start(offset) => rustix::fs::SeekFrom::Start(offset),
        SeekFrom::Current(offset) => rustix::fs::SeekFrom::Current(offset),
        SeekFrom::End(offset) => rustix::fs::SeekFrom::End(offset),
    };
    Ok(match stream {
        Standard::Input => rustix::fs::seek(io::stdin(), place),
        Standard::Output => rustix::fs::seek(io::stdout(), place),
        Standard::Errors => rustix::fs::seek(io::stderr(), place),
    }?)
}

/// That of this thread, since others may be running other programs.
pub fn processor_time() -> Duration {
    clock_gettime(ClockId::ThreadCPUTime).try_into().unwrap_or_default()
}
