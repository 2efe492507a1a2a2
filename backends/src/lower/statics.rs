//! Constant data: strings, blocks, source positions and the table of kinds.

use super::layout::{TAG_MASK, first_kind, header, tag};
use crate::Machine;
use crate::mir::Operand;
use crate::object::{Anchors, Datum, Label, Labels, Parts, Statics, Word};
use nanoc_core::{Node, Position, Program, Symbol};
use nanoc_languages::base::{BLOCK, FLOAT, Kind, Style, TEXT, wrap};
use nanoc_languages::string::Text;
use rustc_hash::FxHashMap;

pub struct Pool {
    machine: &'static Machine,
    pub labels: Labels,
    pub anchors: Anchors,
    data: Vec<Datum>,
    user_data: usize,
    zeroed: Vec<(Label, u32)>,
    /// By their bytes, and by the file that keeps them to itself if there is one.
    strings: FxHashMap<(Vec<u8>, Option<Symbol>), Label>,
    records: FxHashMap<Vec<Word>, Label>,
    /// The static words that may point into the heap. The first is that of the run-time system.
    roots: Vec<Datum>,
    globals: FxHashMap<i64, Global>,
    /// The number in each constant wide integer.
    wide_numbers: FxHashMap<Operand, i64>,
}

#[derive(Clone, Copy, Default)]
struct Global {
    writes: usize,
    /// Its value if that is a constant, or else its address.
    home: Option<Result<Operand, Label>>,
}

fn constant(operand: &Operand) -> Option<Word> {
    match *operand {
        Operand::Constant(value) => Some(Word::Constant(value)),
        Operand::Address(label, offset) => Some(Word::Address(label, offset)),
        Operand::Variable(_) => None,
    }
}

/// The file that keeps a literal to itself. The first file shares with the library, so that one
/// alone pays nothing. What a pass has made is shared too, because a predefined exception is one
/// block only if its name is one string.
fn keeper(program: &Program, node: Node, literal: Symbol) -> Option<Symbol> {
    let (sources, span) = (program.sources(), program.span(node));
    let (written, _) = sources.after(span.part(0..0))?;
    if !sources.is_own(span) || !written.starts_with(literal.as_str()) {
        return None;
    }
    let (file, (first, _)) = (sources.position(span)?.file, sources.texts().next()?);
    (file != first).then(|| file.into())
}

impl Pool {
    pub fn new(machine: &'static Machine) -> Pool {
        let mut labels = Labels::default();
        // A debugger ends a backtrace at `main`.
        let (entry, main) = (labels.named("_start"), labels.named("main"));
        let mut runtime = |name| labels.named(&format!("runtime.{name}"));
        let anchors = Anchors {
            entry,
            main,
            start: runtime("start"),
            collect: runtime("collect"),
            collect_stub: runtime("collect_stub"),
            allocate: runtime("allocate"),
            allocate_stub: runtime("allocate_stub"),
            remember: runtime("remember"),
            remember_stub: runtime("remember_stub"),
            state: runtime("state"),
            nursery: ["nursery", "nursery_end"].map(&mut runtime),
            globals: ["globals", "globals_end"].map(&mut runtime),
            stack_overflow: runtime("stack_overflow"),
            overflow_stub: runtime("overflow_stub"),
            registers: runtime("registers"),
            frames: runtime("frames"),
            cells: runtime("cells"),
            static_values: runtime("static_values"),
            arguments: runtime("arguments"),
            multiply_add: None,
        };
        let (data, zeroed, strings, records, globals) = Default::default();
        Pool {
            machine,
            labels,
            anchors,
            data,
            user_data: 0,
            zeroed,
            strings,
            records,
            roots: vec![Datum::Label(anchors.globals[0]), Datum::Word(Word::Constant(0))],
            globals,
            wide_numbers: FxHashMap::default(),
        }
    }

    pub fn end_user_data(&mut self) {
        let (constants, has_globals) = (self.data.len(), self.roots.len() > 2);
        self.data.append(&mut self.roots);
        self.data.push(Datum::Label(self.anchors.globals[1]));
        self.user_data = if has_globals { self.data.len() } else { constants };
    }

    pub fn finish(mut self, most_arguments: usize, nursery: u32) -> Statics {
        self.zeroed.push((self.anchors.registers, self.machine.bytes(32) as u32));
        self.zeroed.push((self.anchors.arguments, self.machine.bytes(most_arguments + 1) as u32));
        self.zeroed.push((self.anchors.state, self.machine.bytes(2) as u32));
        // The collector reads a few words past a block.
        self.zeroed.extend(self.anchors.nursery.into_iter().zip([nursery.next_multiple_of(8), 64]));
        let runtime = self.data.split_off(self.user_data);
        let data = Parts { user: self.data, runtime };
        Statics { labels: self.labels, anchors: self.anchors, data, zeroed: self.zeroed }
    }

    pub fn zeroed(&mut self, name: &str, bytes: u32) -> Operand {
        let label = self.labels.named(name);
        self.zeroed.push((label, bytes.next_multiple_of(self.machine.word)));
        Operand::Address(label, 0)
    }

    fn text(&mut self, bytes: &[u8]) -> Word {
        self.text_in(None, bytes)
    }

