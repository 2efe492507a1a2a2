//! Runs an executable from memory, so that nothing is left behind however it ends.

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

impl Launch<'_> {
    /// Without a given input the program takes the place of this process, with its streams and signals.
    #[cfg(target_os = "linux")]
    pub fn run(self) -> io::Result<Output> {
        use rustix::fs::{MemfdFlags, memfd_create};
        use std::ffi::OsStr;
        use std::io::{Seek, Write};
        use std::os::unix::{ffi::OsStrExt, io::AsRawFd, process::CommandExt};
        use std::process::Command;

        // qemu opens the executable only after this process has become qemu.
        let is_inherited = self.input.is_none() && !self.emulator.is_empty();
        let in_memory = |bytes: &[u8]| {
            let flags = if is_inherited { MemfdFlags::empty() } else { MemfdFlags::CLOEXEC };
            let mut file = std::fs::File::from(memfd_create("program", flags)?);
            file.write_all(bytes).and_then(|()| file.rewind()).and(Ok::<_, io::Error>(file))
        };
        let file = in_memory(self.executable)?;
        let owner =
            if self.input.is_none() { "self".to_owned() } else { std::process::id().to_string() };
        let path = format!("/proc/{owner}/fd/{}", file.as_raw_fd());
        let mut words = self.command_line.iter().map(|it| OsStr::from_bytes(it));
        let (name, mut command) = (
            words.next().unwrap_or_default(),
            Command::new(self.emulator.first().copied().unwrap_or(&path)),
        );
        match self.emulator {
            [] => command.arg0(name),
            [_, options @ ..] => command.args(options).arg("-0").arg(name).arg(&path),
        };
        match self.input {
            Some(input) => command.args(words).stdin(in_memory(input)?).output(),
            None => Err(command.args(words).exec()),
        }
    }

    /// Neither the executables nor qemu's user mode run anywhere else.
    #[cfg(not(target_os = "linux"))]
    pub fn run(self) -> io::Result<Output> {
        Err(io::Error::other("that needs Linux"))
    }
}
