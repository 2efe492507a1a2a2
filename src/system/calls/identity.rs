//! Who and where the program is.

use super::{Request, done};
use crate::system::Host;
use rustix::io::Errno;
use rustix::process::{self, Pid};
use std::io::Result;

pub fn process(_: &mut Host, _: &mut Request) -> Result<i64> {
    Ok(std::process::id().into())
}

pub fn parent(_: &mut Host, _: &mut Request) -> Result<i64> {
    Ok(Pid::as_raw(process::getppid()).into())
}

pub fn user(_: &mut Host, _: &mut Request) -> Result<i64> {
    Ok(process::getuid().as_raw().into())
}

pub fn effective_user(_: &mut Host, _: &mut Request) -> Result<i64> {
    Ok(process::geteuid().as_raw().into())
}

pub fn group(_: &mut Host, _: &mut Request) -> Result<i64> {
    Ok(process::getgid().as_raw().into())
}

pub fn effective_group(_: &mut Host, _: &mut Request) -> Result<i64> {
    Ok(process::getegid().as_raw().into())
}

pub fn groups(_: &mut Host, request: &mut Request) -> Result<i64> {
    let groups: Vec<i64> = process::getgroups()?.iter().map(|it| it.as_raw().into()).collect();
    match request.argument(0) {
        0 => {}
        room if room < groups.len() as i64 => return Err(Errno::INVAL.into()),
        _ => request.set_fields(1, 4, &groups)?,
    }
    Ok(groups.len() as i64)
}

/// `uname`. By the name of the system the library knows that it has no process of its own.
pub fn system_names(_: &mut Host, request: &mut Request) -> Result<i64> {
    const ROOM: usize = 65;
    let mut machine = rustix::system::uname().nodename().to_bytes().to_vec();
    machine.truncate(ROOM - 1);
    machine.push(0);
    request.store(0, 0, b"nanoc\0")?;
    done(request.store(0, ROOM, &machine))
}
