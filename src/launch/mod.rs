//! Runs an executable from a file without a name, so that nothing is left behind however it ends.

#[cfg(target_os = "linux")]
mod linux;
mod script;

pub use script::Script;

use std::io;
use std::process::Output;

/// An executable, with what it is run by and with.
pub struct Launch<'a> {
    /// qemu with its options, unless the host runs the program itself.
    pub emulator: &'a [&'a str],
    pub executable: &'a [u8],
    /// Its name, and then its arguments.
    pub command_line: Vec<Vec<u8>>,
    pub input: Option<&'a [u8]>,
}

/// Whether an open file can be reached by a path, though it has no name.
fn has_proc() -> bool {
    std::path::Path::new("/proc/self/fd").exists()
}

/// Without `/proc` qemu needs a file with a name, which a signal would leave behind. And it sets
/// aside all the addresses of a 32-bit machine, so it does not start under a low `ulimit -v`.
pub fn suits_qemu() -> bool {
    const ADDRESSES: u64 = 5 << 30;
    has_proc() && crate::memory::address_space().is_none_or(|bytes| bytes >= ADDRESSES)
}

impl Launch<'_> {
    /// Without a given input the program takes the place of this process, with its streams and signals.
    #[cfg(target_os = "linux")]
    pub fn run(self) -> io::Result<Output> {
        linux::run(&self)
    }

    /// Neither the executables nor qemu's user mode run anywhere else.
    #[cfg(not(target_os = "linux"))]
    pub fn run(self) -> io::Result<Output> {
        Err(io::Error::other("that needs Linux"))
    }
}
