//! Clocks.

use super::{Request, done};
use crate::system::{Host, platform};
use nix::sys::resource::{UsageWho, getrusage};
use nix::sys::time::TimeValLike;
use rustix::io::Errno;
use std::io::Result;
use std::time::{Duration, SystemTime};

/// `clock_gettime`, which the library only asks for the time of day.
pub fn of_day(_: &mut Host, request: &mut Request) -> Result<i64> {
    let now = SystemTime::UNIX_EPOCH.elapsed().unwrap_or_default();
    done(request.set_fields(1, 8, &[now.as_secs() as i64, now.subsec_nanos().into()]))
}

/// `clock_nanosleep`.
pub fn sleep(_: &mut Host, request: &mut Request) -> Result<i64> {
    let (Ok(seconds), nanoseconds @ 0..1_000_000_000) =
        (u64::try_from(request.field(2, 0, 8)?), request.field(2, 8, 8)?)
    else {
        return Err(Errno::INVAL.into());
    };
    std::thread::sleep(Duration::new(seconds, nanoseconds as u32));
    Ok(0)
}

/// `getrusage`. All of the program's own time counts as the user's.
pub fn usage(host: &mut Host, request: &mut Request) -> Result<i64> {
    const MILLION: i64 = 1_000_000;
    let [user, system] = if request.argument(0) == 0 {
        [platform::processor_time().saturating_sub(host.process.started).as_micros() as i64, 0]
    } else {
        let usage = getrusage(UsageWho::RUSAGE_CHILDREN)?;
        [usage.user_time(), usage.system_time()].map(|it| it.num_microseconds())
    };
    let fields = [user / MILLION, user % MILLION, system / MILLION, system % MILLION];
    done(request.set_fields(1, request.word(), &fields))
}
