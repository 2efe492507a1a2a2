//! The files and streams of a program that is evaluated or simulated. They behave as those of a
//! compiled program do on Linux, as far as the host allows.

#[cfg(unix)]
mod calls;
mod errors;
#[cfg_attr(unix, path = "unix.rs")]
#[cfg_attr(not(unix), path = "portable.rs")]
mod platform;

use crate::console::Console;
use errors::{BAD_DESCRIPTOR, ILLEGAL_SEEK, INVALID_ARGUMENT, as_on_linux};
use nanoc_languages::base::System;
use std::ffi::OsString;
use std::fs::File;
use std::io::{Cursor, Error, Read, Result, Seek, SeekFrom, Write};
use std::path::PathBuf;
use std::time::Duration;

/// The flags of `open(2)`, as a [`System`] gets them.
mod flag {
    pub const WRITE_ONLY: i64 = 0o1;
    pub const READ_WRITE: i64 = 0o2;
    pub const CREATE: i64 = 0o100;
    pub const EXCLUSIVE: i64 = 0o200;
    pub const TRUNCATE: i64 = 0o1000;
    pub const APPEND: i64 = 0o2000;
    #[cfg(unix)]
    pub const WITHOUT_WAITING: i64 = 0o4000;
    #[cfg(unix)]
    pub const NO_TERMINAL: i64 = 0o400;
    #[cfg(unix)]
    pub const SYNCHRONOUS: i64 = 0o4_010_000;
    #[cfg(unix)]
    pub const CLOSED_ON_EXEC: i64 = 0o2_000_000;
}

#[derive(Clone, Copy)]
enum Standard {
    Input,
    Output,
    Errors,
}

enum Stream {
    Standard(Standard),
    File(File),
}

struct Descriptor {
    stream: Stream,
    #[cfg(unix)]
    is_closed_on_exec: bool,
    /// Of a folder that is being read, the last one first.
    #[cfg(unix)]
    unread_names: Option<Vec<Vec<u8>>>,
}

impl Descriptor {
    fn new(stream: Stream, _flags: i64) -> Descriptor {
        Descriptor {
            stream,
            #[cfg(unix)]
            is_closed_on_exec: _flags & flag::CLOSED_ON_EXEC != 0,
            #[cfg(unix)]
            unread_names: None,
        }
    }
}

/// What lasts from one phrase of a session to the next. Several programs may run within one process
/// of the host, so each has its own descriptors and its own working folder.
pub struct Process {
    descriptors: Vec<Option<Descriptor>>,
    /// It is empty as long as the program works in the folder of the host.
    folder: PathBuf,
    /// The processor time that was used before the program began.
    started: Duration,
    #[cfg(unix)]
    traces: calls::Traces,
}

impl Default for Process {
    fn default() -> Process {
        let standard = [Standard::Input, Standard::Output, Standard::Errors];
        Process {
            descriptors: standard.map(|it| Some(Descriptor::new(Stream::Standard(it), 0))).into(),
            folder: PathBuf::new(),
            started: platform::processor_time(),
            #[cfg(unix)]
            traces: calls::Traces::default(),
        }
    }
}

impl Process {
    fn descriptor(&mut self, number: i64) -> Result<&mut Descriptor> {
        let entry = usize::try_from(number).ok().and_then(|it| self.descriptors.get_mut(it));
        entry.and_then(Option::as_mut).ok_or(Error::from_raw_os_error(BAD_DESCRIPTOR))
    }

    fn stream(&mut self, descriptor: i64) -> Result<&mut Stream> {
        Ok(&mut self.descriptor(descriptor)?.stream)
    }

    fn put(&mut self, number: usize, descriptor: Descriptor) -> i64 {
        if number >= self.descriptors.len() {
            self.descriptors.resize_with(number + 1, || None);
        }
        self.descriptors[number] = Some(descriptor);
        number as i64
    }

    /// Gives it the first free number that is not below the lowest.
    fn add(&mut self, lowest: usize, descriptor: Descriptor) -> i64 {
        let taken = self.descriptors.iter().skip(lowest).take_while(|it| it.is_some()).count();
        self.put(lowest + taken, descriptor)
    }

    /// What the host calls a file that the program names.
    fn path(&self, name: &[u8]) -> Result<PathBuf> {
        Ok(if name.is_empty() { PathBuf::new() } else { self.folder.join(platform::path(name)?) })
    }
}

pub struct Host<'a, 'c> {
    console: &'a mut Console<'c>,
    /// The console's given input, which stands for a file. Its outputs then stand for pipes.
    given_input: Option<Cursor<&'c [u8]>>,
    arguments: Vec<Vec<u8>>,
    environment: Vec<Vec<u8>>,
    pub process: Process,
}

impl<'a, 'c> Host<'a, 'c> {
    pub fn new(console: &'a mut Console<'c>, arguments: Vec<Vec<u8>>) -> Self {
        let entry = |(name, value): (OsString, OsString)| {
            [name.as_encoded_bytes(), value.as_encoded_bytes()].join(&b'=')
        };
        let environment = std::env::vars_os().map(entry).collect();
        let given_input = console.given_input.map(Cursor::new);
        Host { console, given_input, arguments, environment, process: Process::default() }
    }

