//! How values are represented, by their low bits. `runtime/src/values.low` relies on the same.
//!
//! | Word | Meaning |
//! |---|---|
//! | `n << 1 \| 1` | The integer `n` |
//! | `payload << 10 \| tag \| 2` | A value of a kind without fields |
//! | `address` | A block. The word before it is its header, `fields << 10 \| tag \| 2` |
//!
//! A tag is four times a number. Closures, strings, floats, arrays of floats and wide integers have
//! OCaml's numbers, and constructors count from zero. The other kinds end where OCaml's numbers for
//! constructors do. A typed program may use those numbers too, since it never asks which it has.
//!
//! A closure's first field is its code, and a string's is its length as an integer, which its bytes
//! follow. That of a wide integer is its variety, which its 64 bits follow.

use nanoc_core::fault;
use nanoc_languages::base::{BOOLEAN, Kind, UNIT, tags};
use nanoc_languages::pair::PAIR;

/// The bits of a header or an immediate value that hold the tag.
pub const TAG_MASK: i64 = 0x3fc;

/// The first tag of blocks that hold no values.
pub const FIRST_RAW: i64 = 4 * tags::ABSTRACT;

const MOST_KINDS: usize = 64;

/// Whether booleans, unit and pairs are kinds of their own, or are laid out as in OCaml.
#[derive(Clone, Copy, PartialEq)]
pub enum Convention {
    Kinds,
    Ocaml,
}

impl Convention {
    /// Whether the values of a kind are integers instead.
    pub fn numbers(self, kind: &Kind) -> bool {
        self == Convention::Ocaml && (*kind == BOOLEAN || *kind == UNIT)
    }

    pub fn immediate(self, kind: &Kind, payload: i64) -> i64 {
        if self.numbers(kind) { payload << 1 | 1 } else { immediate(kind, payload) }
    }

    pub fn tag(self, kind: &Kind) -> i64 {
        if self == Convention::Ocaml && *kind == PAIR { 0 } else { tag(kind) }
    }
}

fn own_kinds() -> impl DoubleEndedIterator<Item = &'static Kind> {
    Kind::all().iter().copied().filter(|it| it.ocaml_tag().is_none())
}

pub fn tag(kind: &Kind) -> i64 {
    let number = kind.ocaml_tag().or_else(|| {
        let from_end = own_kinds().rev().take(MOST_KINDS).position(|it| it == kind)?;
        Some(tags::LAZY - 1 - from_end as i64)
    });
    4 * number.unwrap_or_else(|| {
        fault(format!("kind `{}` is not among the first {MOST_KINDS} in `values!`", kind.name))
    })
}

/// The least tag of any kind.
pub fn first_kind() -> i64 {
    4 * (tags::LAZY - own_kinds().take(MOST_KINDS).count() as i64)
}

fn immediate(kind: &Kind, payload: i64) -> i64 {
    payload << 10 | tag(kind) | 2
}

pub fn header(kind: &Kind, fields: usize) -> i64 {
    immediate(kind, fields as i64)
}

pub fn is_raw(header: i64) -> bool {
    header & TAG_MASK >= FIRST_RAW
}

/// How many words follow a header.
pub fn size(header: i64) -> usize {
    (header as u64 >> 10) as usize
}
