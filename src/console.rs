//! The streams of a command, its messages and its exit status.

use crate::arguments::Messages;
use crate::progress::Progress;
use nanoc_core::{Diagnostic, ErrorFormat, Program, Severity, Sources};
use std::io::{self, IsTerminal, Write};

pub const REJECTED: u8 = 1;
pub const USAGE: u8 = 2;
pub const RUN_TIME_ERROR: u8 = 2;
pub const BUG: u8 = 70;

/// A command has ended early with this status. Whatever there was to say has been said.
pub struct Exit(pub u8);

pub struct Console<'a> {
    /// The standard input, unless the streams are those of the process.
    pub given_input: Option<&'a [u8]>,
    pub output: &'a mut dyn Write,
    pub errors: &'a mut dyn Write,
    /// Whether a pass that fails is the fault of the input, because that is a dump.
    pub blames_input: bool,
    pub progress: Progress,
    format: ErrorFormat,
}

impl<'a> Console<'a> {
    pub fn new(
        given_input: Option<&'a str>,
        output: &'a mut dyn Write,
        errors: &'a mut dyn Write,
    ) -> Self {
        Console {
            given_input: given_input.map(str::as_bytes),
            output,
            errors,
            blames_input: false,
            progress: if given_input.is_none() {
                Progress::on_terminal()
            } else {
                Progress::default()
            },
            format: ErrorFormat::Human,
        }
    }

    pub fn has_colour(&self) -> bool {
        let wanted = std::env::var_os("NO_COLOR").is_none_or(|value| value.is_empty());
        wanted && self.given_input.is_none() && io::stderr().is_terminal()
    }

    pub fn set_format(&mut self, messages: Messages) {
        self.format = match messages {
            Messages::Human if self.has_colour() => ErrorFormat::Coloured,
            Messages::Human => ErrorFormat::Human,
            Messages::Short => ErrorFormat::Short,
            Messages::Json => ErrorFormat::Json,
        };
    }

    /// Writes a line on standard error. If that fails, there is nowhere to say so.
    pub fn remark(&mut self, line: impl std::fmt::Display) {
        self.progress.erase();
        _ = self.output.flush();
        _ = writeln!(self.errors, "{line}");
    }

    pub fn print(&mut self, text: impl AsRef<[u8]>) -> Result<(), Exit> {
        self.progress.erase();
        self.output.write_all(text.as_ref()).map_err(|error| self.output_failed(&error))
    }

    /// A closed pipe means that the reader has seen enough.
    pub fn output_failed(&mut self, error: &io::Error) -> Exit {
        match error.kind() {
            io::ErrorKind::BrokenPipe => Exit(0),
            _ => self.fail(
                REJECTED,
                Diagnostic::error(format!("cannot write the output: {}", reason(error))),
            ),
        }
    }

    /// Shows an error that points at no source.
    pub fn fail(&mut self, status: u8, error: Diagnostic) -> Exit {
        Exit(self.show(error, &Sources::default()).max(status))
    }

    pub fn usage(&mut self, error: Diagnostic) -> Exit {
        self.fail(if error.blames_layer_file() { REJECTED } else { USAGE }, error)
    }

    /// Shows what has been reported about a program, and ends the command if any of it is an error.
    pub fn report(&mut self, program: &mut Program) -> Result<(), Exit> {
        program.name_missing_layer();
        let diagnostics = program.take_diagnostics();
        match diagnostics.into_iter().map(|it| self.show(it, program.sources())).max() {
            None | Some(0) => Ok(()),
            Some(status) => Err(Exit(status)),
        }
    }

    /// Shows a message, and returns the status that it calls for.
    pub fn show(&mut self, diagnostic: Diagnostic, sources: &Sources) -> u8 {
        let (status, help) = match diagnostic.severity() {
            Severity::Warning => (0, None),
            Severity::Error => (REJECTED, None),
            _ if self.blames_input => {
                (REJECTED, Some("the dump is damaged: no pass would have made this program"))
            }
            _ => (
                BUG,
                Some(
                    "this is a bug in the compiler, not in the program: report it to the authors of nanoc, or of the extension named above, with the command and its input",
                ),
            ),
        };
        self.remark(diagnostic.maybe_help(help.map(str::to_owned)).render(sources, self.format));
        status
    }
}

/// What the operating system says, without the number.
pub fn reason(error: &io::Error) -> String {
    let text = error.to_string();
    text.split(" (os error").next().unwrap_or(&text).to_lowercase()
}
