//! Diagnostics as text.

use super::{Diagnostic, Severity, Sources, Span};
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
        if let Some((file, span)) = &self.0.file {
            let mut moved = self.clone().at(*span);
            (moved.0.file, moved.0.labels) = (None, Vec::new());
            let occasion = sources.position(self.span());
            moved.0.notes.extend(occasion.map(|it| format!("this showed at {it}")));
            return moved.render(file, format);
        }
        let severity = if self.severity() == Severity::Warning { "warning" } else { "error" };
        let position = sources.position(self.span());
        match format {
            ErrorFormat::Human => self.with_source(sources, &Renderer::plain()),
            ErrorFormat::Coloured => self.with_source(sources, &Renderer::styled()),
            ErrorFormat::Short => {
                let place = position.map_or("nanoc".to_owned(), |position| position.to_string());
                let located = |(span, remark): &(Span, String)| match *span == self.span() {
                    true => Some(format!("; {remark}")),
                    false => {
                        Some(format!("; {}: {remark}", sources.position(*span)?.without_file()))
                    }
                };
                let labels: String = self.0.labels.iter().filter_map(located).collect();
                let more: String =
                    self.0.notes.iter().chain(&self.0.help).map(|it| format!("; {it}")).collect();
                format!("{place}: {severity}: {}{labels}{more}", self.0.message)
                    .replace(char::is_control, " ")
            }
            ErrorFormat::Json => {
                let end = sources.locate(self.span()).map(|(file, range)| file.position(range.end));
                let label = |(span, remark): &(Span, String)| {
                    let position = sources.position(*span)?;
                    Some(
                        serde_json::json!({"line": position.line, "column": position.column, "message": remark}),
                    )
                };
                serde_json::json!({
                    "severity": severity,
                    "message": self.0.message,
                    "file": position.map(|position| position.file),
                    "line": position.map(|position| position.line),
                    "column": position.map(|position| position.column),
                    "end_line": end.map(|position| position.line),
                    "end_column": end.map(|position| position.column),
                    "labels": self.0.labels.iter().filter_map(label).collect::<Vec<_>>(),
                    "notes": ([&self.0.notes[..], &self.0.figures].concat()),
                    "help": self.0.help,
                })
                .to_string()
            }
        }
    }

    fn with_source<'a>(&'a self, sources: &Sources, renderer: &Renderer) -> String {
        let level =
            if self.severity() == Severity::Warning { Level::WARNING } else { Level::ERROR };
        let mut group = Group::with_title(level.primary_title(self.message()));
        if let Some((source, range)) = sources.locate(self.span()) {
            // Only the lines concerned, or many warnings would cost as many readings of the file.
            let located = |(span, remark): &'a (Span, String)| {
                let (other, range) = sources.locate(*span)?;
                (other.start == source.start).then_some((range, remark.as_str()))
            };
            let labels: Vec<_> = self.0.labels.iter().filter_map(located).collect();
            let start = labels.iter().map(|it| it.0.start).fold(range.start, usize::min);
            let end = labels.iter().map(|it| it.0.end).fold(range.end, usize::max);
            let text = &source.text;
            let first = text[..start].rfind('\n').map_or(0, |newline| newline + 1);
            let last = text[end..].find('\n').map_or(text.len(), |rest| end + rest);
            let mark = |marked: &std::ops::Range<usize>| {
                let kind = if *marked == range {
                    AnnotationKind::Primary
                } else {
                    AnnotationKind::Context
                };
                kind.span(marked.start - first..marked.end - first)
            };
            let snippet = Snippet::source(&text[first..last])
                .path(&source.name)
                .line_start(source.position(first).line)
                .annotations(labels.iter().all(|it| it.0 != range).then(|| mark(&range)))
                .annotations(labels.iter().map(|(marked, remark)| mark(marked).label(*remark)));
            group = group.element(snippet);
        }
        let notes = self.0.notes.iter().map(|note| Level::NOTE.message(note));
        let figures = self
            .0
            .figures
            .iter()
            .flat_map(|it| it.split("\n\n"))
            .map(|it| Level::NOTE.no_name().message(it));
        let help = self.0.help.iter().map(|help| Level::HELP.message(help));
        renderer.render(&[group.elements(notes).elements(figures).elements(help)])
    }
}
