//! The files and streams of a program that is evaluated or simulated.

use crate::console::Console;
use nanoc_languages::base::System;
use std::ffi::OsString;
use std::fs::{File, OpenOptions};
use std::io::{self, Read, Result, Seek, SeekFrom, Write};

const BAD_DESCRIPTOR: i32 = 9;
const ILLEGAL_SEEK: i32 = 29;
const FIRST_FILE: i64 = 3;

pub struct Host<'a, 'c> {
    console: &'a mut Console<'c>,
    arguments: Vec<Vec<u8>>,
    environment: Vec<Vec<u8>>,
    pub files: Vec<Option<File>>,
    started: std::time::Instant,
}

impl<'a, 'c> Host<'a, 'c> {
    pub fn new(console: &'a mut Console<'c>, arguments: Vec<Vec<u8>>) -> Self {
        let entry = |(name, value): (OsString, OsString)| {
            [name.as_encoded_bytes(), value.as_encoded_bytes()].join(&b'=')
        };
        let environment = std::env::vars_os().map(entry).collect();
        Host {
            console,
            arguments,
            environment,
            files: Vec::new(),
            started: std::time::Instant::now(),
        }
    }

    fn entry(&mut self, descriptor: i64) -> Result<&mut Option<File>> {
        let entry = usize::try_from(descriptor - FIRST_FILE)
            .ok()
            .and_then(|index| self.files.get_mut(index));
        entry.ok_or(io::Error::from_raw_os_error(BAD_DESCRIPTOR))
    }

    fn file(&mut self, descriptor: i64) -> Result<&mut File> {
        self.entry(descriptor)?.as_mut().ok_or(io::Error::from_raw_os_error(BAD_DESCRIPTOR))
    }
}

impl System for Host<'_, '_> {
    fn write(&mut self, descriptor: i64, bytes: &[u8]) -> Result<()> {
        match descriptor {
            1 => self.console.output.write_all(bytes),
            2 => self.console.errors.write_all(bytes),
            _ => self.file(descriptor)?.write_all(bytes),
        }
    }

    fn flush(&mut self) -> Result<()> {
        self.console.output.flush()
    }

    fn read(&mut self, descriptor: i64, buffer: &mut [u8]) -> Result<usize> {
        match (descriptor, &mut self.console.given_input) {
            (0, Some(given)) => given.read(buffer),
            (0, None) => io::stdin().read(buffer),
            _ => self.file(descriptor)?.read(buffer),
        }
    }

    fn open(&mut self, path: &[u8], flags: i64, permissions: i64) -> Result<i64> {
        let (mut options, has) = (OpenOptions::new(), |flag: i64| flags & flag != 0);
        options
            .read(!has(1))
            .write(has(3))
            .append(has(0o2000))
            .truncate(has(0o1000) && !has(0o2000));
        options.create(has(0o100)).create_new(has(0o100) && has(0o200));
        #[cfg(unix)]
        std::os::unix::fs::OpenOptionsExt::mode(&mut options, permissions as u32);
        let file = options.open(&*String::from_utf8_lossy(path))?;
        let index = self.files.iter().position(Option::is_none).unwrap_or(self.files.len());
        self.files.resize_with(self.files.len().max(index + 1), || None);
        self.files[index] = Some(file);
        Ok(FIRST_FILE + index as i64)
    }

    fn close(&mut self, descriptor: i64) -> Result<()> {
        if descriptor < FIRST_FILE {
            Ok(())
        } else {
            self.entry(descriptor).map(|entry| *entry = None)
        }
    }

    fn seek(&mut self, descriptor: i64, offset: i64, whence: i64) -> Result<i64> {
        if descriptor < FIRST_FILE {
            return Err(io::Error::from_raw_os_error(ILLEGAL_SEEK));
        }
        let place =
            [SeekFrom::Start(offset as u64), SeekFrom::Current(offset), SeekFrom::End(offset)];
        self.file(descriptor)?.seek(place[whence as usize % 3]).map(|at| at as i64)
    }

    fn remove(&mut self, path: &[u8]) -> Result<()> {
        std::fs::remove_file(&*String::from_utf8_lossy(path))
    }

    fn milliseconds(&self) -> i64 {
        self.started.elapsed().as_millis() as i64
    }

    fn environment(&self) -> &[Vec<u8>] {
        &self.environment
    }

    fn arguments(&self) -> &[Vec<u8>] {
        &self.arguments
    }
}
