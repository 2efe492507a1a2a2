//! An extensible nanopass compiler.
//!
//! A crate that declares layers with [`prelude`] and calls [`main`] is a `nanoc` command that knows
//! them. `nanoc new NAME` writes such a crate, and `docs/tutorial.md` goes on from there.

mod arguments;
mod backend;
mod commands;
mod console;
mod files;
mod input;
mod inspect;
mod launch;
mod layers;
mod memory;
mod pipeline;
mod progress;
mod system;

pub use backend::TextBackend;
pub use nanoc_backends::RuntimeSource;
pub use nanoc_core as framework;
pub use nanoc_languages as languages;
pub use nanoc_languages::prelude;

// These are used through registration alone, and a crate that nothing mentions is not linked.
use {nanoc_passes as _, nanoc_runtime as _, nanoc_views as _};

use console::Console;
use std::ffi::OsString;
use std::io::{BufWriter, Write};
use std::process::ExitCode;

/// Runs the command line of this process, with every layer and pass that is linked into it.
pub fn main() -> ExitCode {
    memory::report_lack_of_stack();
    ExitCode::from(on_a_large_stack(|| {
        let (mut output, mut errors) =
            (BufWriter::new(std::io::stdout().lock()), std::io::stderr());
        let mut console = Console::new(None, &mut output, &mut errors);
        commands::dispatch(std::env::args_os().skip(1).collect(), &mut console)
    }))
}

/// What a command did.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Captured {
    /// Its exit status.
    pub status: u8,
    /// Its standard output.
    pub output: String,
    /// Its standard error.
    pub errors: String,
}

/// Runs a command line within this process, with `input` as its standard input. It is for tests.
///
/// ```
/// let done = nanoc::capture(&["run", "--lang", "lcpair"], "fst (1 + 2, true)");
/// assert_eq!(done.output, "3\n");
/// ```
pub fn capture(arguments: &[&str], input: &str) -> Captured {
    on_a_large_stack(|| {
        let (mut output, mut errors) = (Vec::new(), Vec::new());
        let mut console = Console::new(Some(input), &mut output as &mut dyn Write, &mut errors);
        let status =
            commands::dispatch(arguments.iter().map(OsString::from).collect(), &mut console);
        let [output, errors] =
            [output, errors].map(|bytes| String::from_utf8_lossy(&bytes).into_owned());
        Captured { status, output, errors }
    })
}

/// Recursion grows the stack by itself. Starting large just makes that rare. Under a limit on
/// the address space, what is set aside here is lost to the heap.
fn on_a_large_stack<R>(body: impl FnOnce() -> R) -> R {
    const LARGEST: u64 = 256 << 20;
    let size = memory::address_space().map_or(LARGEST, |bytes| LARGEST.min(bytes / 32));
    stacker::grow(size as usize, body)
}

#[cfg(doctest)]
#[doc = include_str!("../docs/tutorial.md")]
struct Tutorial;

#[cfg(doctest)]
#[doc = include_str!("../docs/extending.md")]
struct Reference;

#[cfg(doctest)]
#[doc = include_str!("../docs/values-and-targets.md")]
struct ValuesAndTargets;
