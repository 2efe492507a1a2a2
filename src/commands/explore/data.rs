//! The stages as JSON, in the form that `stages.js` describes. Most lines are in many stages, so each
//! is stored once.

use crate::backend::Backend;
use crate::inspect::Stage;
use crate::pipeline::Plan;
use nanoc_core::{Listing, Span};
use serde::Serialize;
use std::collections::HashMap;
use std::hash::Hash;

/// Numbers values in the order in which they first come.
#[derive(Default, Serialize)]
#[serde(transparent)]
struct Pool<T> {
    values: Vec<T>,
    #[serde(skip)]
    numbers: HashMap<T, usize>,
}

impl<T: Clone + Eq + Hash> Pool<T> {
    fn number(&mut self, value: T) -> usize {
        *self.numbers.entry(value).or_insert_with_key(|value| {
            self.values.push(value.clone());
            self.values.len() - 1
        })
    }
}

#[derive(Default, Serialize)]
struct Data<'a> {
    title: &'a str,
    spans: Pool<(usize, usize)>,
    texts: Pool<&'a str>,
    lines: Pool<Vec<usize>>,
    stages: Vec<serde_json::Value>,
}

pub fn json(title: &str, plan: &Plan, stages: &[Stage]) -> String {
    let mut data = Data { title, ..Data::default() };
    data.spans.number((0, 0));
    let summaries =
        ["The program as it is written."].into_iter().chain(plan.passes().map(|it| it.1));
    for (stage, summary) in stages.iter().zip(summaries) {
        // A program that is still shown as it is written has the source's finer origins.
        let is_source = stage.listing.text.trim_end() == stages[0].listing.text.trim_end();
        let lines = data.lines_of(if is_source { &stages[0].listing } else { &stage.listing });
        data.stages.push(serde_json::json!({
            "pass": if data.stages.is_empty() { "source" } else { stage.pass },
            "summary": summary,
            "language": stage.language,
            "milliseconds": stage.time.as_secs_f64() * 1e3,
            "size": stage.size,
            "isTree": stage.is_tree,
            "isMachine": !stage.is_tree && matches!(plan.backend, Some(Backend::Machine(_))),
            "isChanged": stage.is_changed,
            "lines": lines,
        }));
    }
    serde_json::to_string(&data).unwrap_or_else(|error| nanoc_core::fault(error.to_string()))
}

impl<'a> Data<'a> {
    fn lines_of(&mut self, listing: &'a Listing) -> Vec<usize> {
        let (mut origins, mut start, mut origin) =
            (listing.origins.iter().peekable(), 0, Span::default());
        let line = |line: &'a str| {
            let text = line.trim();
            let indent = line.len() - line.trim_start().len();
            let width = line[..indent].chars().map(|it| if it == '\t' { 4 } else { 1 }).sum();
            let mut words = vec![self.texts.number(text), if text.is_empty() { 0 } else { width }];
            let (mut column, mut latest) = (0, None);
            for (offset, character) in text.char_indices() {
                while let Some(next) = origins.next_if(|it| it.0 <= start + indent + offset) {
                    origin = next.1;
                }
                if character != ' ' && latest.replace(origin) != Some(origin) {
                    words.extend([
                        column,
                        self.spans.number((origin.range().start, origin.range().end)),
                    ]);
                }
                column += character.len_utf16();
            }
            start += line.len();
            self.lines.number(words)
        };
        listing.text.split_inclusive('\n').map(line).collect()
    }
}
