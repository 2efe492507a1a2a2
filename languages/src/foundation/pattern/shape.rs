//! Patterns as the check of coverage and the compiler of matches see them.

use super::Constructors;
use crate::prelude::*;

type Shaping = fn(&Program, Node) -> Shape;

/// What a pattern asks of a value.
pub static SHAPE: Operator<Shaping> =
    Operator::<Shaping>::new("shape", "pattern", Pattern::class).optional();

/// The outermost layer of a pattern. A missing part matches anything.
pub enum Shape {
    /// It names the value, and matches it against a pattern.
    Alias(Option<Name>, Option<Node>),
    /// One of two patterns fits.
    Either(Node, Node),
    /// The value has one of these heads, and its parts fit these patterns.
    Test(List<Head>, List<Option<Node>>),
}

/// What tells one value from others of its type.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Head {
    /// A tuple.
    Tuple,
    /// A record, by one of its fields.
    Record(Name),
    /// A suspension, whose one part is its result.
    Lazy,
    /// A constructor.
    Constructor(Name),
    /// An array of this length.
    Array(usize),
    /// An integer.
    Integer(i64),
    /// A character.
    Character(i64),
    /// A boolean.
    Boolean(bool),
    /// A string.
    Text(Vec<u8>),
    /// A float, by its bits.
    Float(i64),
}

/// The shape of a pattern.
pub fn shape(program: &Program, pattern: Node) -> Shape {
    SHAPE.case(program, pattern)(program, pattern)
}

impl Head {
    /// How many heads its type has, unless they are too many to list.
    pub fn siblings(&self, program: &Program) -> Option<usize> {
        match self {
            Head::Tuple | Head::Lazy | Head::Record(_) => Some(1),
            Head::Boolean(_) => Some(2),
            Head::Character(_) => Some(256),
            Head::Constructor(name) => {
                Constructors::get(program, *name).family.as_ref().map(|it| it.len())
            }
            _ => None,
        }
    }
}

impl Shape {
    /// The test for one head, whose parts fit these patterns.
    pub(crate) fn of(head: Head, parts: &[Node]) -> Shape {
        Shape::Test(List::from_elem(head, 1), parts.iter().copied().map(Some).collect())
    }

    pub(crate) fn of_kind(program: &Program, kind: &Kind, parts: &[Node]) -> Shape {
        Shape::of(Head::Constructor(Constructors::of_kind(program, kind)), parts)
    }
}

#[cases(SHAPE, pattern)]
fn shape_of(cx: &Program, node: Node) -> Shape {
    match node {
        Bind { name } => Shape::Alias(Some(name).filter(|_| cx.text(name) != "_"), None),
    }
}
