//! Mistakes in a layer or a pass, as opposed to mistakes in the program being compiled.

use std::fmt;
use std::panic::{AssertUnwindSafe, catch_unwind, resume_unwind};

/// Where something was declared, in Rust or in a layer file.
#[derive(Clone, Copy, Debug)]
pub struct Site {
    /// The source file.
    pub file: &'static str,
    /// The line, counted from one.
    pub line: u32,
    /// The Rust module, crate first. A layer file has none, so this is then the very piece of the
    /// file's text that is meant.
    pub module: &'static str,
}

/// Registers the crate with this name as a part of nanoc, whose passes its own tests vouch for.
pub struct BuiltIn(pub &'static str);

inventory::collect!(BuiltIn);

impl Site {
    /// Whether it is in nanoc itself, rather than in an extension.
    pub fn is_built_in(&self) -> bool {
        let is_home = |BuiltIn(home): &BuiltIn| {
            self.module.strip_prefix(home).is_some_and(|it| it.is_empty() || it.starts_with(':'))
        };
        inventory::iter::<BuiltIn>.into_iter().any(is_home) && !self.is_in_file()
    }

    pub(crate) fn is_in_file(&self) -> bool {
        self.file.ends_with(".layer")
    }

    /// Of two things with one name, that of the higher rank hides the other.
    pub(crate) fn rank(&self) -> u8 {
        u8::from(!self.is_built_in()) + u8::from(self.is_in_file())
    }

    /// The piece of a layer file where some bytes of `text` are written, if this is its string.
    #[doc(hidden)]
    #[must_use]
    pub fn within(self, text: &str, bytes: std::ops::Range<usize>) -> Site {
        let inside = self.module.find('"').map_or("", |quote| &self.module[quote + 1..]);
        // An escape makes the two differ from there on.
        let is_alike = |end| inside.get(..end).is_some() && inside.get(..end) == text.get(..end);
        let piece = inside.get(bytes.clone()).filter(|_| self.is_in_file() && is_alike(bytes.end));
        piece.map_or(self, |module| Site { module, ..self })
    }
}

impl fmt::Display for Site {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(formatter, "{}:{}", self.file, self.line)
    }
}

/// A bug in a layer or a pass.
#[derive(Clone, Debug)]
pub struct Fault(pub String);

/// Abandons the running pass because of a bug in it. Whoever runs the pass gets a [`Fault`].
#[cold]
pub fn fault(message: impl Into<String>) -> ! {
    resume_unwind(Box::new(Fault(message.into())))
}

impl Fault {
    /// Runs `body`, turning a call of [`fault`] or a panic into a value.
    pub fn catch<R>(body: impl FnOnce() -> R) -> Result<R, Fault> {
        catch_unwind(AssertUnwindSafe(body)).map_err(|payload| {
            let text = payload.downcast_ref::<String>().map(String::as_str);
            let text = text.or(payload.downcast_ref::<&str>().copied()).unwrap_or("a panic");
            payload.downcast_ref::<Fault>().cloned().unwrap_or_else(|| Fault(text.to_owned()))
        })
    }
}
