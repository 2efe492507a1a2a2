//! Files on a Unix host. `std::fs` refuses some sets of flags that the kernel takes.

use super::{Standard, flag};
use rustix::fs::{Mode, OFlags};
use rustix::time::{ClockId, clock_gettime};
use std::ffi::OsStr;
use std::fs::{File, Metadata};
use std::io::{self, Result, SeekFrom};
use std::os::unix::{ffi::OsStrExt, fs::MetadataExt};
use std::path::Path;
use std::time::Duration;

const FLAGS: [(i64, OFlags); 7] = [
    (flag::WRITE_ONLY, OFlags::WRONLY),
    (flag::READ_WRITE, OFlags::RDWR),
    (flag::CREATE, OFlags::CREATE),
    (flag::EXCLUSIVE, OFlags::EXCL),
    (flag::TRUNCATE, OFlags::TRUNC),
    (flag::APPEND, OFlags::APPEND),
    (flag::WITHOUT_WAITING, OFlags::NONBLOCK),
];

pub fn path(bytes: &[u8]) -> Result<&Path> {
    Ok(Path::new(OsStr::from_bytes(bytes)))
}

pub fn open(name: &[u8], flags: i64, permissions: i64) -> Result<File> {
    let own: OFlags = FLAGS.iter().filter(|it| flags & it.0 != 0).map(|it| it.1).collect();
    let permissions = Mode::from_bits_truncate(permissions as _);
    Ok(rustix::fs::open(path(name)?, own | OFlags::CLOEXEC, permissions)?.into())
}

pub fn mode(status: &Metadata) -> u32 {
    status.mode()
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
