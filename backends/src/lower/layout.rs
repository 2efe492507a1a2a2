//! How values are represented, by their low bits. `runtime/src/values.low` relies on the same.
//!
//! | Word | Meaning |
//! |---|---|
//! | `n << 1 \| 1` | The integer `n` |
//! | `payload << 10 \| tag \| 2` | A value of a kind without fields |
//! | `address` | A block. The word before it is its header, `fields << 10 \| tag \| 2` |
//!
//! A tag is four times the number of a constructor, or of a kind; those come after the constructors.
//! A closure's first field is its
//! code, and a string's is its length as an integer, which its bytes follow.

use nanoc_core::fault;
use nanoc_languages::base::Kind;
use nanoc_languages::primitive::MOST_TAGS;

/// The bits of a header or an immediate value that hold the tag.
pub const TAG_MASK: i64 = 0x3fc;

pub fn tag(kind: &Kind) -> i64 {
    let position = Kind::all()
        .iter()
        .position(|&it| it == kind)
        .map(|it| it + MOST_TAGS)
        .filter(|&it| it < 256);
    4 * position.unwrap_or_else(|| {
        fault(format!("kind `{}` is not among the first 64 in `values!`", kind.name))
    }) as i64
}

pub fn immediate(kind: &Kind, payload: i64) -> i64 {
    payload << 10 | tag(kind) | 2
}

pub fn header(kind: &Kind, fields: usize) -> i64 {
    immediate(kind, fields as i64)
}

/// The first tag of blocks that hold no values.
pub fn first_raw() -> i64 {
    Kind::all().iter().find(|kind| kind.is_raw()).map_or(0, |kind| tag(kind))
}

pub fn is_raw(header: i64) -> bool {
    header & TAG_MASK >= first_raw()
}

/// How many words follow a header.
pub fn size(header: i64) -> usize {
    (header as u64 >> 10) as usize
}
