//! Source texts and positions in them.

use std::fmt;
use std::ops::Range;
use std::sync::OnceLock;

/// A range of bytes. All the sources of a program share one numbering, which starts at one.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub struct Span {
    pub(crate) start: u32,
    pub(crate) end: u32,
}

impl Span {
    /// Some of its bytes, counted from its start.
    pub fn part(self, bytes: Range<usize>) -> Span {
        let within =
            |offset: usize| self.start + offset.min((self.end - self.start) as usize) as u32;
        Span { start: within(bytes.start), end: within(bytes.end.max(bytes.start)) }
    }

    /// Its bytes, in the numbering that all the sources share.
    pub fn range(self) -> Range<usize> {
        self.start as usize..self.end as usize
    }

    /// Whether it covers no text.
    pub fn is_empty(self) -> bool {
        self.start == self.end
    }
}

/// A place in a source, as people count.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Position<'a> {
    /// The name of the source.
    pub file: &'a str,
    /// The line, from one.
    pub line: usize,
    /// The column in characters, from one.
    pub column: usize,
}

impl Position<'_> {
    pub(super) fn without_file(self) -> String {
        format!("line {}, column {}", self.line, self.column)
    }
}

impl fmt::Display for Position<'_> {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(formatter, "{}:{}:{}", self.file, self.line, self.column)
    }
}

#[derive(Clone, Debug)]
pub(crate) struct Source {
    pub name: String,
    pub text: std::sync::Arc<str>,
    pub start: u32,
    is_library: bool,
    index: OnceLock<Index>,
}

/// Finds a position in logarithmic time, even in a program that is one long line.
#[derive(Clone, Debug)]
struct Index {
    line_starts: Vec<usize>,
    continuation_bytes: Vec<usize>,
    directives: Vec<Directive>,
}

/// A line `# 40 "file"`.
#[derive(Clone, Debug)]
struct Directive {
    at_line: usize,
    next_line: usize,
    file: Range<usize>,
}

impl Directive {
    fn read(text: &str, at_line: usize, start: usize) -> Option<Directive> {
        let line = text[start..].strip_prefix('#')?.lines().next()?;
        let (number, rest) = line.split_once('"')?;
        let first = start + "#".len() + number.len() + "\"".len();
        let next_line = number.trim().parse::<u32>().ok()? as usize;
        Some(Directive { at_line, next_line, file: first..first + rest.find('"')? })
    }
}

/// The texts that a program was read from.
#[derive(Clone, Debug, Default)]
pub struct Sources {
    pub(crate) files: Vec<Source>,
    /// Whether those that are added now belong to a library.
    pub(crate) reads_library: bool,
}

impl Sources {
    /// The most bytes of source that one program may have.
    pub const LIMIT: usize = 32 << 20;

    /// Adds a text and returns the span of all of it, unless that would pass the limit.
    pub fn add(&mut self, name: &str, text: &str) -> Option<Span> {
        let start = self.files.last().map_or(1, |last| last.start + last.text.len() as u32 + 1);
        if start as usize - 1 + text.len() > Self::LIMIT {
            return None;
        }
        let (name, index) = (name.to_owned(), OnceLock::new());
        self.files.push(Source {
            name,
            text: text.into(),
            start,
            is_library: self.reads_library,
            index,
        });
        Some(Span { start, end: start + text.len() as u32 })
    }

    /// Whether a span is in the user's sources, rather than in the library or nowhere.
    pub fn is_own(&self, span: Span) -> bool {
        self.locate(span).is_some_and(|(source, _)| !source.is_library)
    }

    pub(crate) fn has_library(&self) -> bool {
        self.files.iter().any(|source| source.is_library)
    }

    /// The name and the text of each source, in the order in which they were read.
    pub fn texts(&self) -> impl Iterator<Item = (&str, &str)> {
        self.files.iter().map(|file| (file.name.as_str(), &*file.text))
    }

    /// The rest of a source after a span, and the span of that.
    pub fn after(&self, span: Span) -> Option<(&str, Span)> {
        let (source, range) = self.locate(span)?;
        let rest = source.text.get(range.end..)?;
        Some((rest, Span { start: span.end, end: span.end + rest.len() as u32 }))
    }

    /// Where `span` starts, unless it belongs to no source.
    pub fn position(&self, span: Span) -> Option<Position<'_>> {
        self.locate(span).map(|(source, range)| source.position(range.start))
    }

    /// Where `span` starts according to the last directive `# 40 "file"` before it. That is the
    /// place that a program reports of itself.
    pub fn stated_position(&self, span: Span) -> Option<Position<'_>> {
        let (source, range) = self.locate(span)?;
        let actual = source.position(range.start);
        let directives = &source.index().directives;
        let before = directives.partition_point(|it| it.at_line < actual.line);
        Some(directives[..before].last().map_or(actual, |it| {
            let line = it.next_line + (actual.line - it.at_line - 1);
            Position { file: &source.text[it.file.clone()], line, ..actual }
        }))
    }

    pub(crate) fn locate(&self, span: Span) -> Option<(&Source, Range<usize>)> {
        let after = self.files.partition_point(|source| source.start <= span.start);
        let source = self.files.get(after.checked_sub(1)?)?;
        let offset = |at: u32| ((at - source.start) as usize).min(source.text.len());
        Some((source, offset(span.start)..offset(span.end)))
    }
}

impl Source {
    fn index(&self) -> &Index {
        self.index.get_or_init(|| {
            let offsets = |wanted: fn(u8) -> bool| {
                self.text.bytes().enumerate().filter(move |it| wanted(it.1)).map(|it| it.0)
            };
            let later_lines = offsets(|byte| byte == b'\n').map(|newline| newline + 1);
            let line_starts: Vec<usize> = std::iter::once(0).chain(later_lines).collect();
            let directive =
                |(line, &start): (usize, &usize)| Directive::read(&self.text, line, start);
            Index {
                directives: (1..).zip(&line_starts).filter_map(directive).collect(),
                continuation_bytes: offsets(|byte| byte & 0xC0 == 0x80).collect(),
                line_starts,
            }
        })
    }

    pub fn position(&self, offset: usize) -> Position<'_> {
        let index = self.index();
        let line = index.line_starts.partition_point(|&start| start <= offset);
        let characters =
            |end: usize| end - index.continuation_bytes.partition_point(|&at| at < end);
        let column = characters(offset) - characters(index.line_starts[line - 1]) + 1;
        Position { file: &self.name, line, column }
    }
}
