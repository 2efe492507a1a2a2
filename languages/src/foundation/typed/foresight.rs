//! What the form of a phrase says of a type, apart from its typing rule.

use super::*;

type Approximation = fn(&mut Checker, Node) -> Typing;
type Widening = fn(&mut Checker, Node, Node) -> Node;

/// What is plain of an expression's type before it is checked, such as the labels of a function's
/// parameters. The other definitions of a `let rec` rely on it. By default nothing is.
pub static APPROXIMATE: Operator<Approximation> =
    Operator::<Approximation>::new("approximate", "typed", Typed::class)
        .with_default(|cx, _| Ok(cx.unknown()));

/// The most general type of the values that a pattern matches, given the one that it was checked
/// against. So `Error _ as e` is a result with any type for `Ok`. By default it is the given one.
pub static WIDEN: Operator<Widening> =
    Operator::<Widening>::new("widen", "typed", Typed::class).with_default(|_, _, known| known);

impl Checker<'_> {
    /// The [`APPROXIMATE`] type of an expression.
    pub fn approximate(&mut self, node: Node) -> Typing {
        match annotations(self, node).last().map(|&it| self.get(it)) {
            Some(Some(Ascription { stated })) => self.elaborate(stated),
            Some(None) => Ok(self.unknown()),
            None => deep(|| APPROXIMATE.case(self, node)(self, node)),
        }
    }

    /// What [`WIDEN`] makes of a pattern. One with an annotation has the type that it states.
    pub fn widen(&mut self, pattern: Node, known: Node) -> Node {
        if annotations(self, pattern).is_empty() {
            deep(|| WIDEN.case(self, pattern)(self, pattern, known))
        } else {
            known
        }
    }
}
