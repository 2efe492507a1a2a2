//! Files on a host that is not Unix, from `std` alone. Its standard streams pass for pipes.

use super::{Standard, flag};
use std::fs::{File, Metadata, OpenOptions};
use std::io::{self, ErrorKind, Read, Result, SeekFrom, Write};
use std::path::Path;
use std::sync::LazyLock;
use std::time::{Duration, Instant};

/// No file here has a name that is not Unicode.
pub fn path(bytes: &[u8]) -> Result<&Path> {
    str::from_utf8(bytes).map(Path::new).map_err(|_| ErrorKind::NotFound.into())
}

/// `std` neither creates a file for reading nor truncates one for appending, so those are a step
/// of their own.
pub fn open(path: &Path, flags: i64, _permissions: i64) -> Result<File> {
    let has = |flag: i64| flags & flag != 0;
    if has(flag::CREATE) {
        match File::create_new(path) {
            Err(error) if error.kind() == ErrorKind::AlreadyExists && !has(flag::EXCLUSIVE) => {}
            created => drop(created?),
        }
    }
    if has(flag::TRUNCATE) {
        OpenOptions::new().write(true).truncate(true).open(path)?;
    }
    let writes = has(flag::WRITE_ONLY | flag::READ_WRITE);
    let mut options = OpenOptions::new();
    options.read(!has(flag::WRITE_ONLY)).write(writes).append(writes && has(flag::APPEND));
    options.open(path)
}

pub fn mode(status: &Metadata) -> u32 {
    const FOLDER: u32 = 0o040_755;
    const REGULAR: u32 = 0o100_644;
    if status.is_dir() { FOLDER } else { REGULAR }
}

pub fn read_input(buffer: &mut [u8]) -> Result<usize> {
    io::stdin().read(buffer)
}

pub fn write(stream: Standard, bytes: &[u8]) -> Result<usize> {
    match stream {
        Standard::Input => Err(ErrorKind::InvalidInput.into()),
        Standard::Output => io::stdout().write_all(bytes).and_then(|()| io::stdout().flush()),
        Standard::Errors => io::stderr().write_all(bytes),
    }?;
    Ok(bytes.len())
}

pub fn seek(_: Standard, _: SeekFrom) -> Result<u64> {
    Err(ErrorKind::NotSeekable.into())
}

/// `std` has only the time that has passed.
pub fn processor_time() -> Duration {
    static FIRST_ASKED: LazyLock<Instant> = LazyLock::new(Instant::now);
    FIRST_ASKED.elapsed()
}
