//! What the layers that take values apart share: the shapes of patterns, and the layouts of data.

mod constructors;
mod fields;
mod shape;

pub use constructors::{ConstructorInfo, Constructors, Form};
pub use fields::{FieldInfo, Fields, Layout, Storage};
pub(crate) use shape::expand_patterns;
pub use shape::{Head, SHAPE, Shape, shape};

use crate::prelude::*;

layer! {
    /// The ground for patterns that take values apart: no constructs.
    language pattern: expr;

    /// A node that goes away with the construct that it belongs to.
    abstract class Part {}
    /// A pattern that is compiled away with the matches.
    abstract class Composite: Pattern + Part {}
    /// A construct with one pattern, which should match every value.
    abstract class Destructuring {}

    precedence assignment: right above conditional;
    precedence aliasing: none above assignment = "as";
    precedence alternative: left above aliasing;
    precedence tupling: none above alternative;
    precedence comma: left above tupling below disjunction;

    /// A constant within a pattern.
    category LITERAL: Node;
}

type Block = fn(&Program, Node) -> Option<(i64, usize)>;

/// The tag and the size of the block that an expression makes, if it plainly makes one.
pub static BLOCK_SHAPE: Operator<Block> =
    Operator::<Block>::new("block-shape", "pattern", Expr::class).with_default(|_, _| None);
