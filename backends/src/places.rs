//! Where calls are in the source, in the terms of OCaml's backtraces.
//!
//! The table of places has two words for each entry of the frame table: a block of
//! `lower/backtraces.rs` or the integer zero, and whether the call has a handler.
//! `runtime/src/backtrace.low` reads it.

use crate::object::{Datum, Label, Word};
use nanoc_core::{Sources, Span};
use nanoc_languages::ml::module_of;
use nanoc_languages::primitive::{Definition, Traced};
use rustc_hash::FxHashMap;
use std::cmp::Reverse;

/// What the names of the library's files start with.
const LIBRARY: &str = "library/";

/// These files do what OCaml's primitives do, and like them are in no backtrace.
const INTERNAL: &str = "library/internal/";

const ANONYMOUS: &str = ".(fun)";

pub struct Places {
    label: Label,
    blocks: FxHashMap<Span, Option<Word>>,
    /// By return address, the origin of a call and whether it has a handler.
    calls: FxHashMap<Label, (Span, bool)>,
}

impl Places {
    pub fn new(label: Label, blocks: FxHashMap<Span, Option<Word>>) -> Places {
        Places { label, blocks, calls: FxHashMap::default() }
    }

    pub fn add(&mut self, address: Label, origin: Span, catches: bool) {
        self.calls.insert(address, (origin, catches));
    }

    /// Takes the return addresses in the order of the frame table.
    pub fn write(&self, addresses: impl Iterator<Item = Label>, data: &mut Vec<Datum>) {
        data.push(Datum::Label(self.label));
        for address in addresses {
            let (origin, catches) = self.calls.get(&address).copied().unwrap_or_default();
            let block = self.blocks.get(&origin).copied().flatten().unwrap_or(Word::Constant(1));
            data.extend([block, Word::Constant(catches.into())].map(Datum::Word));
        }
    }
}

/// `first` and `last` count bytes from the start of the line.
pub struct Place<'a> {
    pub definition: String,
    pub file: &'a str,
    pub line: usize,
    pub first: usize,
    pub last: usize,
}

/// Finds the place of a span.
pub struct Atlas<'a> {
    sources: &'a Sources,
    traced: &'a Traced,
    texts: FxHashMap<&'a str, &'a str>,
    /// In the order in which they start.
    scopes: Vec<Scope>,
}

struct Scope {
    span: Span,
    definition: Definition,
    /// The position of the innermost scope around it.
    outer: Option<usize>,
}

fn contains(outer: Span, inner: Span) -> bool {
    outer.range().start <= inner.range().start && inner.range().end <= outer.range().end
}

impl<'a> Atlas<'a> {
    pub fn new(sources: &'a Sources, traced: &'a Traced) -> Atlas<'a> {
        let mut definitions = traced.definitions.clone();
        definitions.retain(|it| !it.0.is_empty());
        definitions.sort_by_key(|it| (it.0.range().start, Reverse(it.0.range().end)));
        definitions.dedup_by_key(|it| it.0);
        let texts = sources.texts().collect();
        let mut atlas = Atlas { sources, traced, texts, scopes: Vec::new() };
        for (span, definition) in definitions {
            let outer = atlas.innermost(span);
            atlas.scopes.push(Scope { span, definition, outer });
        }
        atlas
    }

    fn innermost(&self, span: Span) -> Option<usize> {
        let after = self.scopes.partition_point(|it| it.span.range().start <= span.range().start);
        self.outwards(after.checked_sub(1)).find(|&it| contains(self.scopes[it].span, span))
    }

    fn outwards(&self, first: Option<usize>) -> impl Iterator<Item = usize> {
        std::iter::successors(first, |&it| self.scopes[it].outer)
    }

    pub fn place(&self, span: Span) -> Option<Place<'a>> {
        let (actual, is_own) = (self.sources.position(span)?, self.sources.is_own(span));
        let is_internal = !is_own && actual.file.starts_with(INTERNAL);
        if span.is_empty() || is_internal || self.traced.loops.contains(&span) {
            return None;
        }
        let module = match module_of(actual.file) {
            module if is_own || module == "Stdlib" => module,
            module => format!("Stdlib__{module}"),
        };
        let (text, (after, _)) = (self.texts.get(actual.file)?, self.sources.after(span)?);
        let end = text.len().checked_sub(after.len())?;
        let before = text.get(..end.checked_sub(span.range().len())?)?;
        // As in OCaml, the parentheses around an expression are part of it.
        let opening = before.bytes().rev().take_while(|&it| it == b'(');
        let parentheses = opening.zip(after.bytes().take_while(|&it| it == b')')).count();
        let column = before.len() - before.rfind('\n').map_or(0, |it| it + 1);
        let stated = self.sources.stated_position(span)?;
        Some(Place {
            definition: self.name_within(module, span),
            file: stated.file.strip_prefix(LIBRARY).filter(|_| !is_own).unwrap_or(stated.file),
            line: stated.line,
            first: column - parentheses,
            last: column + span.range().len() + parentheses,
        })
    }

    /// Such as `Main.Table.find.search.(fun)`.
    fn name_within(&self, mut name: String, span: Span) -> String {
        let around: Vec<usize> = self.outwards(self.innermost(span)).collect();
        let mut outer = Definition::Module("");
        for definition in around.into_iter().rev().map(|it| self.scopes[it].definition) {
            let is_member = matches!(outer, Definition::Module(_));
            match definition {
                Definition::Module(text) | Definition::Class(text) => name.extend([".", text]),
                Definition::Function(text) => add_value(&mut name, text),
                Definition::Value(Some(text)) if is_member => add_value(&mut name, text),
                Definition::Anonymous if !name.ends_with(ANONYMOUS) => name += ANONYMOUS,
                Definition::Method(text) if matches!(outer, Definition::Class(_)) => {
                    name.extend(["#", text])
                }
                Definition::Method(text) => name.extend([".object#", text]),
                Definition::Value(_) | Definition::Anonymous => {}
            }
            outer = definition;
        }
        name
    }
}

fn add_value(name: &mut String, text: &str) {
    match text.starts_with(|first: char| first.is_alphabetic() || first == '_') {
        true => name.extend([".", text]),
        false => name.extend([".(", text, ")"]),
    }
}
