//! Calls on files that are named by their paths, and on folders.

use super::{Request, done};
use crate::system::{Host, platform};
use rustix::fs::{self, Access, AtFlags, CWD, Dir, Timespec, Timestamps};
use rustix::io::Errno;
use std::fs::File;
use std::io::Result;
use std::os::unix::{ffi::OsStrExt, fs::MetadataExt};

pub fn access(host: &mut Host, request: &mut Request) -> Result<i64> {
    let wanted = Access::from_bits_truncate(request.argument(1) as _);
    done(fs::access(request.path(0, host)?, wanted))
}

pub fn change_mode(host: &mut Host, request: &mut Request) -> Result<i64> {
    done(fs::chmod(request.path(0, host)?, platform::own_mode(request.argument(1))))
}

pub fn change_owner(host: &mut Host, request: &mut Request) -> Result<i64> {
    let [user, group] = [1, 2].map(|index| Some(request.argument(index) as u32));
    done(std::os::unix::fs::chown(request.path(0, host)?, user, group))
}

pub fn set_mask(host: &mut Host, request: &mut Request) -> Result<i64> {
    let before = rustix::process::umask(platform::own_mode(request.argument(0)));
    host.process.traces.first_mask.get_or_insert(before);
    Ok(before.bits().into())
}

pub fn rename(host: &mut Host, request: &mut Request) -> Result<i64> {
    done(fs::rename(request.path(0, host)?, request.path(1, host)?))
}

pub fn truncate(host: &mut Host, request: &mut Request) -> Result<i64> {
    done(nix::unistd::truncate(&request.path(0, host)?, request.length() as _))
}

pub fn make_fifo(host: &mut Host, request: &mut Request) -> Result<i64> {
    let permissions = nix::sys::stat::Mode::from_bits_truncate(request.argument(1) as _);
    done(nix::unistd::mkfifo(&request.path(0, host)?, permissions))
}

/// `utimensat`. No times mean the present.
pub fn set_times(host: &mut Host, request: &mut Request) -> Result<i64> {
    let time = |offset: usize| -> Result<Timespec> {
        if request.argument(2) == 0 {
            return Ok(Timespec { tv_sec: 0, tv_nsec: fs::UTIME_NOW });
        }
        let nanoseconds = request.field(2, offset + 8, 8)?;
        Ok(Timespec { tv_sec: request.field(2, offset, 8)?, tv_nsec: nanoseconds as _ })
    };
    let times = Timestamps { last_access: time(0)?, last_modification: time(16)? };
    done(fs::utimensat(CWD, request.path(1, host)?, &times, AtFlags::empty()))
}

/// `statx`, whose answer is laid out alike on all machines.
pub fn status(host: &mut Host, request: &mut Request) -> Result<i64> {
    const OF_THE_LINK: i64 = 0x100;
    const OF_THE_DESCRIPTOR: i64 = 0x1000;
    let status = match request.argument(2) {
        OF_THE_LINK => request.path(1, host)?.symlink_metadata(),
        OF_THE_DESCRIPTOR => host.with_file(request.argument(0), File::metadata),
        _ => request.path(1, host)?.metadata(),
    }?;
    let (special, device) = (status.rdev() as _, status.dev() as _);
    let fields: [(usize, usize, i64); 16] = [
        (16, 4, status.nlink() as i64),
        (20, 4, status.uid().into()),
        (24, 4, status.gid().into()),
        (28, 2, status.mode().into()),
        (32, 8, status.ino() as i64),
        (40, 8, status.size() as i64),
        (64, 8, status.atime()),
        (72, 4, status.atime_nsec()),
        (96, 8, status.ctime()),
        (104, 4, status.ctime_nsec()),
        (112, 8, status.mtime()),
        (120, 4, status.mtime_nsec()),
        (128, 4, fs::major(special).into()),
        (132, 4, fs::minor(special).into()),
        (136, 4, fs::major(device).into()),
        (140, 4, fs::minor(device).into()),
    ];
    done(fields.into_iter().try_for_each(|(at, size, to)| request.set_field(4, at, size, to)))
}

// Links

/// `linkat`.
pub fn link(host: &mut Host, request: &mut Request) -> Result<i64> {
    let flags = if request.argument(4) == 0 { AtFlags::empty() } else { AtFlags::SYMLINK_FOLLOW };
    done(fs::linkat(CWD, request.path(1, host)?, CWD, request.path(3, host)?, flags))
}

pub fn symbolic_link(host: &mut Host, request: &mut Request) -> Result<i64> {
    done(fs::symlink(request.text(0)?, request.path(1, host)?))
}

pub fn read_link(host: &mut Host, request: &mut Request) -> Result<i64> {
    let mut target = fs::readlink(request.path(0, host)?, [])?.into_bytes();
    target.truncate(request.argument(2) as usize);
    request.store(1, 0, &target)?;
    Ok(target.len() as i64)
}

// Folders

pub fn make_folder(host: &mut Host, request: &mut Request) -> Result<i64> {
    done(fs::mkdir(request.path(0, host)?, platform::own_mode(request.argument(1))))
}

pub fn remove_folder(host: &mut Host, request: &mut Request) -> Result<i64> {
    done(fs::rmdir(request.path(0, host)?))
}

pub fn change_folder(host: &mut Host, request: &mut Request) -> Result<i64> {
    let folder = request.path(0, host)?.canonicalize()?;
    // Only a folder that may be searched has this entry.
    folder.join(".").metadata()?;
    host.process.folder = folder;
    Ok(0)
}

pub fn working_folder(host: &mut Host, request: &mut Request) -> Result<i64> {
    let folder = host.process.path(b".")?.canonicalize()?;
    let name = [folder.as_os_str().as_bytes(), b"\0"].concat();
    if name.len() as i64 > request.argument(1) {
        return Err(Errno::RANGE.into());
    }
    request.store(0, 0, &name)?;
    Ok(name.len() as i64)
}

fn names_in(folder: &File) -> Result<Vec<Vec<u8>>> {
    let mut names = Vec::new();
    for entry in Dir::read_from(folder)? {
        names.push(entry?.file_name().to_bytes_with_nul().to_vec());
    }
    names.reverse();
    Ok(names)
}

/// `getdents64`. It gives one entry, with only its size and its name.
pub fn read_folder(host: &mut Host, request: &mut Request) -> Result<i64> {
    const SIZE: usize = 16;
    const NAME: usize = 19;
    let number = request.argument(0);
    let mut names = match host.process.descriptor(number)?.unread_names.take() {
        Some(names) => names,
        None => host.with_file(number, names_in)?,
    };
    let next = names.pop();
    host.process.descriptor(number)?.unread_names = Some(names);
    let Some(name) = next else { return Ok(0) };
    let size = (NAME + name.len()) as i64;
    request.set_field(1, SIZE, 2, size)?;
    request.store(1, NAME, &name)?;
    Ok(size)
}
