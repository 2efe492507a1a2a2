//! A whole compiled program, before it is printed or encoded.

use crate::mir::{Named, Operand};
use rustc_hash::{FxHashMap, FxHashSet};
use std::fmt;

/// An address in the program.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Label(pub u32);

/// The name of each label. Those without one are local.
#[derive(Default)]
pub struct Labels {
    pub names: Vec<Option<String>>,
    taken: FxHashSet<String>,
    repeats: FxHashMap<String, usize>,
}

impl Labels {
    pub fn local(&mut self) -> Label {
        self.names.push(None);
        Label(self.names.len() as u32 - 1)
    }

    /// A label that is spelt like `wanted`, as far as an assembler and the other labels allow.
    pub fn named(&mut self, wanted: &str) -> Label {
        let stem = wanted.replace(|c: char| !c.is_ascii_alphanumeric() && c != '.', "_");
        let mut name = stem.clone();
        while !self.taken.insert(name.clone()) {
            let repeats = self.repeats.entry(stem.clone()).or_default();
            *repeats += 1;
            name = format!("{stem}.{repeats}");
        }
        self.names.push(Some(name));
        Label(self.names.len() as u32 - 1)
    }
}

impl fmt::Display for Named<'_, Label> {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        match &self.1.names[self.0.0 as usize] {
            Some(name) => out.write_str(name),
            None => write!(out, ".L{}", self.0.0),
        }
    }
}

/// A word whose value is known when the program is laid out.
pub type Word = Operand<std::convert::Infallible>;

/// A piece of initialised data. Each is a whole number of words.
#[derive(Clone, Debug)]
pub enum Datum {
    Label(Label),
    Word(Word),
    /// Padded with zeros.
    Bytes(Vec<u8>),
}

/// A piece of code.
#[derive(Clone, Debug)]
pub enum Line<I> {
    Label(Label),
    Instruction(I),
    /// Pads to the machine's boundary for code.
    Align,
    Note(Note),
}

/// What debuggers are told about the code that follows.
#[derive(Clone, Copy, Debug)]
pub enum Note {
    Begin(Label),
    End(Label),
    /// The size of the frame. Unless that is zero, the return address is its last word.
    Frame(i32),
    Origin(nanoc_core::Span),
}

/// The user's part of something, and the run-time system's.
pub struct Parts<T> {
    pub user: Vec<T>,
    pub runtime: Vec<T>,
}

impl<T> Default for Parts<T> {
    fn default() -> Self {
        Parts { user: Vec::new(), runtime: Vec::new() }
    }
}

impl<T> Parts<T> {
    pub fn all(&self) -> impl Iterator<Item = &T> {
        self.user.iter().chain(&self.runtime)
    }
}

/// The labels that generated code and the run-time system agree on.
#[derive(Clone, Copy)]
pub struct Anchors {
    /// Where the process starts.
    pub entry: Label,
    /// The user's program, which never returns.
    pub main: Label,
    /// Takes the first stack pointer, sets up the heap, and returns the top of the stack to run on.
    pub start: Label,
    /// Takes a return address and the stack pointer of the frame that it returns to.
    pub collect: Label,
    /// Saves the registers around `collect`.
    pub collect_stub: Label,
    /// Takes a header, and then what `collect` takes.
    pub allocate: Label,
    /// Is called with the header alone, and passes the rest.
    pub allocate_stub: Label,
    /// The slow part of the write barrier, and what saves the registers around it.
    pub remember: Label,
    pub remember_stub: Label,
    pub stack_overflow: Label,
    /// Makes room on the stack for `stack_overflow`.
    pub overflow_stub: Label,
    /// A word for each register, by number, where `collect` finds and updates it.
    pub registers: Label,
    /// Two words for a machine that has no registers for the innermost handler and the stack's limit.
    pub state: Label,
    /// The start and the end of the nursery. It follows all other static data.
    pub nursery: [Label; 2],
    /// The start and the end of the static words that may point into the heap.
    pub globals: [Label; 2],
    /// The frame table.
    pub frames: Label,
    /// The two tables of `reach.rs`.
    pub cells: Label,
    pub static_values: Label,
    /// The arguments that do not fit in registers.
    pub arguments: Label,
    /// Present if the program has a fused multiply-add that the processor may lack.
    pub multiply_add: Option<Substitute>,
}

/// A routine that takes the place of an instruction on the processors without it.
#[derive(Clone, Copy)]
pub struct Substitute {
    /// Takes the bits of the operands, and returns those of the result.
    pub routine: Label,
    /// Saves the registers around the routine.
    pub stub: Label,
    /// Where the stub finds three operands. The result replaces the first.
    pub operands: Label,
    /// A word that the entry sets to one if the processor has the instruction.
    pub is_needless: Label,
    /// Where the entry goes on once it knows.
    pub decided: Label,
}

/// Everything but the code.
pub struct Statics {
    pub labels: Labels,
    pub anchors: Anchors,
    pub data: Parts<Datum>,
    /// Zeroed areas, with their sizes in bytes.
    pub zeroed: Vec<(Label, u32)>,
}

pub struct Object<I> {
    pub text: Parts<Line<I>>,
    pub statics: Statics,
}

/// What the notes for debuggers refer to.
#[derive(Clone, Copy)]
pub struct Origins<'a> {
    pub sources: &'a nanoc_core::Sources,
    /// The folder that the names of the sources are relative to.
    pub folder: &'a std::path::Path,
}
