//! The host's errors under Linux's numbers, which are those that the library has texts for.

use std::io::{Error, ErrorKind};

const INPUT_OUTPUT: i32 = 5;
pub const BAD_DESCRIPTOR: i32 = 9;
pub const INVALID_ARGUMENT: i32 = 22;
pub const ILLEGAL_SEEK: i32 = 29;

/// Linux on these processors keeps the numbers of the systems that came before it there.
const HAS_THE_SAME_NUMBERS: bool = cfg!(all(
    target_os = "linux",
    not(any(
        target_arch = "mips",
        target_arch = "mips64",
        target_arch = "sparc",
        target_arch = "sparc64"
    ))
));

const BY_KIND: [(ErrorKind, i32); 24] = [
    (ErrorKind::NotFound, 2),
    (ErrorKind::Interrupted, 4),
    (ErrorKind::WouldBlock, 11),
    (ErrorKind::OutOfMemory, 12),
    (ErrorKind::PermissionDenied, 13),
    (ErrorKind::ResourceBusy, 16),
    (ErrorKind::AlreadyExists, 17),
    (ErrorKind::NotADirectory, 20),
    (ErrorKind::IsADirectory, 21),
    (ErrorKind::InvalidInput, INVALID_ARGUMENT),
    (ErrorKind::ExecutableFileBusy, 26),
    (ErrorKind::FileTooLarge, 27),
    (ErrorKind::StorageFull, 28),
    (ErrorKind::NotSeekable, ILLEGAL_SEEK),
    (ErrorKind::ReadOnlyFilesystem, 30),
    (ErrorKind::Deadlock, 35),
    (ErrorKind::InvalidFilename, 36),
    (ErrorKind::DirectoryNotEmpty, 39),
    (ErrorKind::Unsupported, 95),
    (ErrorKind::ConnectionReset, 104),
    (ErrorKind::NotConnected, 107),
    (ErrorKind::TimedOut, 110),
    (ErrorKind::StaleNetworkFileHandle, 116),
    (ErrorKind::QuotaExceeded, 122),
];

pub fn as_on_linux(error: Error) -> Error {
    // It ends the program, and is recognised by its kind.
    if error.kind() == ErrorKind::BrokenPipe {
        return error;
    }
    let by_kind = || BY_KIND.iter().find(|it| it.0 == error.kind()).map(|it| it.1);
    let number = match error.raw_os_error() {
        Some(number) if HAS_THE_SAME_NUMBERS => Some(number),
        // Every Unix agrees on these.
        Some(number @ (1..=10 | 12..=34)) if cfg!(unix) => Some(number),
        #[cfg(unix)]
        Some(number) if number == rustix::io::Errno::LOOP.raw_os_error() => Some(40),
        #[cfg(unix)]
        Some(number) if number == rustix::io::Errno::OVERFLOW.raw_os_error() => Some(75),
        _ => by_kind(),
    };
    Error::from_raw_os_error(number.unwrap_or(INPUT_OUTPUT))
}
