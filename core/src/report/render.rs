//! Diagnostics as text.

use super::{Diagnostic, Severity, Sources};
use annotate_snippets::{AnnotationKind, Group, Level, Renderer, Snippet};

/// The forms that a diagnostic can be shown in.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum ErrorFormat {
    /// With the source.
    Human,
    /// With the source, in colour.
    Coloured,
    /// `FILE:LINE:COLUMN: error: ...` on one line.
    Short,
    /// One JSON object on one line.
    Json,
}

impl Diagnostic {
    /// The text to show, without a final newline.
    pub fn render(&self, sources: &Sources, format: ErrorFormat) -> String {
        let severity = if self.severity() == Severity::Warning { "warning" } else { "error" };
        let position = sources.position(self.span());
        match format {
            ErrorFormat::Human => self.with_source(sources, &Renderer::plain()),
            ErrorFormat::Coloured => self.with_source(sources, &Renderer::styled()),
            ErrorFormat::Short => {
                let place = position.map_or("nanoc".to_owned(), |position| position.to_string());
                format!("{place}: {severity}: {self}").replace(char::is_control, " ")
            }
            ErrorFormat::Json => {
                let end = sources.locate(self.span()).map(|(file, range)| file.position(range.end));
                serde_json::json!({
                    "severity": severity,
                    "message": self.0.message,
                    "file": position.map(|position| position.file),
                    "line": position.map(|position| position.line),
                    "column": position.map(|position| position.column),
                    "end_line": end.map(|position| position.line),
                    "end_column": end.map(|position| position.column),
                    "notes": self.0.notes,
                    "help": self.0.help,
                })
                .to_string()
            }
        }
    }

    fn with_source(&self, sources: &Sources, renderer: &Renderer) -> String {
        let level =
            if self.severity() == Severity::Warning { Level::WARNING } else { Level::ERROR };
        let mut group = Group::with_title(level.primary_title(self.message()));
        if let Some((source, range)) = sources.locate(self.span()) {
            // Only the lines concerned, or many warnings would cost as many readings of the file.
            let text = &source.text;
            let first = text[..range.start].rfind('\n').map_or(0, |newline| newline + 1);
            let last = text[range.end..].find('\n').map_or(text.len(), |rest| range.end + rest);
            let snippet = Snippet::source(&text[first..last])
                .path(&source.name)
                .line_start(source.position(first).line)
                .annotation(AnnotationKind::Primary.span(range.start - first..range.end - first));
            group = group.element(snippet);
        }
        let notes = self.0.notes.iter().map(|note| Level::NOTE.message(note));
        let help = self.0.help.iter().map(|help| Level::HELP.message(help));
        renderer.render(&[group.elements(notes).elements(help)])
    }
}