    /// The collector never looks into a constant, so the header of a string need not count it.
    fn text_in(&mut self, file: Option<Symbol>, bytes: &[u8]) -> Word {
        let label = *self.strings.entry((bytes.to_vec(), file)).or_insert_with(|| {
            let (label, word) = (self.labels.local(), |value| Datum::Word(Word::Constant(value)));
            let length = word(2 * bytes.len() as i64 + 1);
            self.data.extend([
                word(header(&TEXT, 0)),
                Datum::Label(label),
                length,
                Datum::Bytes(bytes.to_vec()),
            ]);
            label
        });
        Word::Address(label, 0)
    }

    pub fn string(&mut self, bytes: &[u8]) -> Operand {
        self.text(bytes).map(|never| match never {})
    }

    /// As with `ocamlopt`, equal literals are one string only within a file, which `==` and
    /// `Marshal` can tell.
    pub fn literal(&mut self, program: &Program, node: Node) -> Operand {
        let text: Text = program.read(node);
        let file = keeper(program, node, text.literal);
        self.text_in(file, &text.bytes()).map(|never| match never {})
    }

    fn record(&mut self, words: Vec<Word>) -> Label {
        *self.records.entry(words).or_insert_with_key(|words| {
            let label = self.labels.local();
            self.data.push(Datum::Label(label));
            self.data.extend(words.iter().copied().map(Datum::Word));
            label
        })
    }

    pub fn expect_write(&mut self, number: i64) {
        self.globals.entry(number).or_default().writes += 1;
    }

    /// The value of a global if that is a constant, and otherwise its address. `value` is what is
    /// being written to it by code that runs once.
    pub fn global(&mut self, number: i64, value: Option<Operand>) -> Result<Operand, Label> {
        let Global { writes, home } = self.globals.get(&number).copied().unwrap_or_default();
        let constant = value.filter(|it| writes == 1 && it.variable().is_none());
        let home =
            home.unwrap_or_else(|| constant.ok_or_else(|| self.mutable(&[Operand::Constant(1)])));
        self.globals.insert(number, Global { writes, home: Some(home) });
        home
    }

    /// Words that the collector looks at. Those that are no constants are left to be written.
    pub fn mutable(&mut self, words: &[Operand]) -> Label {
        let label = self.labels.local();
        self.roots.push(Datum::Label(label));
        self.roots
            .extend(words.iter().map(|it| Datum::Word(constant(it).unwrap_or(Word::Constant(1)))));
        label
    }

    /// An immutable block, if all its fields are constants.
    pub fn block(&mut self, header: Operand, fields: &[Operand]) -> Option<Operand> {
        let words = std::iter::once(&header).chain(fields).map(constant).collect::<Option<_>>()?;
        Some(Operand::Address(self.record(words), self.machine.bytes(1)))
    }

    pub fn float(&mut self, value: f64) -> Operand {
        self.ending_in_bits(&FLOAT, &[], value.to_bits() as i64)
    }

    pub fn wide(&mut self, kind: &Kind, variety: i64, number: i64) -> Operand {
        let address = self.ending_in_bits(kind, &[variety], number);
        self.wide_numbers.insert(address, number);
        address
    }

    pub fn wide_number(&self, address: Operand) -> Option<i64> {
        self.wide_numbers.get(&address).copied()
    }

    /// A constant block of some words, and then 64 bits in the machine's order.
    fn ending_in_bits(&mut self, kind: &Kind, first: &[i64], bits: i64) -> Operand {
        let word = self.machine.word;
        let mut last: Vec<i64> =
            (0..8 / word).map(|index| wrap(bits >> (32 * index), 8 * word)).collect();
        if self.machine.big_endian {
            last.reverse();
        }
        let words = [&[header(kind, first.len() + last.len())], first, &last].concat();
        Operand::Address(self.record(words.into_iter().map(Word::Constant).collect()), word as i32)
    }

    /// A place that can fail: its file or zero, its line, its column and what it expects.
    pub fn site(&mut self, position: Option<Position>, expected: &str) -> Operand {
        let file = position.map_or(Word::Constant(0), |it| self.text(it.file.as_bytes()));
        let [line, column] =
            position.map_or([0; 2], |it| [it.line, it.column]).map(|it| Word::Constant(it as i64));
        let expected = self.text(expected.as_bytes());
        Operand::Address(self.record(vec![file, line, column, expected]), 0)
    }

    /// Four words for each tag from that of the first kind on: the description of its kind, the
    /// family, the style and the template.
    pub fn kinds(&mut self) -> Operand {
        let mut words = Vec::new();
        for wanted in (first_kind()..=TAG_MASK).step_by(4) {
            let kind = Kind::all().iter().copied().find(|it| tag(it) == wanted).unwrap_or(&BLOCK);
            let (style, template) = match kind.style {
                Style::Template(template) => {
                    (if template.contains('^') { b'^' } else { b'_' }, template)
                }
                Style::List => (b'[', ""),
                Style::Block | Style::Raw => (b'_', "<abstr>"),
                _ => (0, ""),
            };
            let [description, family, template] =
                [kind.description, kind.family, template].map(|it| self.text(it.as_bytes()));
            words.extend([description, family, Word::Constant(style.into()), template]);
        }
        Operand::Address(self.record(words), 0)
    }
}
