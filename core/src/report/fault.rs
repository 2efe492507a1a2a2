//! Mistakes in a layer or a pass, as opposed to mistakes in the program being compiled.

use std::fmt;
use std::panic::{AssertUnwindSafe, catch_unwind, resume_unwind};

/// Where in Rust source something was declared.
#[derive(Clone, Copy, Debug)]
pub struct Site {
    /// The source file.
    pub file: &'static str,
    /// The line, counted from one.
    pub line: u32,
    /// The Rust module, crate first.
    pub module: &'static str,
}

/// Registers the crate with this name as a part of nanoc, whose passes its own tests vouch for.
pub struct BuiltIn(pub &'static str);

inventory::collect!(BuiltIn);

impl Site {
    /// Whether it is in nanoc itself, rather than in an extension.
    pub fn is_built_in(&self) -> bool {
        let home = self.module.split("::").next();
        inventory::iter::<BuiltIn>.into_iter().any(|it| Some(it.0) == home)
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
