//! Kinds of run-time values. The evaluator and the machine both work from these descriptions.

use crate::prelude::*;
use std::sync::LazyLock;

/// What a value is at run time: an integer, a pair, an `inl`, ...
///
/// A kind `k` made by [`Kind::data`] brings primitives with it: `%k` builds one, `%is_k` tells it
/// from the rest of its family, and each field has a selector. [`Kind::with_setters`] adds more.
#[derive(Debug)]
#[non_exhaustive]
pub struct Kind {
    /// The name of its constructor.
    pub name: &'static str,
    /// How messages call it.
    pub description: &'static str,
    /// How messages call it together with its alternatives. Only those compare with each other.
    pub family: &'static str,
    /// The names of its selectors.
    pub fields: &'static [&'static str],
    /// What each field may hold, if not anything.
    pub contents: &'static [Sort],
    /// Whether its fields can change.
    pub mutable: bool,
    /// The names of the primitives that change them, in the order of the fields.
    pub setters: &'static [&'static str],
    /// How it prints.
    pub style: Style,
    /// The comment on its declaration.
    pub documentation: &'static str,
}

/// The numbered tags of blocks are below this.
pub const MOST_TAGS: usize = 192;

/// The tags that OCaml gives blocks that no constructor makes.
pub mod tags {
    /// A suspension that has not been forced. The tags of constructors are below this.
    pub const LAZY: i64 = 246;
    /// An object, or what stands for the constructor of an exception.
    pub const OBJECT: i64 = 248;
    /// What `Obj` makes when it is asked for an abstract block. OCaml has it within closures.
    pub const OPAQUE: i64 = 249;
    /// A suspension that has been forced.
    pub const FORWARD: i64 = 250;
    /// From this one on, blocks hold no values.
    pub const ABSTRACT: i64 = 251;
}

/// How the values of a kind print.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Style {
    /// In decimal.
    Integer,
    /// `true` or `false`.
    Boolean,
    /// In single quotes.
    Character,
    /// In double quotes.
    Text,
    /// `<fun>`.
    Function,
    /// A block of any number of values, which a program has no way to show.
    Block,
    /// A block of bytes that are no values.
    Raw,
    /// `[a; b]`, following the second field.
    List,
    /// This text with each `_` or `^` replaced by the next field. A `^` is an argument: there a
    /// negative number, or a value that has arguments itself, goes in parentheses.
    Template(&'static str),
}

