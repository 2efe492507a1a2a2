//! The definitions that have been made, until they are put around the expression that they are for.

use super::*;
use nanoc_languages::definition::{Binding, Values};
use nanoc_languages::ml::Local;

/// A place in the output, where definitions can be added until it is closed.
#[derive(Clone, Copy, PartialEq)]
pub struct Sink(usize);

impl Sink {
    /// The layouts of all types. They come first, since any code may need any of them.
    pub const LAYOUTS: Sink = Sink(0);
    pub const LIBRARY: Sink = Sink(1);
}

#[derive(Clone, Default)]
pub struct Output {
    /// By sink, unless it is closed.
    sinks: Vec<Option<Vec<Entry>>>,
}

#[derive(Clone, Copy)]
enum Entry {
    Item(Node),
    Reserved(Sink),
}

impl Output {
    /// Opens the sinks that every program and every phrase of a session has.
    pub fn begin(&mut self) {
        self.sinks.resize(self.sinks.len().max(2), None);
        self.sinks[..2].fill(Some(Vec::new()));
    }

    pub fn open(&mut self) -> Sink {
        self.sinks.push(Some(Vec::new()));
        Sink(self.sinks.len() - 1)
    }

    /// A sink at what is now the end of another, for definitions that are made once they are needed.
    pub fn reserve(&mut self, outer: Sink) -> Sink {
        let sink = self.open();
        self.entries(outer).push(Entry::Reserved(sink));
        sink
    }

    pub fn push(&mut self, sink: Sink, item: Node) {
        self.entries(sink).push(Entry::Item(item));
    }

    /// What an earlier phrase of a session has put off comes before the current phrase.
    fn entries(&mut self, sink: Sink) -> &mut Vec<Entry> {
        let Sink(index) = if self.sinks[sink.0].is_some() { sink } else { Sink::LIBRARY };
        self.sinks[index].get_or_insert_default()
    }
}

impl Flattener<'_> {
    /// Defines a variable, at the current origin.
    pub(super) fn emit_value(&mut self, sink: Sink, name: Name, value: Node) {
        let pattern = self.add(Bind { name });
        let bindings = List::from_elem(self.add(Binding { pattern, value }), 1);
        let item = self.add(Values { bindings });
        self.known.output.push(sink, item);
    }

    /// Puts the definitions of a sink around an expression.
    pub(super) fn close(&mut self, sink: Sink, mut body: Node) -> Node {
        let mut pending = vec![Entry::Reserved(sink)];
        while let Some(last) = pending.pop() {
            match last {
                Entry::Reserved(Sink(index)) => {
                    pending.extend(self.known.output.sinks[index].take().unwrap_or_default())
                }
                Entry::Item(item) => {
                    self.origin = self.span(item);
                    body = self.add(Local { item, body });
                }
            }
        }
        body
    }
}
