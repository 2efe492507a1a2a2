//! Errors and warnings.

use super::{Site, Sources, Span};
use crate::language::Registry;
use std::fmt;

/// How bad a [`Diagnostic`] is.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Severity {
    /// The program is compiled all the same.
    Warning,
    /// The program or the request is refused.
    Error,
    /// A layer or a pass is at fault, not the program.
    Bug,
}

/// A message for the user, usually about a piece of source.
#[derive(Clone, Debug)]
pub struct Diagnostic(pub(super) Box<Details>);

#[derive(Clone, Debug)]
pub(super) struct Details {
    pub severity: Severity,
    pub message: String,
    pub span: Span,
    pub labels: Vec<(Span, String)>,
    pub notes: Vec<String>,
    pub figures: Vec<String>,
    pub help: Vec<String>,
    /// The layer file that is at fault and the place in it, which is shown instead of the span.
    pub file: Option<(Sources, Span)>,
    /// Errors that were found in the same go.
    pub later: Vec<Diagnostic>,
}

impl Diagnostic {
    /// A message of the given severity.
    pub fn new(severity: Severity, message: impl Into<String>) -> Diagnostic {
        let (message, span) = (message.into(), Span::default());
        Diagnostic(Box::new(Details {
            severity,
            message,
            span,
            labels: vec![],
            notes: vec![],
            figures: vec![],
            help: vec![],
            file: None,
            later: vec![],
        }))
    }

    /// An error.
    pub fn error(message: impl Into<String>) -> Diagnostic {
        Diagnostic::new(Severity::Error, message)
    }

    /// A warning.
    pub fn warning(message: impl Into<String>) -> Diagnostic {
        Diagnostic::new(Severity::Warning, message)
    }

    /// Points at a piece of source.
    #[must_use]
    pub fn at(mut self, span: Span) -> Diagnostic {
        self.0.span = span;
        self
    }

    /// If the declaration at fault is in a layer file, makes this an error that points there.
    #[doc(hidden)]
    #[must_use]
    pub fn in_file(self, site: Site) -> Diagnostic {
        let files = Registry::get().map_or(&[][..], |registry| &registry.files);
        let place = files.iter().find_map(|file| {
            let start = site.module.as_ptr().addr().checked_sub(file.text.as_ptr().addr())?;
            (start <= file.text.len()).then_some((file, start..start + site.module.len()))
        });
        match place.filter(|_| site.is_in_file()) {
            Some((file, bytes)) => self.in_text(file.path, file.text, bytes),
            None => self,
        }
    }

    pub(crate) fn in_text(mut self, path: &str, text: &str, bytes: std::ops::Range<usize>) -> Self {
        let mut sources = Sources::default();
        let whole = sources.add(path, text).unwrap_or_default();
        self.0.file = Some((sources, whole.part(bytes)));
        self.0.severity = Severity::Error;
        self
    }

    /// Whether it is about a mistake in a layer file.
    pub fn blames_layer_file(&self) -> bool {
        self.0.file.is_some()
    }

    /// Marks a piece of the same source, with a remark. It may be the one that is pointed at.
    #[must_use]
    pub fn label(mut self, span: Span, remark: impl Into<String>) -> Diagnostic {
        self.0.labels.push((span, remark.into()));
        self
    }

    /// Adds a drawing of several lines, which the one-line forms leave out.
    #[must_use]
    pub fn figure(mut self, figure: impl Into<String>) -> Diagnostic {
        self.0.figures.push(figure.into());
        self
    }

    pub(crate) fn first_of(mut errors: impl Iterator<Item = Diagnostic>) -> Diagnostic {
        let mut first = errors.next().unwrap_or_else(|| Diagnostic::error("syntax error"));
        first.0.later.extend(errors);
        first
    }

    pub(crate) fn take_later(&mut self) -> Vec<Diagnostic> {
        std::mem::take(&mut self.0.later)
    }

    /// Adds background.
    #[must_use]
    pub fn note(mut self, note: impl Into<String>) -> Diagnostic {
        self.0.notes.push(note.into());
        self
    }

    /// Adds a way to put it right.
    #[must_use]
    pub fn help(self, help: impl Into<String>) -> Diagnostic {
        self.maybe_help(Some(help.into()))
    }

    /// Adds a way to put it right, if there is one.
    #[must_use]
    pub fn maybe_help(mut self, help: Option<String>) -> Diagnostic {
        self.0.help.extend(help);
        self
    }

    /// How bad it is.
    pub fn severity(&self) -> Severity {
        self.0.severity
    }

    /// The main sentence.
    pub fn message(&self) -> &str {
        &self.0.message
    }

    /// The source that it points at.
    pub fn span(&self) -> Span {
        self.0.span
    }
}

/// The message, notes and help on one line, without the position.
impl fmt::Display for Diagnostic {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.write_str(&self.0.message)?;
        self.0.notes.iter().chain(&self.0.help).try_for_each(|more| write!(formatter, "; {more}"))
    }
}

impl std::error::Error for Diagnostic {}
