//! The system calls that the library makes by number, answered with what a Unix host offers.
//!
//! Each is answered as far as `runtime/src/library/internal/kernel.ml` and its users need it. Those
//! that would act on nanoc itself, such as `fork`, `setuid` and `alarm`, are not implemented.

mod children;
mod descriptors;
mod files;
mod identity;
mod request;
mod time;

use super::Host;
use super::errors::as_on_linux;
use nanoc_languages::base::SystemCall;
use request::Request;
use rustix::fs::Mode;
use std::io::{Error, ErrorKind, Result};

const NOT_IMPLEMENTED: i32 = 38;

type Answer = fn(&mut Host, &mut Request) -> Result<i64>;

/// By their numbers on x86-64, ppc64le and ppc.
const CALLS: &[([i64; 3], Answer)] = &[
    ([21, 33, 33], files::access),
    ([80, 12, 12], files::change_folder),
    ([90, 15, 15], files::change_mode),
    ([92, 181, 181], files::change_owner),
    ([79, 182, 182], files::working_folder),
    ([217, 202, 202], files::read_folder),
    ([265, 294, 294], files::link),
    ([83, 39, 39], files::make_folder),
    ([133, 14, 14], files::make_fifo),
    ([89, 85, 85], files::read_link),
    ([82, 38, 38], files::rename),
    ([84, 40, 40], files::remove_folder),
    ([332, 383, 383], files::status),
    ([88, 83, 83], files::symbolic_link),
    ([76, 92, 193], files::truncate),
    ([95, 60, 60], files::set_mask),
    ([280, 304, 412], files::set_times),
    ([292, 316, 316], descriptors::duplicate_to),
    ([91, 94, 94], descriptors::change_mode),
    ([93, 95, 95], descriptors::change_owner),
    ([72, 55, 204], descriptors::control),
    ([74, 118, 118], descriptors::synchronise),
    ([77, 93, 194], descriptors::truncate),
    ([16, 54, 54], descriptors::probe_terminal),
    ([293, 317, 317], descriptors::pipe),
    ([270, 280, 413], descriptors::select),
    ([59, 11, 11], children::execute),
    ([62, 37, 37], children::kill),
    ([61, 114, 114], children::wait),
    ([children::SPAWN; 3], children::spawn),
    ([228, 246, 403], time::of_day),
    ([230, 248, 407], time::sleep),
    ([98, 77, 77], time::usage),
    ([39, 20, 20], identity::process),
    ([110, 64, 64], identity::parent),
    ([102, 24, 24], identity::user),
    ([107, 49, 49], identity::effective_user),
    ([104, 47, 47], identity::group),
    ([108, 50, 50], identity::effective_group),
    ([115, 80, 80], identity::groups),
    ([63, 122, 122], identity::system_names),
];

/// What the calls of one program have left behind.
#[derive(Default)]
pub struct Traces {
    /// Those that have not been waited for.
    children: Vec<rustix::process::Pid>,
    /// For standard output and standard error.
    relays: [Option<descriptors::Relay>; 2],
    /// The host's mask for permissions, if the program has changed it.
    first_mask: Option<Mode>,
}

impl Drop for Traces {
    fn drop(&mut self) {
        if let Some(mask) = self.first_mask {
            rustix::process::umask(mask);
        }
    }
}

pub fn answer(host: &mut Host, call: &mut dyn SystemCall) -> Result<i64> {
    let column = ["x86-64", "ppc64le", "ppc"].iter().position(|it| *it == call.machine());
    let known = column.and_then(|column| CALLS.iter().find(|it| it.0[column] == call.number()));
    let result = match known {
        Some((_, answer)) => answer(host, &mut Request::new(call)),
        None => Err(not_implemented()),
    };
    result.map_err(|error| match error.raw_os_error() {
        None if error.kind() == ErrorKind::Unsupported => Error::from_raw_os_error(NOT_IMPLEMENTED),
        _ => as_on_linux(error),
    })
}

fn not_implemented() -> Error {
    ErrorKind::Unsupported.into()
}

/// The answer of a call that has no result.
fn done<E>(outcome: std::result::Result<(), E>) -> Result<i64>
where
    Error: From<E>,
{
    outcome?;
    Ok(0)
}
