//! Regular expressions over bytes, and their Brzozowski derivatives.
//!
//! Expressions are interned in a normal form (choices flattened, sorted and without repeats), so
//! an expression has finitely many derivatives and they can serve as the states of an automaton.

use regex_syntax::hir::{Class, Hir, HirKind};
use regex_syntax::utf8::Utf8Sequences;
use rustc_hash::FxHashMap;

#[derive(Clone, Copy, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub(super) struct Regex(u32);

pub(super) const NOTHING: Regex = Regex(0);
const EMPTY: Regex = Regex(1);

#[derive(Clone, PartialEq, Eq, Hash)]
enum Form {
    Choice(Vec<Regex>),
    Empty,
    Range(u8, u8),
    Sequence(Regex, Regex),
    Star(Regex),
}

/// A set of bytes.
#[derive(Clone, Copy, Default)]
pub(super) struct Bytes([u64; 4]);

impl Bytes {
    fn of(bytes: impl IntoIterator<Item = u8>) -> Bytes {
        let mut set = Bytes::default();
        for byte in bytes {
            set.0[usize::from(byte / 64)] |= 1 << (byte % 64);
        }
        set
    }

    pub(super) fn contains(&self, byte: u8) -> bool {
        self.0[usize::from(byte / 64)] >> (byte % 64) & 1 == 1
    }

    pub(super) fn union(self, other: Bytes) -> Bytes {
        Bytes(std::array::from_fn(|index| self.0[index] | other.0[index]))
    }
}

/// How an expression starts.
#[derive(Clone, Copy, Default)]
struct Start {
    matches_empty: bool,
    /// The bytes that it can start with.
    first: Bytes,
    /// The bytes by which its derivative may differ from that by the byte before.
    changes: Bytes,
}

impl Start {
    fn or(self, other: Start) -> Start {
        Start {
            matches_empty: self.matches_empty || other.matches_empty,
            first: self.first.union(other.first),
            changes: self.changes.union(other.changes),
        }
    }
}

#[derive(Default)]
pub(super) struct Regexes {
    forms: Vec<(Form, Start)>,
    interned: FxHashMap<Form, Regex>,
    derivatives: FxHashMap<(Regex, u8), Regex>,
}

impl Regexes {
    pub(super) fn new() -> Self {
        let mut regexes = Regexes::default();
        regexes.intern(Form::Choice(Vec::new()));
        regexes.intern(Form::Empty);
        regexes
    }

    /// Reads the syntax of the `regex` crate.
    pub(super) fn parse(&mut self, pattern: &str) -> Result<Regex, String> {
        self.convert(&regex_syntax::parse(pattern).map_err(|error| error.to_string())?)
    }

    pub(super) fn literal(&mut self, bytes: &[u8]) -> Regex {
        self.ranges(bytes.iter().map(|&byte| (byte, byte)))
    }

    pub(super) fn matches_empty(&self, regex: Regex) -> bool {
        self.start(regex).matches_empty
    }

    /// The bytes by which the derivative may differ from that by the byte before.
    pub(super) fn changes(&self, regex: Regex) -> Bytes {
        self.start(regex).changes
    }

    fn start(&self, regex: Regex) -> &Start {
        &self.forms[regex.0 as usize].1
    }

    pub(super) fn matches(&mut self, regex: Regex, text: &str) -> bool {
        let rest = text.bytes().fold(regex, |regex, byte| self.derivative(regex, byte));
        self.matches_empty(rest)
    }

    /// The first byte of each run of bytes that no expression tells apart.
    pub(super) fn boundaries(&self) -> Vec<u8> {
        let mut boundaries = vec![0];
        for (form, _) in &self.forms {
            if let Form::Range(low, high) = *form {
                boundaries.push(low);
                boundaries.extend(high.checked_add(1));
            }
        }
        boundaries.sort_unstable();
        boundaries.dedup();
        boundaries
    }

