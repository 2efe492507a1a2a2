//! Back ends that other crates register.

use super::Stage;
use nanoc_core::support::inventory;
use nanoc_core::{Diagnostic, Fault, Language, Listing, Program, Severity};
use std::panic::Location;

type Write = fn(&Program, &mut Listing) -> Result<(), Diagnostic>;

/// A target for `--to` that writes a program as text, such as the source of another language.
///
/// Register it with `nanoc_support::inventory::submit!`. It takes the place of any machine or
/// language that nanoc has under the same name. `docs/values-and-targets.md` has an example.
#[derive(Debug)]
pub struct TextBackend {
    pub(crate) name: &'static str,
    summary: &'static str,
    source: &'static str,
    write: Write,
    pub(crate) integer_bits: u32,
    pub(crate) extension: &'static str,
    pub(crate) runner: &'static [&'static str],
    declared_at: &'static Location<'static>,
}

inventory::collect!(TextBackend);

impl TextBackend {
    /// The back end for `--to name`. `write` gets each program in the language `source`, and an
    /// error from it rejects the program. `nanoc passes` shows the one line of `summary`.
    #[track_caller]
    pub const fn new(
        name: &'static str,
        summary: &'static str,
        source: &'static str,
        write: Write,
    ) -> TextBackend {
        TextBackend {
            name,
            summary,
            source,
            write,
            integer_bits: 63,
            extension: name,
            runner: &[],
            declared_at: Location::caller(),
        }
    }

    /// The width at which its integers wrap, from 31 to 63, which is the default. Constants are
    /// folded only where the result is right at that width.
    #[must_use]
    pub const fn integer_bits(self, bits: u32) -> TextBackend {
        assert!(31 <= bits && bits <= 63, "integers have 31 to 63 bits");
        TextBackend { integer_bits: bits, ..self }
    }

    /// What its files end in, without the dot. The default is its name.
    #[must_use]
    pub const fn extension(self, extension: &'static str) -> TextBackend {
        TextBackend { extension, ..self }
    }

    /// The command for `nanoc run`, which adds a file with the text and the program's arguments.
    #[must_use]
    pub const fn runner(self, command: &'static [&'static str]) -> TextBackend {
        TextBackend { runner: command, ..self }
    }

    /// In the order of their names.
    pub(super) fn all() -> Vec<&'static TextBackend> {
        let mut all: Vec<&TextBackend> = inventory::iter::<TextBackend>.into_iter().collect();
        all.sort_by_key(|it| (it.name, it.declared_at));
        all
    }

    pub(super) fn named(name: &str) -> Result<Option<&'static TextBackend>, Diagnostic> {
        let mut namesakes = TextBackend::all().into_iter().filter(|it| it.name == name);
        match (namesakes.next(), namesakes.next()) {
            (Some(first), Some(second)) => {
                Err(first.mistake(&format!("has the name of the one at {}", second.place())))
            }
            (only, _) => Ok(only),
        }
    }

    pub(super) fn source(&self) -> Result<&'static Language, Diagnostic> {
        Language::named(self.source)
            .map_err(|error| self.mistake(&format!("cannot start from its language: {error}")))
    }

    pub(crate) fn stage(&self) -> Stage {
        ("write-text", self.summary, self.extension)
    }

    pub(crate) fn write(&self, program: &Program) -> Result<Listing, Diagnostic> {
        let mut listing = Listing::default();
        Fault::catch(|| (self.write)(program, &mut listing))
            .unwrap_or_else(|Fault(why)| Err(self.mistake(&format!("failed: {why}"))))?;
        Ok(listing)
    }

    fn place(&self) -> String {
        format!("{}:{}", self.declared_at.file(), self.declared_at.line())
    }

    fn mistake(&self, problem: &str) -> Diagnostic {
        let message = format!("back end `{}` ({}) {problem}", self.name, self.place());
        Diagnostic::new(Severity::Bug, message)
    }
}
