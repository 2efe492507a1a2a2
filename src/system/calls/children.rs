//! Child processes. The host cannot fork, so it offers a call that starts a program.

use super::{Request, done, not_implemented};
use crate::system::Host;
use nix::sys::signal::Signal;
use rustix::io::Errno;
use rustix::process::{Pid, WaitOptions, WaitStatus, getpgid, getpgrp, getpid, waitpid};
use std::ffi::OsStr;
use std::io::Result;
use std::os::unix::{ffi::OsStrExt, process::CommandExt};
use std::path::Path;
use std::process::{Command, Stdio};
use std::time::Duration;

/// Linux has no such call. It takes what `execve` does, and then an array of the three descriptors
/// that become the standard streams.
pub const SPAWN: i64 = 0x7000;

/// The signals of Linux, from the first on.
const SIGNALS: &str = "HUP INT QUIT ILL TRAP ABRT BUS FPE KILL USR1 SEGV USR2 PIPE ALRM TERM \
    STKFLT CHLD CONT STOP TSTP TTIN TTOU URG XCPU XFSZ VTALRM PROF WINCH IO PWR SYS";

/// Each signal that the host has too, with its number on Linux.
fn signals() -> impl Iterator<Item = (i64, Signal)> {
    let numbered = (1..).zip(SIGNALS.split(' '));
    numbered.filter_map(|(number, name)| Some((number, format!("SIG{name}").parse().ok()?)))
}

fn start(host: &mut Host, request: &Request, streams: [i64; 3]) -> Result<i64> {
    let path = request.path(0, host)?;
    if path.as_os_str().is_empty() {
        return Err(Errno::NOENT.into());
    }
    // `std` would search for a name that has no slash.
    let is_bare = !path.as_os_str().as_bytes().contains(&b'/');
    let mut command = Command::new(if is_bare { Path::new(".").join(path) } else { path });
    if let [name, arguments @ ..] = &request.texts(1)?[..] {
        command.arg0(OsStr::from_bytes(name));
        command.args(arguments.iter().map(|it| OsStr::from_bytes(it)));
    }
    command.env_clear();
    // Of two variables with one name, the first counts.
    for entry in request.texts(2)?.iter().rev() {
        if let Some(at) = entry.iter().position(|&it| it == b'=') {
            command.env(OsStr::from_bytes(&entry[..at]), OsStr::from_bytes(&entry[at + 1..]));
        }
    }
    if !host.process.folder.as_os_str().is_empty() {
        command.current_dir(&host.process.folder);
    }
    let mut passed = |index: usize| match host.process.descriptor(streams[index]) {
        // `std` cannot leave a standard stream closed.
        Err(_) if streams[index] == index as i64 => Ok(Stdio::null()),
        _ => host.copy_of(streams[index]).map(Stdio::from),
    };
    command.stdin(passed(0)?).stdout(passed(1)?).stderr(passed(2)?);
    let child = command.spawn().map(|it| Pid::from_child(&it))?;
    host.process.traces.children.push(child);
    Ok(child.as_raw_pid().into())
}

pub fn spawn(host: &mut Host, request: &mut Request) -> Result<i64> {
    let streams = [request.field(3, 0, 4)?, request.field(3, 4, 4)?, request.field(3, 8, 4)?];
    start(host, request, streams)
}

/// `execve` returns the child that takes the program's place. The library then waits for it, and
/// ends as it does.
pub fn execute(host: &mut Host, request: &mut Request) -> Result<i64> {
    let child = start(host, request, [0, 1, 2])?;
    host.process.descriptors.clear();
    Ok(child)
}

fn status_on_linux(status: WaitStatus) -> i64 {
    let number = |own: i32| signals().find(|it| it.1 as i32 == own).map_or(own.into(), |it| it.0);
    match (status.terminating_signal(), status.stopping_signal()) {
        (Some(signal), _) => number(signal),
        (_, Some(signal)) => number(signal) << 8 | 0x7f,
        _ => i64::from(status.exit_status().unwrap_or_default()) << 8,
    }
}

/// `wait4`. The host may have children that are not the program's, so it never waits for any one.
pub fn wait(host: &mut Host, request: &mut Request) -> Result<i64> {
    const WITHOUT_WAITING: i64 = 1;
    const ALSO_STOPPED: i64 = 2;
    let (wanted, flags) = (request.argument(0), request.argument(2));
    let mut awaited = host.process.traces.children.clone();
    awaited.retain(|&child| match wanted {
        1.. => i64::from(child.as_raw_pid()) == wanted,
        0 => getpgid(Some(child)) == Ok(getpgrp()),
        -1 => true,
        _ => getpgid(Some(child)).is_ok_and(|it| -i64::from(it.as_raw_pid()) == wanted),
    });
    if awaited.is_empty() {
        return Err(Errno::CHILD.into());
    }
    let mut options = WaitOptions::empty();
    options.set(WaitOptions::NOHANG, flags & WITHOUT_WAITING != 0 || awaited.len() > 1);
    options.set(WaitOptions::UNTRACED, flags & ALSO_STOPPED != 0);
    loop {
        for &child in &awaited {
            let Some((_, status)) = waitpid(Some(child), options)? else { continue };
            host.process.traces.children.retain(|&it| it != child || status.stopped());
            host.empty_relays()?;
            request.set_field(1, 0, 4, status_on_linux(status))?;
            return Ok(child.as_raw_pid().into());
        }
        if flags & WITHOUT_WAITING != 0 {
            return Ok(0);
        }
        std::thread::sleep(Duration::from_millis(1));
    }
}

/// A signal for the program itself would reach nanoc.
pub fn kill(_: &mut Host, request: &mut Request) -> Result<i64> {
    let target = request.argument(0) as i32;
    let signal = match request.argument(1) {
        0 => None,
        _ if [getpid().as_raw_pid(), 0, -1, -getpgrp().as_raw_pid()].contains(&target) => {
            return Err(not_implemented());
        }
        number => Some(signals().find(|it| it.0 == number).ok_or(Errno::INVAL)?.1),
    };
    done(nix::sys::signal::kill(nix::unistd::Pid::from_raw(target), signal))
}
