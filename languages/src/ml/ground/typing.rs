//! The types of the constructs that Mini-Caml takes from untyped layers, and rules for functions
//! that pass expectations inwards, so that an error is found where OCaml finds it.

use super::*;
use crate::character::Character;
use crate::lc::Fun;
use crate::sequence::Sequence;
use crate::typedpair::Product;

type Declaring = fn(&mut Checker, Node) -> Result<(), Diagnostic>;

/// Checks an [`Item`], and gives what it declares its types.
pub static DECLARE: Operator<Declaring> = Operator::<Declaring>::new("declare", "ml", Item::class);

impl Checker<'_> {
    /// Checks an item.
    pub fn item(&mut self, item: Node) -> Result<(), Diagnostic> {
        DECLARE.case(self, item)(self, item)
    }

    /// Makes a type the expected one if it can be, so that the parts of a node know what is wanted
    /// of them. If it cannot, that is reported once they are checked.
    pub fn anticipate(&mut self, found: Node) -> Node {
        self.expected().into_iter().for_each(|expected| _ = self.unify(found, expected));
        found
    }

    /// Checks that a node has a type of the library that takes no arguments.
    pub fn expect_named(&mut self, node: Node, text: &str) -> Typing {
        let expected = self.named(text, &[]);
        self.expect(node, expected)
    }
}

#[cases(TYPE_OF, ml)]
fn type_of(cx: &mut Checker, node: Node) -> Typing {
    match node {
        Unit {} | UnitPattern {} => Ok(cx.named("unit", &[])),
        Character { .. } => Ok(cx.named("char", &[])),
        Text { .. } => Ok(cx.named("string", &[])),
        Sequence { first, second } => cx.infer(first).and_then(|_| cx.result(second)),
        Local { item, body } => cx.item(item).and_then(|()| cx.result(body)),
        Raise { value } => cx.expect_named(value, "exn").map(|_| cx.unknown()),
        Try { body, name, handler } => {
            let (result, exception) = (cx.result(body)?, cx.named("exn", &[]));
            cx.declare(name, exception);
            cx.expect(handler, result)
        }
        If { condition, yes, no: no @ Unit {} } if cx.span(no) == cx.span(node) => {
            cx.expect_a(condition, Bool {})?;
            let unit = cx.named("unit", &[]);
            cx.expect_because(yes, unit, |_| "an `if` without `else` has no value".to_owned())
        }
        Pair { first, second } => {
            let parts = Product { first: cx.unknown(), second: cx.unknown() };
            let product = cx.add(parts.clone());
            cx.anticipate(product);
            cx.expect(first, parts.first)?;
            cx.expect(second, parts.second).and(Ok(product))
        }
        Fun { parameter, body } => {
            let parts = Arrow { from: cx.unknown(), to: cx.unknown() };
            let arrow = cx.add(parts.clone());
            cx.anticipate(arrow);
            cx.expect(parameter, parts.from)?;
            cx.expect(body, parts.to).and(Ok(arrow))
        }
    }
}
