//! Patterns as the check of coverage and the compiler of matches see them.

use super::Constructors;
use crate::prelude::*;
use nanoc_core::support::Expansion;

type Shaping = fn(&Program, Node) -> Shape;

/// What a pattern asks of a value.
pub static SHAPE: Operator<Shaping> = Operator::<Shaping>::new("shape", "pattern", Pattern::class)
    .optional()
    .or_as_declared(by_expansion);

/// A pattern that a declared rule expands. The check of matches has looked at its expansion.
fn by_expansion(program: &Program, pattern: Node) -> Shape {
    let missing = || fault(format!("operator `shape` has no case for {}", program.class(pattern)));
    Shape::Alias(None, Some(program.known_expansion(pattern).unwrap_or_else(missing)))
}

/// Looks at the expansions of the patterns in a node that have no shape of their own.
pub(crate) fn expand_patterns(program: &mut Program, root: Node) -> Result<(), Diagnostic> {
    let has_no_shape =
        |&it: &Node| program.is::<Pattern>(it) && SHAPE.cases(program, it).next().is_none();
    for pattern in program.descendants(root).filter(has_no_shape).collect::<Vec<_>>() {
        let inner = |cx: &mut &mut Program, it: Expansion| deep(|| expand_patterns(cx, it.root));
        if program.known_expansion(pattern).is_none() {
            Program::with_expansion(&mut &mut *program, pattern, inner)?;
        }
    }
    Ok(())
}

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