    /// What remains to be matched once `byte` is read.
    pub(super) fn derivative(&mut self, regex: Regex, byte: u8) -> Regex {
        if !self.start(regex).first.contains(byte) {
            return NOTHING;
        }
        match self.forms[regex.0 as usize].0 {
            Form::Range(..) => EMPTY,
            Form::Empty => NOTHING,
            Form::Star(body) => {
                let body = self.derivative(body, byte);
                self.sequence(body, regex)
            }
            Form::Sequence(head, tail) => {
                let rest = self.derivative(head, byte);
                let within = self.sequence(rest, tail);
                if !self.matches_empty(head) {
                    return within;
                }
                match (within, self.derivative(tail, byte)) {
                    (NOTHING, only) | (only, NOTHING) => only,
                    (within, beyond) => self.choice(vec![within, beyond]),
                }
            }
            Form::Choice(ref options) => {
                if let Some(&known) = self.derivatives.get(&(regex, byte)) {
                    return known;
                }
                let mut options = options.clone();
                options.iter_mut().for_each(|option| *option = self.derivative(*option, byte));
                let derivative = self.choice(options);
                self.derivatives.insert((regex, byte), derivative);
                derivative
            }
        }
    }

    fn convert(&mut self, hir: &Hir) -> Result<Regex, String> {
        Ok(match hir.kind() {
            HirKind::Empty => EMPTY,
            HirKind::Literal(literal) => self.literal(&literal.0),
            HirKind::Capture(group) => self.convert(&group.sub)?,
            HirKind::Look(_) => return Err("a token cannot use anchors".to_owned()),
            HirKind::Class(Class::Bytes(class)) => {
                let ranges = class.iter().map(|range| Form::Range(range.start(), range.end()));
                let options = ranges.map(|range| self.intern(range)).collect();
                self.choice(options)
            }
            HirKind::Class(Class::Unicode(class)) => {
                let options = class
                    .iter()
                    .flat_map(|range| Utf8Sequences::new(range.start(), range.end()))
                    .map(|bytes| self.ranges(bytes.as_slice().iter().map(|r| (r.start, r.end))))
                    .collect();
                self.choice(options)
            }
            HirKind::Concat(parts) => parts.iter().try_rfold(EMPTY, |tail, part| {
                self.convert(part).map(|head| self.sequence(head, tail))
            })?,
            HirKind::Alternation(options) => {
                let options: Result<_, _> = options.iter().map(|hir| self.convert(hir)).collect();
                self.choice(options?)
            }
            HirKind::Repetition(repetition) => {
                let body = self.convert(&repetition.sub)?;
                let optional = match repetition.max {
                    None => self.intern(Form::Star(body)),
                    Some(max) => (repetition.min..max).fold(EMPTY, |tail, _| {
                        let more = self.sequence(body, tail);
                        self.choice(vec![EMPTY, more])
                    }),
                };
                (0..repetition.min).fold(optional, |tail, _| self.sequence(body, tail))
            }
        })
    }

    fn ranges(&mut self, ranges: impl DoubleEndedIterator<Item = (u8, u8)>) -> Regex {
        ranges.rfold(EMPTY, |tail, (low, high)| {
            let head = self.intern(Form::Range(low, high));
            self.sequence(head, tail)
        })
    }

    fn sequence(&mut self, head: Regex, tail: Regex) -> Regex {
        match (head, tail) {
            (NOTHING, _) | (_, NOTHING) => NOTHING,
            (EMPTY, other) | (other, EMPTY) => other,
            _ => self.intern(Form::Sequence(head, tail)),
        }
    }

    fn choice(&mut self, options: Vec<Regex>) -> Regex {
        let mut flat = Vec::new();
        for option in options {
            match &self.forms[option.0 as usize].0 {
                Form::Choice(inner) => flat.extend(inner),
                _ => flat.push(option),
            }
        }
        flat.sort_unstable();
        flat.dedup();
        if let [only] = flat[..] { only } else { self.intern(Form::Choice(flat)) }
    }

    fn intern(&mut self, form: Form) -> Regex {
        if let Some(&regex) = self.interned.get(&form) {
            return regex;
        }
        let start = match form {
            Form::Empty => Start { matches_empty: true, ..Start::default() },
            Form::Star(body) => Start { matches_empty: true, ..*self.start(body) },
            Form::Range(low, high) => Start {
                matches_empty: false,
                first: Bytes::of(low..=high),
                changes: Bytes::of([low].into_iter().chain(high.checked_add(1))),
            },
            Form::Sequence(head, tail) if self.matches_empty(head) => Start {
                matches_empty: self.matches_empty(tail),
                ..self.start(head).or(*self.start(tail))
            },
            Form::Sequence(head, _) => *self.start(head),
            Form::Choice(ref options) => {
                options.iter().map(|&it| *self.start(it)).fold(Start::default(), Start::or)
            }
        };
        let regex = Regex(self.forms.len() as u32);
        self.forms.push((form.clone(), start));
        self.interned.insert(form, regex);
        regex
    }
}