    /// Tells the console how much of its given input is left, for the next phrase of a session.
    fn return_input(&mut self) {
        if let Some(given) = &self.given_input {
            let unread = given.get_ref().get(given.position() as usize..);
            self.console.given_input = Some(unread.unwrap_or_default());
        }
    }
}

impl System for Host<'_, '_> {
    fn write(&mut self, descriptor: i64, bytes: &[u8]) -> Result<()> {
        match self.process.stream(descriptor)? {
            Stream::Standard(Standard::Input) => Err(Error::from_raw_os_error(BAD_DESCRIPTOR)),
            Stream::Standard(Standard::Output) => self.console.output.write_all(bytes),
            Stream::Standard(Standard::Errors) => self.console.errors.write_all(bytes),
            Stream::File(file) => file.write_all(bytes),
        }
    }

    fn flush(&mut self) -> Result<()> {
        self.console.output.flush()
    }

    fn write_some(&mut self, descriptor: i64, bytes: &[u8]) -> Result<usize> {
        self.flush().map_err(as_on_linux)?;
        match self.process.stream(descriptor)? {
            Stream::File(file) => file.write(bytes).map_err(as_on_linux),
            Stream::Standard(stream) if self.given_input.is_none() => {
                platform::write(*stream, bytes).map_err(as_on_linux)
            }
            Stream::Standard(_) => {
                self.write(descriptor, bytes).and_then(|()| self.flush()).map_err(as_on_linux)?;
                Ok(bytes.len())
            }
        }
    }

    fn read(&mut self, descriptor: i64, buffer: &mut [u8]) -> Result<usize> {
        let read = match (self.process.stream(descriptor)?, &mut self.given_input) {
            (Stream::File(file), _) => file.read(buffer),
            (Stream::Standard(Standard::Input), Some(given)) => given.read(buffer),
            (Stream::Standard(Standard::Input), None) => platform::read_input(buffer),
            (Stream::Standard(_), _) => return Err(Error::from_raw_os_error(BAD_DESCRIPTOR)),
        };
        self.return_input();
        read.map_err(as_on_linux)
    }

    fn open(&mut self, path: &[u8], flags: i64, permissions: i64) -> Result<i64> {
        let opened = self.process.path(path).and_then(|it| platform::open(&it, flags, permissions));
        let stream = Stream::File(opened.map_err(as_on_linux)?);
        Ok(self.process.add(0, Descriptor::new(stream, flags)))
    }

    fn close(&mut self, descriptor: i64) -> Result<()> {
        self.process.stream(descriptor)?;
        self.process.descriptors[descriptor as usize] = None;
        Ok(())
    }

    fn seek(&mut self, descriptor: i64, offset: i64, whence: i64) -> Result<i64> {
        self.flush().map_err(as_on_linux)?;
        let descriptor = self.process.descriptor(descriptor)?;
        #[cfg(unix)]
        descriptor.unread_names.take();
        let stream = &mut descriptor.stream;
        let place = match whence {
            0 => SeekFrom::Start(offset as u64),
            1 => SeekFrom::Current(offset),
            2 => SeekFrom::End(offset),
            _ => return Err(Error::from_raw_os_error(INVALID_ARGUMENT)),
        };
        let moved = match (stream, &mut self.given_input) {
            (Stream::File(file), _) => file.seek(place),
            (Stream::Standard(stream), None) => platform::seek(*stream, place),
            (Stream::Standard(Standard::Input), Some(_)) if whence == 0 && offset < 0 => {
                return Err(Error::from_raw_os_error(INVALID_ARGUMENT));
            }
            (Stream::Standard(Standard::Input), Some(given)) => given.seek(place),
            (Stream::Standard(_), Some(_)) => return Err(Error::from_raw_os_error(ILLEGAL_SEEK)),
        };
        self.return_input();
        moved.map(|position| position as i64).map_err(as_on_linux)
    }

    fn remove(&mut self, path: &[u8]) -> Result<()> {
        self.process.path(path).and_then(std::fs::remove_file).map_err(as_on_linux)
    }

    fn file_mode(&mut self, path: &[u8]) -> Result<u32> {
        let status = self.process.path(path).and_then(std::fs::metadata).map_err(as_on_linux)?;
        Ok(platform::mode(&status))
    }

    fn milliseconds(&self) -> i64 {
        platform::processor_time().saturating_sub(self.process.started).as_millis() as i64
    }

    fn environment(&self) -> &[Vec<u8>] {
        &self.environment
    }

    fn arguments(&self) -> &[Vec<u8>] {
        &self.arguments
    }

    fn memory(&self) -> Option<u64> {
        crate::memory::for_a_program()
    }

    #[cfg(unix)]
    fn call(&mut self, call: &mut dyn nanoc_languages::base::SystemCall) -> Result<i64> {
        self.flush().map_err(as_on_linux)?;
        calls::answer(self, call)
    }
}
