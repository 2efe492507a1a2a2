//! Finds a place from which the system lets a program run: memory, or else a temporary folder.

use super::{Launch, has_proc};
use rustix::fs::{MemfdFlags, memfd_create};
use rustix::io::{FdFlags, fcntl_setfd};
use std::ffi::{CString, OsStr};
use std::fs::{File, Permissions};
use std::io::{self, ErrorKind, Seek, Write};
use std::os::fd::AsRawFd;
use std::os::unix::{ffi::OsStrExt, fs::PermissionsExt, process::CommandExt};
use std::path::Path;
use std::process::{Command, Output};
use tempfile::TempPath;

/// If no place will do, the error is that of the usual temporary folder.
pub fn run(launch: &Launch) -> io::Result<Output> {
    let from_folder = |folder: &Path| run_from_folder(launch, folder);
    run_from_memory(launch).or_else(|_| from_folder(&std::env::temp_dir())).or_else(|error| {
        let others = ["/dev/shm", "/var/tmp"];
        others.iter().find_map(|it| from_folder(Path::new(it)).ok()).ok_or(error)
    })
}

/// A process other than this one can reach a file without a name only through `/proc`.
fn needs_a_name(launch: &Launch) -> bool {
    (launch.input.is_some() || !launch.emulator.is_empty()) && !has_proc()
}

fn run_from_memory(launch: &Launch) -> io::Result<Output> {
    if needs_a_name(launch) {
        return Err(ErrorKind::Unsupported.into());
    }
    // Linux before 6.3 refuses the flag. Later versions can be set up to need it.
    let created = memfd_create("program", MemfdFlags::CLOEXEC | MemfdFlags::EXEC)
        .or_else(|_| memfd_create("program", MemfdFlags::CLOEXEC));
    let mut file = File::from(created?);
    // qemu would find this out only when it is too late to try elsewhere.
    if file.metadata()?.permissions().mode() & 0o100 == 0 {
        return Err(ErrorKind::PermissionDenied.into());
    }
    file.write_all(launch.executable)?;
    run_nameless(launch, &file)
}

fn run_from_folder(launch: &Launch, folder: &Path) -> io::Result<Output> {
    let path = write_executable(launch.executable, folder)?;
    if needs_a_name(launch) {
        return wait_for(launch, &path);
    }
    let file = File::open(&path)?;
    path.close()?;
    run_nameless(launch, &file)
}

/// The file is closed, since one that is open for writing cannot be executed.
fn write_executable(bytes: &[u8], folder: &Path) -> io::Result<TempPath> {
    let mut file = tempfile::Builder::new().prefix("nanoc").tempfile_in(folder)?;
    file.as_file().set_permissions(Permissions::from_mode(0o700))?;
    file.write_all(bytes)?;
    Ok(file.into_temp_path())
}

fn run_nameless(launch: &Launch, file: &File) -> io::Result<Output> {
    let path = |owner: &str| format!("/proc/{owner}/fd/{}", file.as_raw_fd());
    if launch.input.is_some() {
        return wait_for(launch, path(&std::process::id().to_string()).as_ref());
    }
    // qemu opens the executable only after this process has become qemu.
    if !launch.emulator.is_empty() {
        fcntl_setfd(file, FdFlags::empty())?;
    }
    // Even where this fails for lack of `/proc`, it undoes Rust's ignoring of SIGPIPE.
    let error = command(launch, path("self").as_ref()).exec();
    if has_proc() { Err(error) } else { become_program(launch, file) }
}

fn become_program(launch: &Launch, file: &File) -> io::Result<Output> {
    let words = launch.command_line.iter().cloned().map(CString::new);
    let variables = std::env::vars_os()
        .map(|(name, value)| CString::new([name.as_bytes(), value.as_bytes()].join(&b'=')));
    let words: Vec<CString> = words.collect::<Result<_, _>>()?;
    let variables: Vec<CString> = variables.collect::<Result<_, _>>()?;
    let Err(error) = nix::unistd::fexecve(file, &words, &variables);
    Err(error.into())
}

/// Runs the program as a child. Its output is collected if its input is given.
fn wait_for(launch: &Launch, path: &Path) -> io::Result<Output> {
    let mut command = command(launch, path);
    let Some(input) = launch.input else {
        return command.spawn()?.wait_with_output();
    };
    let in_memory = memfd_create("input", MemfdFlags::CLOEXEC).map(File::from);
    let mut file = in_memory.or_else(|_| tempfile::tempfile())?;
    file.write_all(input)?;
    file.rewind()?;
    command.stdin(file).output()
}

fn command(launch: &Launch, path: &Path) -> Command {
    let mut words = launch.command_line.iter().map(|it| OsStr::from_bytes(it));
    let name = words.next().unwrap_or_default();
    let mut command = Command::new(launch.emulator.first().map_or(path, Path::new));
    match launch.emulator {
        [] => command.arg0(name),
        [_, options @ ..] => command.args(options).arg("-0").arg(name).arg(path),
    };
    command.args(words);
    command
}
