//! `[@warning "-8"]` holds for the phrase that it follows or whose keyword it follows, and
//! `[@@@warning "-8"]` for the rest of its structure. The innermost and latest has the last word.

use crate::atom::lexical::comment;
use crate::definition::{Recursive, Values};
use crate::matching::IS_SILENCED;
use crate::ml::lexical::attribute;
use crate::ml::{File, Local, flattened};
use crate::module::Struct;
use crate::prelude::*;
use nanoc_core::{Severity, Span};

/// How OCaml calls a warning.
struct Warning {
    number: u32,
    name: &'static str,
    letter: char,
    /// A part of nanoc's message.
    phrase: &'static str,
}

const WARNINGS: [Warning; 4] = [
    Warning { number: 8, name: "partial-match", letter: 'p', phrase: "not every value" },
    Warning { number: 8, name: "partial-match", letter: 'p', phrase: "missing cases" },
    Warning { number: 11, name: "redundant-case", letter: 'u', phrase: "this case" },
    Warning { number: 12, name: "redundant-subpat", letter: 'u', phrase: "this alternative" },
];

/// Those that an attribute of their phrase can follow.
const KEYWORDS: [&str; 9] =
    ["let", "match", "function", "fun", "try", "if", "module", "include", "open"];

#[cases(IS_SILENCED, attribute)]
fn is_silenced(cx: &Program, node: Node, given: &Diagnostic) -> bool {
    match node {
        File { .. } if given.severity() == Severity::Warning => {
            WARNINGS.iter().find(|it| given.message().contains(it.phrase)).is_some_and(|warning| {
                let mut settings = settings_at(cx, node, given.span()).into_iter().rev();
                settings.find_map(|it| warning.is_enabled_by(it)) == Some(false)
            })
        }
    }
}

/// The strings of the attributes that hold at a place, from the outermost.
fn settings_at(cx: &Program, root: Node, place: Span) -> Vec<&str> {
    let file = cx.sources().position(place).map(|it| it.file);
    let text = cx.sources().texts().find(|it| Some(it.0) == file).map_or("", |it| it.1);
    if !text.contains("warning") {
        return Vec::new();
    }
    let after = |span| cx.sources().after(span).map_or("", |it| it.0);
    let holds = |node| {
        let (outer, inner) = (cx.span(node).range(), place.range());
        outer.start <= inner.start && inner.end <= outer.end
    };
    let (mut found, mut pending) = (settings(text, &[3]), vec![root]);
    while let Some(node) = pending.pop() {
        let own = after(cx.span(node).part(0..0));
        if holds(node) && !cx.is::<Local>(node) && node != root {
            let rest = own.trim_start_matches(|it: char| it.is_ascii_lowercase());
            let keyword = &own[..own.len() - rest.len()];
            if KEYWORDS.contains(&keyword) || keyword == "struct" {
                found.extend(settings(rest, &[1, 3]));
            }
        }
        // What follows several definitions belongs to the last.
        if holds(node) && !cx.is::<Values>(node) && !cx.is::<Recursive>(node) && node != root {
            found.extend(settings(after(cx.span(node)), &[1, 2]));
        }
        if cx.is::<File>(node) || cx.is::<Struct>(node) {
            for span in flattened(cx, &cx.children(node)).into_iter().map(|it| cx.span(it)) {
                let is_here = cx.sources().position(span).map(|it| it.file) == file;
                if is_here && span.range().end <= place.range().start {
                    found.extend(settings(after(span), &[3]));
                }
            }
        }
        // What stands for one of several files has no place.
        pending.extend(
            cx.children(node).into_iter().filter(|&it| holds(it) || cx.span(it).is_empty()),
        );
    }
    found
}

/// The strings of the warning attributes that a text starts with, if they have so many signs.
fn settings<'a>(mut text: &'a str, signs: &[usize]) -> Vec<&'a str> {
    let mut found = Vec::new();
    loop {
        text = text.trim_start_matches(|it: char| it.is_whitespace() || ");".contains(it));
        let length = match text.get(..2) {
            Some("(*") => comment(text),
            Some("[@") => attribute(text),
            _ => return found,
        };
        let Ok(length) = length else { return found };
        let inside = text[1..length].trim_start_matches('@');
        let mut parts = inside.split('"');
        let is_warning = matches!(parts.next().map(str::trim), Some("warning" | "ocaml.warning"));
        if is_warning && signs.contains(&(length - 1 - inside.len())) {
            found.extend(parts.next());
        }
        text = &text[length..];
    }
}

impl Warning {
    /// What a setting such as `+a-4-8..12` last says of this one, if anything.
    fn is_enabled_by(&self, setting: &str) -> Option<bool> {
        if setting.trim_start_matches(['+', '-', '@']) == self.name {
            return Some(!setting.starts_with('-'));
        }
        let is_name = |it: &[u8]| it.iter().all(u8::is_ascii_lowercase);
        if setting.as_bytes().windows(4).any(is_name) {
            return None;
        }
        let (mut rest, mut verdict) = (setting, None);
        while let Some(first) = rest.chars().next() {
            let is_signed = "+-@".contains(first);
            rest = &rest[usize::from(is_signed)..];
            let digits =
                rest.find(|it: char| !it.is_ascii_digit() && it != '.').unwrap_or(rest.len());
            let letter = rest.chars().next()?;
            let (word, later) = rest.split_at(digits.max(letter.len_utf8()));
            if self.is_among(word) {
                verdict = Some(if is_signed { first != '-' } else { letter.is_ascii_uppercase() });
            }
            rest = later;
        }
        verdict
    }

    /// `word` is a letter, a number or a range.
    fn is_among(&self, word: &str) -> bool {
        let (low, high) = word.split_once("..").unwrap_or((word, word));
        match (low.parse::<u32>(), high.parse()) {
            (Ok(low), Ok(high)) => (low..=high).contains(&self.number),
            _ => word.to_ascii_lowercase().starts_with(['a', self.letter]),
        }
    }
}
