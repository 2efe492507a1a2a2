//! Machine code: from the `checked` language to assembly or a static executable.
//!
//! Everything is shared between architectures but what is in their own folders.

mod assembly;
mod elf;
mod frames;
mod lower;
mod mir;
mod object;
mod ppc;
mod regalloc;

pub use lower::RuntimeSource;

use crate::frames::FrameTable;
use crate::mir::Named;
use crate::object::{Anchors, Label, Labels, Line, Object, Parts, Statics};
use crate::regalloc::{Allocated, Register};
use nanoc_core::{Diagnostic, Fault, Program, Severity, fault};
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
    machine: &'static Machine,
    generate: Generator,
    simulate: fn(&[u8], &mut dyn System) -> Result<Simulation, String>,
}

inventory::collect!(Backend);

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
}

impl Default for Options {
    fn default() -> Options {
        Options { output: Output::Executable, nursery: 1 << 20 }
    }
}

/// Called as each of the [`STAGES`] ends, with its position and a way to print the user's code.
pub type Observer<'a> = &'a mut dyn FnMut(usize, &dyn Fn() -> String);

/// How a simulated program ended.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub struct Simulation {
    /// Its exit status.
    pub status: u8,
    /// How many instructions it executed.
    pub instructions: u64,
}

impl Backend {
    /// Every back end, in the order of their names.
    pub fn all() -> Vec<&'static Backend> {
        let mut all: Vec<&Backend> = inventory::iter::<Backend>.into_iter().collect();
        all.sort_by_key(|backend| backend.name);
        all
    }

    /// The width of its integers.
    pub fn integer_bits(&self) -> u32 {
        self.machine.word * 8 - 1
    }

    /// Compiles a program that is in the language [`SOURCE`].
    pub fn compile(
        &self,
        program: &Program,
        options: &Options,
        observer: Observer,
    ) -> Result<Vec<u8>, Diagnostic> {
        let mut stage = 0;
        let mut track = |ended: usize, print: &dyn Fn() -> String| {
            observer(ended, print);
            stage = (ended + 1).min(STAGES.len() - 1);
        };
        Fault::catch(|| (self.generate)(program, self.machine, options, &mut track)).unwrap_or_else(
            |Fault(why)| {
                Err(Diagnostic::new(
                    Severity::Bug,
                    format!("pass `{}` failed: {why}", STAGES[stage].0),
                ))
            },
        )
    }

    /// Runs one of its executables in the built-in simulator.
    pub fn simulate(
        &self,
        executable: &[u8],
        system: &mut dyn System,
    ) -> Result<Simulation, Diagnostic> {
        (self.simulate)(executable, system).map_err(|why| {
            Diagnostic::new(Severity::Bug, format!("the simulated program crashed: {why}"))
        })
    }
}

/// What the shared stages need to know of an architecture.
struct Machine {
    /// The bytes in a word.
    word: u32,
    big_endian: bool,
    elf_machine: ::object::elf::Machine,
    /// The most bytes of code that a program can have.
    most_code: u64,
    arguments: &'static [Register],
    /// The registers for values, in order of preference.
    allocatable: &'static [Register],
    /// A register for breaking cycles of moves.
    scratch: Register,
    system_calls: &'static [(&'static str, i64)],
    /// `MAP_PRIVATE | MAP_ANONYMOUS | MAP_NORESERVE`.
    map_flags: i64,
}

impl Machine {
    fn bytes(&self, words: usize) -> i32 {
        self.word as i32 * words as i32
    }
}

/// The part of a back end that is its own. One type of instruction is both printed and encoded.
trait Architecture {
    type Instruction;

    fn select(
        function: &Allocated,
        statics: &mut Statics,
        table: &mut FrameTable,
    ) -> Vec<Line<Self::Instruction>>;
    fn stubs(anchors: Anchors) -> Vec<Line<Self::Instruction>>;
    fn size(instruction: &Self::Instruction) -> u64;
    fn encode(
        instruction: &Self::Instruction,
        here: u64,
        address: &dyn Fn(Label) -> u64,
        bytes: &mut Vec<u8>,
    );
    fn print(
        instruction: &Self::Instruction,
        labels: &Labels,
        out: &mut String,
    ) -> std::fmt::Result;
    fn mentions(instruction: &Self::Instruction) -> Option<Label>;
}

fn generate<A: Architecture>(
    program: &Program,
    machine: &'static Machine,
    options: &Options,
    observer: Observer,
) -> Result<Vec<u8>, Diagnostic> {
    let (functions, mut statics) = lower::lower(program, machine, options)?;
    observer(0, &|| {
        functions.user.iter().map(|it| format!("{}\n", Named(it, &statics.labels))).collect()
    });

    let allocate = |functions: Vec<_>| {
        functions.into_iter().map(|it| regalloc::allocate(it, machine)).collect()
    };
    let [user, runtime]: [Vec<Allocated>; 2] = [functions.user, functions.runtime].map(allocate);
    observer(1, &|| user.iter().map(|it| format!("{}\n", Named(it, &statics.labels))).collect());

    let mut table = FrameTable::default();
    let user = user.into_iter().flat_map(|it| A::select(&it, &mut statics, &mut table)).collect();
    // The run-time system never waits for a collection, so its frames need no description.
    let runtime =
        runtime.into_iter().flat_map(|it| A::select(&it, &mut statics, &mut FrameTable::default()));
    let mut text = Parts { user, runtime: runtime.collect() };
    text.runtime.extend(A::stubs(statics.anchors));
    table.write(&mut statics);
    let size: u64 =
        text.all().map(|line| if let Line::Instruction(it) = line { A::size(it) } else { 0 }).sum();
    if size >= machine.most_code {
        let limit = machine.most_code >> 20;
        return Err(Diagnostic::error(format!(
            "the program is too large: this target has at most {limit} MiB of code"
        )));
    }
    let object = Object { text, statics };
    let assembly = |with_runtime| {
        let mut text = String::new();
        assembly::print::<A>(&object, machine, with_runtime, &mut text)
            .map_or_else(|error| fault(error.to_string()), |()| text)
    };
    let bytes = match options.output {
        Output::Executable => {
            elf::write::<A>(&object, machine).unwrap_or_else(|error| fault(error.to_string()))
        }
        output => assembly(output == Output::Assembly).into_bytes(),
    };
    observer(2, &|| assembly(false));
    Ok(bytes)
}
