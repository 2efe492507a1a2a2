//! Machine code: from the `checked` language to assembly or a static executable.
//!
//! Everything is shared between architectures but what is in their own folders.

mod assembly;
mod dwarf;
mod elf;
mod frames;
mod generate;
mod lower;
mod machine;
mod mir;
mod object;
mod places;
mod ppc;
mod reach;
mod regalloc;
mod select;
mod threads;
mod verify;
mod x86;

#[cfg(test)]
mod binutils;

pub use lower::{OwnSource, RareSource, RuntimeSource};

use crate::machine::{Architecture, Machine};
use nanoc_core::{Diagnostic, Fault, Listing, Program, Severity};
use nanoc_languages::base::System;

/// The language that every back end starts from.
pub const SOURCE: &str = "checked";

/// The name and the summary of each stage of a back end, and the form that it leaves a program in.
pub const STAGES: [(&str, &str, &str); 3] = [
    ("lay-out", "Chooses representations, and joins the run-time system.", "mir"),
    ("allocate-registers", "Puts values in registers and frames.", "mir"),
    ("select-instructions", "Chooses the machine's instructions.", "s"),
];

/// A registered target machine.
pub struct Backend {
    /// What `--to` calls it.
    pub name: &'static str,
    /// One line about it.
    pub summary: &'static str,
    /// The command that runs its executables on other machines.
    pub emulator: &'static [&'static str],
    /// What Rust calls its architecture, where a Linux host can run its executables directly.
    host: &'static str,
    machine: &'static Machine,
    generate: Generator,
    simulate: Option<Simulator>,
}

inventory::collect!(Backend);

type Simulator = fn(&[u8], &mut dyn System) -> Result<Simulation, String>;

type Generator = fn(&Program, &'static Machine, &Options, Observer) -> Result<Vec<u8>, Diagnostic>;

/// What a back end writes.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Output {
    /// A static Linux executable.
    Executable,
    /// GNU assembly that needs only an assembler and a linker.
    Assembly,
    /// The same without the run-time system, for reading.
    UserAssembly,
}

/// What can be chosen about code generation.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Options {
    /// What to write.
    pub output: Output,
    /// How many bytes are allocated between collections. With zero, every allocation collects.
    pub nursery: u32,
    /// Whether to add line tables and unwind information.
    pub debug: bool,
    /// The folder in which debuggers look for the sources.
    pub folder: std::path::PathBuf,
    /// Whether the machine code is verified.
    pub verify: bool,
    /// With a seed, the program poisons free memory, collects at random and validates its heap.
    pub stress: Option<u32>,
    /// Whether the listing of the instructions says where each comes from.
    pub origins: bool,
}

impl Default for Options {
    fn default() -> Options {
        Options {
            output: Output::Executable,
            nursery: 1 << 20,
            debug: false,
            folder: ".".into(),
            verify: false,
            stress: None,
            origins: false,
        }
    }
}

/// Called as each of the [`STAGES`] ends, with its position, and the number of the user's
/// instructions and a way to print them.
pub type Observer<'a> = &'a mut dyn FnMut(usize, usize, &dyn Fn() -> Listing);

/// How a simulated program ended.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub struct Simulation {
    /// Its exit status.
    pub status: u8,
    /// How many instructions it executed once it had its stack. Those before depend on the host.
    pub instructions: u64,
}

/// Reports a bug in one of the [`STAGES`].
fn failed(stage: usize, why: &str) -> Diagnostic {
    Diagnostic::new(Severity::Bug, format!("pass `{}` failed: {why}", STAGES[stage].0))
}

impl Backend {
    /// Every back end, in the order of their names.
    pub fn all() -> Vec<&'static Backend> {
        let mut all: Vec<&Backend> = inventory::iter::<Backend>.into_iter().collect();
        all.sort_by_key(|backend| backend.name);
        all
    }

    /// Whether this host runs its executables directly.
    pub fn is_native(&self) -> bool {
        let is_alike = self.machine.big_endian == cfg!(target_endian = "big");
        cfg!(target_os = "linux") && is_alike && self.host == std::env::consts::ARCH
    }

    /// Whether [`Backend::simulate`] can run them.
    pub fn is_simulated(&self) -> bool {
        self.simulate.is_some()
    }

    /// The width of its integers.
    pub fn integer_bits(&self) -> u32 {
        self.machine.word * 8 - 1
    }

    /// Starts reading the run-time system in the background, for a compilation that is to come.
    pub fn prepare(&self) {
        if threads::affordable() > 1 {
            _ = std::thread::Builder::new().spawn(|| Fault::catch(lower::runtime_source).is_ok());
        }
    }

    /// Compiles a program that is in the language [`SOURCE`].
    pub fn compile(
        &self,
        program: &Program,
        options: &Options,
        observer: Observer,
    ) -> Result<Vec<u8>, Diagnostic> {
        let mut stage = 0;
        let mut track = |ended: usize, size: usize, print: &dyn Fn() -> Listing| {
            observer(ended, size, print);
            stage = (ended + 1).min(STAGES.len() - 1);
        };
        Fault::catch(|| (self.generate)(program, self.machine, options, &mut track))
            .unwrap_or_else(|Fault(why)| Err(failed(stage, &why)))
    }

    /// Runs one of its executables in the built-in simulator.
    pub fn simulate(
        &self,
        executable: &[u8],
        system: &mut dyn System,
    ) -> Result<Simulation, Diagnostic> {
        let lacking = || Diagnostic::error(format!("there is no simulator for {}", self.name));
        self.simulate.ok_or_else(lacking)?(executable, system).map_err(|why| {
            Diagnostic::new(Severity::Bug, format!("the simulated program crashed: {why}"))
        })
    }
}
