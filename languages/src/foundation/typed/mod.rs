//! Types, and the checker that all typed layers share.
//!
//! Annotations are no part of the tree: they are the extension objects of this layer. So a typed
//! program is also an untyped one, and erasing its types copies nothing.

mod ambivalence;
mod checker;
mod declared;
mod display;
mod expansion;
mod foresight;
mod levels;
mod patterns;
mod schemes;
mod store;
mod unchecked;
mod unify;
mod value;
mod variance;

pub use checker::{ANNOTATED, Checker, ELABORATE, INFERS, Subject, TYPE_OF, Typing};
pub use display::{OUTLINE, ROW_VARIABLE};
pub use foresight::{APPROXIMATE, WIDEN};
pub use levels::{GUARDS, SCOPE};
pub use schemes::{COPY, Copier};
pub use store::Types;
pub(crate) use unify::LABELLED_PARTS;
pub use unify::{EXPAND, UNIFY};
pub use value::{IS_VALUE, RESTRICTS};
pub use variance::{VARIANCES, Variance};

pub(crate) use ambivalence::{Equality, IS_EQUATABLE};
pub(crate) use declared::try_typings;
pub(crate) use levels::GENERIC;
pub(crate) use patterns::Learnt;
pub(crate) use schemes::{Change, Copies};
pub(crate) use value::are_values;

use crate::base::Computation;
use crate::prelude::*;

layer! {
    /// The types `int`, `bool` and `t -> t`.
    invariant language typed: base;

    /// Whatever has a type.
    abstract class Typed {}
    extend Computation: Typed;
    /// Whatever takes a value, rather than has one.
    abstract class Receiver: Typed {}

    /// A type. Two are equal if they have the same class and equal children.
    annotation abstract class Type {}
    /// A type whose values give out values of its parts, and never take one in.
    abstract class Covariant: Type {}
    class Int: Type {}
    class Bool: Type {}
    class Arrow: Type { from: Type, to: Type }
    /// A type that is yet to be inferred.
    class Unknown: Type {}
    /// An unknown type as it is written: `'a`.
    class Placeholder: Type { spelling: Symbol }
    /// `t as 'a`, which is how a type that contains itself is written.
    class Aliased: Type { inner: Type, spelling: Symbol }

    /// Something said about a node.
    annotation abstract class Annotation {}
    class Ascription: Annotation { stated: Type }

    category TYPE: Node as "a type";
    /// A type that can stand before `->`.
    category SUM_TYPE: Node as "a type";
    /// A type that can stand before `+`.
    category PRODUCT_TYPE: Node as "a type";
    /// A type that can stand before `*`.
    category SIMPLE_TYPE: Node as "a type";

    quote Type as TYPE;

    syntax TYPE = inner:SUM_TYPE => inner | from:SUM_TYPE "->" _ to:TYPE => Arrow;
    syntax SUM_TYPE = inner:PRODUCT_TYPE => inner;
    syntax PRODUCT_TYPE = inner:SIMPLE_TYPE => inner;
    syntax SIMPLE_TYPE = "int" => Int | "bool" => Bool | "(" inner:TYPE ")" => inner;
}

/// The [`Annotation`]s of a node, innermost first.
#[derive(Clone, Default, serde::Serialize, serde::Deserialize)]
pub struct Annotations(pub Vec<Node>);

readable!(Annotations);

impl Extension for Annotations {
    const LAYER: &'static str = "typed";

    fn nodes(&mut self) -> Vec<&mut Node> {
        self.0.iter_mut().collect()
    }

    fn merge(&mut self, replaced: &Self) {
        self.0.extend(&replaced.0);
    }
}

/// Puts an [`Annotation`] around a node, and returns the node.
pub fn annotate(program: &mut Program, node: Node, annotation: impl nanoc_core::Concrete) -> Node {
    let annotation = program.add(annotation);
    program.extension_mut::<Annotations>(node).0.push(annotation);
    node
}

/// Says that a node has a type, and returns the node.
pub(crate) fn ascribe(program: &mut Program, node: Node, stated: Node) -> Node {
    annotate(program, node, Ascription { stated })
}

pub(crate) fn annotations(program: &Program, node: Node) -> &[Node] {
    program.extension::<Annotations>(node).map_or(&[], |it| &it.0)
}
