//! What `--to` can name besides a language: a machine, or a back end that writes text.

mod text;

pub use text::TextBackend;

use nanoc_backends::Backend as Machine;
use nanoc_core::{Diagnostic, Language};

/// The name and the summary of a stage, and the form that it leaves a program in.
pub type Stage = (&'static str, &'static str, &'static str);

#[derive(Clone, Copy)]
pub enum Backend {
    Machine(&'static Machine),
    Text(&'static TextBackend),
}

impl Backend {
    /// The machines, and then the others.
    pub fn all() -> impl Iterator<Item = Backend> {
        let machines = Machine::all().into_iter().map(Backend::Machine);
        machines.chain(TextBackend::all().into_iter().map(Backend::Text))
    }

    /// One from another crate hides a machine of its name, so that it outlasts nanoc's gaining one.
    pub fn named(name: &str) -> Result<Option<Backend>, Diagnostic> {
        let machine = Machine::all().into_iter().find(|it| it.name == name);
        Ok(TextBackend::named(name)?.map(Backend::Text).or(machine.map(Backend::Machine)))
    }

    pub fn name(self) -> &'static str {
        match self {
            Backend::Machine(machine) => machine.name,
            Backend::Text(text) => text.name,
        }
    }

    /// The language that it starts from.
    pub fn source(self) -> Result<&'static Language, Diagnostic> {
        match self {
            Backend::Machine(_) => Language::named(&format!("nanoc.{}", nanoc_backends::SOURCE)),
            Backend::Text(text) => text.source(),
        }
    }

    pub fn integer_bits(self) -> u32 {
        match self {
            Backend::Machine(machine) => machine.integer_bits(),
            Backend::Text(text) => text.integer_bits,
        }
    }

    pub fn stages(self) -> Vec<Stage> {
        match self {
            Backend::Machine(_) => nanoc_backends::STAGES.to_vec(),
            Backend::Text(text) => vec![text.stage()],
        }
    }
}
