//! Calls on descriptors.

use super::{Request, done, not_implemented};
use crate::system::{Descriptor, Host, Standard, Stream, platform};
use nix::fcntl::{FcntlArg, fcntl};
use nix::libc;
use nix::sys::select::{FD_SETSIZE, FdSet};
use nix::sys::time::TimeVal;
use rustix::fs::{self, OFlags};
use rustix::io::Errno;
use std::fs::File;
use std::io::{IsTerminal, Result, Seek, SeekFrom, Write};
use std::os::fd::{AsFd, AsRawFd, OwnedFd};
use std::os::unix::fs::FileExt;

/// No descriptor has this number or a higher one.
const MOST: i64 = 1 << 20;

/// A file that stands for an output of the console, where that is not the host's own.
pub struct Relay {
    file: File,
    passed_on: u64,
}

impl Host<'_, '_> {
    /// Does something with the host's file for a descriptor.
    pub(super) fn with_file<T>(
        &mut self,
        number: i64,
        act: impl FnOnce(&File) -> Result<T>,
    ) -> Result<T> {
        // Closing a copy would give up the locks on the file.
        if let Stream::File(file) = self.process.stream(number)? {
            return act(file);
        }
        act(&self.copy_of(number)?)
    }

    /// Another descriptor of the host for the same open file.
    pub(super) fn copy_of(&mut self, number: i64) -> Result<File> {
        let standard = match self.process.stream(number)? {
            Stream::File(file) => return file.try_clone(),
            Stream::Standard(standard) => *standard,
        };
        let own = match (standard, &self.given_input) {
            (Standard::Input, None) => rustix::stdio::stdin(),
            (Standard::Output, None) => rustix::stdio::stdout(),
            (Standard::Errors, None) => rustix::stdio::stderr(),
            (Standard::Input, Some(given)) => {
                let mut file = tempfile::tempfile()?;
                file.write_all(given.get_ref())?;
                file.seek(SeekFrom::Start(given.position()))?;
                self.replace_input(&file)?;
                return Ok(file);
            }
            (Standard::Output, Some(_)) => return self.relay(0),
            (Standard::Errors, Some(_)) => return self.relay(1),
        };
        Ok(own.try_clone_to_owned()?.into())
    }

    fn replace_input(&mut self, file: &File) -> Result<()> {
        for descriptor in self.process.descriptors.iter_mut().flatten() {
            if let Stream::Standard(Standard::Input) = descriptor.stream {
                descriptor.stream = Stream::File(file.try_clone()?);
            }
        }
        Ok(())
    }

    fn relay(&mut self, index: usize) -> Result<File> {
        let relay = match &mut self.process.traces.relays[index] {
            Some(relay) => relay,
            absent => absent.insert(Relay { file: tempfile::tempfile()?, passed_on: 0 }),
        };
        relay.file.try_clone()
    }

    /// Gives the console what child processes have written for it.
    pub(super) fn empty_relays(&mut self) -> Result<()> {
        let outputs: [&mut dyn Write; 2] = [&mut self.console.output, &mut self.console.errors];
        for (relay, output) in self.process.traces.relays.iter_mut().zip(outputs) {
            let Some(Relay { file, passed_on }) = relay else { continue };
            let mut bytes = vec![0; file.metadata()?.len().saturating_sub(*passed_on) as usize];
            file.read_exact_at(&mut bytes, *passed_on)?;
            *passed_on += bytes.len() as u64;
            output.write_all(&bytes)?;
        }
        Ok(())
    }

    fn duplicate(&mut self, number: i64, flags: i64) -> Result<Descriptor> {
        let stream = match self.process.stream(number)? {
            Stream::Standard(standard) => Stream::Standard(*standard),
            Stream::File(file) => Stream::File(file.try_clone()?),
        };
        Ok(Descriptor::new(stream, flags))
    }
}

/// `dup3`.
pub fn duplicate_to(host: &mut Host, request: &mut Request) -> Result<i64> {
    let copy = host.duplicate(request.argument(0), request.argument(2))?;
    match request.argument(1) {
        number @ 0..MOST => Ok(host.process.put(number as usize, copy)),
        _ => Err(Errno::BADF.into()),
    }
}

pub fn pipe(host: &mut Host, request: &mut Request) -> Result<i64> {
    let ((reader, writer), flags) = (std::io::pipe()?, request.argument(1));
    let ends = [OwnedFd::from(reader), OwnedFd::from(writer)]
        .map(|end| host.process.add(0, Descriptor::new(Stream::File(end.into()), flags)));
    done(request.set_fields(0, 4, &ends))
}

pub fn change_mode(host: &mut Host, request: &mut Request) -> Result<i64> {
    let mode = platform::own_mode(request.argument(1));
    host.with_file(request.argument(0), |file| done(fs::fchmod(file, mode)))
}

pub fn change_owner(host: &mut Host, request: &mut Request) -> Result<i64> {
    let [user, group] = [1, 2].map(|index| Some(request.argument(index) as u32));
    host.with_file(request.argument(0), |file| done(std::os::unix::fs::fchown(file, user, group)))
}

pub fn synchronise(host: &mut Host, request: &mut Request) -> Result<i64> {
    host.with_file(request.argument(0), |file| done(fs::fsync(file)))
}

pub fn truncate(host: &mut Host, request: &mut Request) -> Result<i64> {
    host.with_file(request.argument(0), |file| done(fs::ftruncate(file, request.length() as u64)))
}