inventory::collect!(&'static Kind);

const WIDE: &str = "a wide integer";

/// The kinds of wide integers. They share a tag, and a block of one starts with its position here.
#[doc(hidden)]
pub static WIDE_KINDS: [&Kind; 3] = [&INT32, &INT64, &NATIVEINT];

values! {
    /// Integers.
    pub static INTEGER: Kind = Kind::basic("integer", "an integer", Style::Integer);
    /// Booleans.
    pub static BOOLEAN: Kind = Kind::basic("boolean", "a boolean", Style::Boolean);
    /// Characters.
    pub static CHARACTER: Kind = Kind::basic("character", "a character", Style::Character);
    /// Functions.
    pub static FUNCTION: Kind = Kind::basic("function", "a function", Style::Function);
    /// Blocks with a numbered tag: the tuples, records, variants and arrays of typed languages.
    pub static BLOCK: Kind = Kind::basic("block", "a block", Style::Block);
    /// Floating-point numbers.
    pub static FLOAT: Kind = Kind::basic("float", "a float", Style::Raw);
    /// Flat arrays of floating-point numbers.
    pub static FLOATS: Kind = Kind::basic("floats", "an array of floats", Style::Raw);
    /// Integers of 32 bits.
    pub static INT32: Kind = Kind::basic("int32", "an int32", Style::Raw).of(WIDE);
    /// Integers of 64 bits.
    pub static INT64: Kind = Kind::basic("int64", "an int64", Style::Raw).of(WIDE);
    /// Integers as wide as a word of the target.
    pub static NATIVEINT: Kind = Kind::basic("nativeint", "a nativeint", Style::Raw).of(WIDE);
    /// Strings.
    pub static TEXT: Kind = Kind::basic("string", "a string", Style::Text);
    /// The result of what is done for its effect. A program that ends in it prints nothing more.
    pub static UNIT: Kind = Kind::data("unit", "the unit value", &[], "()");
}

impl Kind {
    /// A kind with these fields, which prints by a [`Style::Template`].
    pub const fn data(
        name: &'static str,
        description: &'static str,
        fields: &'static [&'static str],
        template: &'static str,
    ) -> Kind {
        Kind { fields, ..Kind::basic(name, description, Style::Template(template)) }
    }

    pub(crate) const fn basic(name: &'static str, description: &'static str, style: Style) -> Kind {
        Kind {
            name,
            description,
            family: description,
            fields: &[],
            contents: &[],
            mutable: false,
            setters: &[],
            style,
            documentation: "",
        }
    }

    #[doc(hidden)]
    pub const fn documented(self, documentation: &'static str) -> Kind {
        Kind { documentation, ..self }
    }

    /// Makes it mutable, and names a setter for each of its first fields. There may be up to eight.
    ///
    /// `%setter(value, content)` changes the field and yields unit.
    #[must_use]
    pub const fn with_setters(self, setters: &'static [&'static str]) -> Kind {
        assert!(setters.len() <= self.fields.len(), "a kind has more setters than fields");
        assert!(setters.len() <= super::derived::SETTERS.len(), "a kind has over eight setters");
        Kind { mutable: true, setters, ..self }
    }

    /// Makes it one of several alternatives.
    #[must_use]
    pub const fn of(self, family: &'static str) -> Kind {
        Kind { family, ..self }
    }

    /// Whether its values are pointers to blocks.
    pub fn is_block(&self) -> bool {
        !self.fields.is_empty()
            || matches!(self.style, Style::Text | Style::Function | Style::Block | Style::Raw)
    }

    /// Every registered kind, in the order in which the members of a family compare.
    pub fn all() -> &'static [&'static Kind] {
        static ALL: LazyLock<Vec<&Kind>> = LazyLock::new(|| {
            let mut kinds: Vec<&Kind> = inventory::iter::<&Kind>.into_iter().copied().collect();
            kinds.sort_by_key(|kind| kind.rank());
            kinds
        });
        &ALL
    }

    /// Whether its blocks hold bytes that the collector must not look at. Such kinds come last.
    pub fn is_raw(&self) -> bool {
        matches!(self.style, Style::Text | Style::Raw)
    }

    /// The tag of its blocks, if OCaml has one for them.
    #[doc(hidden)]
    pub fn ocaml_tag(&self) -> Option<i64> {
        match self.style {
            Style::Function => Some(247),
            Style::Text => Some(252),
            Style::Raw if *self == FLOAT => Some(253),
            Style::Raw if *self == FLOATS => Some(254),
            Style::Raw if self.family == WIDE => Some(255),
            Style::Raw => Some(tags::ABSTRACT),
            _ => None,
        }
    }

    pub(super) fn rank(&self) -> (bool, bool, &'static str) {
        (self.is_block(), self.is_raw(), self.name)
    }
}

impl PartialEq for Kind {
    #[inline]
    fn eq(&self, other: &Kind) -> bool {
        std::ptr::eq(self, other)
    }
}

/// A set of kinds: what an operation accepts, or what is known of a value.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Sort {
    /// All kinds.
    Any,
    /// One kind.
    Only(&'static Kind),
    /// The family of a kind.
    Like(&'static Kind),
}

impl Sort {
    /// Whether a kind belongs to the set.
    #[inline]
    pub fn admits(self, kind: &Kind) -> bool {
        match self {
            Sort::Any => true,
            Sort::Only(only) => only == kind,
            Sort::Like(member) => member == kind || member.family == kind.family,
        }
    }

    /// Whether every kind of `other` belongs to the set.
    pub fn includes(self, other: Sort) -> bool {
        match other {
            Sort::Any => self == Sort::Any,
            Sort::Only(kind) => self.admits(kind),
            Sort::Like(_) => other.kinds().all(|kind| self.admits(kind)),
        }
    }

    /// The members of the set.
    pub fn kinds(self) -> impl Iterator<Item = &'static Kind> {
        Kind::all().iter().copied().filter(move |kind| self.admits(kind))
    }

    /// How messages call it.
    pub fn description(self) -> &'static str {
        match self {
            Sort::Any => "anything",
            Sort::Only(kind) => kind.description,
            Sort::Like(kind) => kind.family,
        }
    }

    pub(crate) fn mismatch(self, found: &Kind) -> String {
        format!("expected {}, found {}", self.description(), found.description)
    }
}