/// The only `ioctl` that the library makes tells whether there is a terminal.
pub fn probe_terminal(host: &mut Host, request: &mut Request) -> Result<i64> {
    let is_terminal = host.with_file(request.argument(0), |file| Ok(file.is_terminal()))?;
    if is_terminal { Ok(0) } else { Err(Errno::NOTTY.into()) }
}

/// `fcntl`. The commands on locks have other numbers on the 32-bit machine.
pub fn control(host: &mut Host, request: &mut Request) -> Result<i64> {
    const DUPLICATE: i64 = 0;
    const GET_DESCRIPTOR_FLAGS: i64 = 1;
    const SET_DESCRIPTOR_FLAGS: i64 = 2;
    const GET_FLAGS: i64 = 3;
    const SET_FLAGS: i64 = 4;
    const DUPLICATE_CLOSED_ON_EXEC: i64 = 1030;
    let [number, command, operand] = [0, 1, 2].map(|index| request.argument(index));
    match command {
        DUPLICATE | DUPLICATE_CLOSED_ON_EXEC if (0..MOST).contains(&operand) => {
            let mut copy = host.duplicate(number, 0)?;
            copy.is_closed_on_exec = command != DUPLICATE;
            Ok(host.process.add(operand as usize, copy))
        }
        GET_DESCRIPTOR_FLAGS => Ok(host.process.descriptor(number)?.is_closed_on_exec.into()),
        SET_DESCRIPTOR_FLAGS => {
            host.process.descriptor(number)?.is_closed_on_exec = operand & 1 != 0;
            Ok(0)
        }
        GET_FLAGS => {
            let own: OFlags = host.with_file(number, |file| Ok(fs::fcntl_getfl(file)?))?;
            Ok(platform::FLAGS.iter().filter(|it| own.contains(it.1)).map(|it| it.0).sum())
        }
        SET_FLAGS => {
            host.with_file(number, |file| done(fs::fcntl_setfl(file, platform::own_flags(operand))))
        }
        5 | 12 => host.with_file(number, |file| test_lock(file, request)),
        6 | 13 => host.with_file(number, |it| apply(it, FcntlArg::F_SETLK(&lock(request)?))),
        7 | 14 => host.with_file(number, |it| apply(it, FcntlArg::F_SETLKW(&lock(request)?))),
        _ => Err(not_implemented()),
    }
}

fn apply(file: &File, command: FcntlArg) -> Result<i64> {
    Ok(fcntl(file, command)?.into())
}

/// The kinds of lock, in the order of their numbers on Linux.
const LOCKS: [i16; 3] = [libc::F_RDLCK as _, libc::F_WRLCK as _, libc::F_UNLCK as _];

fn lock(request: &Request) -> Result<libc::flock> {
    Ok(libc::flock {
        l_type: *LOCKS.get(request.field(2, 0, 2)? as usize).ok_or(Errno::INVAL)?,
        l_whence: request.field(2, 2, 2)? as _,
        l_start: request.field(2, 8, 8)? as _,
        l_len: request.field(2, 16, 8)? as _,
        l_pid: 0,
        #[cfg(any(target_os = "freebsd", target_os = "illumos", target_os = "solaris"))]
        l_sysid: 0,
        #[cfg(any(target_os = "illumos", target_os = "solaris"))]
        l_pad: [0; 4],
    })
}

fn test_lock(file: &File, request: &mut Request) -> Result<i64> {
    let mut found = lock(request)?;
    apply(file, FcntlArg::F_GETLK(&mut found))?;
    let kind = LOCKS.iter().position(|it| *it == found.l_type).unwrap_or_default();
    done(request.set_field(2, 0, 2, kind as i64))
}

/// The descriptors in one of the sets of a `select`.
fn members(request: &Request, index: usize) -> Result<Vec<i64>> {
    let (word, mut members) = (request.word(), Vec::new());
    for number in 0..request.argument(0) as usize {
        if request.field(index, number / (8 * word) * word, word)? >> (number % (8 * word)) & 1 == 1
        {
            members.push(number as i64);
        }
    }
    Ok(members)
}

fn set_members(request: &mut Request, index: usize, members: &[i64]) -> Result<()> {
    let bits = 8 * request.word();
    let mut words = vec![0; (request.argument(0) as usize).div_ceil(bits)];
    for &number in members {
        words[number as usize / bits] |= 1 << (number as usize % bits);
    }
    request.set_fields(index, request.word(), &words)
}

/// `pselect6`.
pub fn select(host: &mut Host, request: &mut Request) -> Result<i64> {
    let mut watched = Vec::new();
    for index in 0..3 {
        for number in members(request, index + 1)? {
            watched.push((index, number, host.copy_of(number)?));
        }
    }
    let mut sets = [FdSet::new(); 3];
    for (index, _, file) in &watched {
        if file.as_raw_fd() as usize >= FD_SETSIZE {
            return Err(Errno::INVAL.into());
        }
        sets[*index].insert(file.as_fd());
    }
    let mut timeout = None;
    if request.argument(4) != 0 {
        let (seconds, nanoseconds) = (request.field(4, 0, 8)?, request.field(4, 8, 8)?);
        timeout = Some(TimeVal::new(seconds as _, (nanoseconds / 1000) as _));
    }
    let [readable, writable, urgent] = &mut sets;
    let count = nix::sys::select::select(None, readable, writable, urgent, timeout.as_mut())?;
    for (index, set) in sets.iter().enumerate() {
        let ready = watched.iter().filter(|it| it.0 == index && set.contains(it.2.as_fd()));
        set_members(request, index + 1, &ready.map(|it| it.1).collect::<Vec<_>>())?;
    }
    Ok(count.into())
}
