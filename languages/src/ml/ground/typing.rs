//! The types of the constructs that Mini-Caml takes from the small layers. The rules pass
//! expectations inwards as OCaml's do, so the same constructors, labels and formats are found.

use super::*;
use crate::character::Character;
use crate::lc::Fun;
use crate::r#let::Let;
use crate::letrec::LetRec;
use crate::sequence::Sequence;
use crate::typed::APPROXIMATE;
use crate::typedexception::RAISED;
use crate::unit::UnitPattern;

type Declaring = fn(&mut Checker, Node) -> Result<(), Diagnostic>;
type Constructing = fn(&mut Checker, Node, Node, Option<Node>) -> Typing;
type Passing = fn(&mut Checker, Node, Node) -> Typing;
type Test = fn(&Program, Node) -> bool;

/// Checks an [`Item`], and gives what it declares its types.
pub static DECLARE: Operator<Declaring> = Operator::<Declaring>::new("declare", "ml", Item::class)
    .or_as_declared(|cx, node| cx.through_expansion(node, |cx, expansion| cx.item(expansion)));

/// The type of what a [`Former`] makes, given the whole expression and the argument if there is one.
pub static CONSTRUCT: Operator<Constructing> =
    Operator::<Constructing>::new("construct", "ml", Former::class);

/// Checks an expression that is given to a function, a constructor or a field, against the type that
/// is wanted there. By default that is just expected of it.
pub static PASS: Operator<Passing> = Operator::<Passing>::new("pass", "ml", Expr::class)
    .with_default(|cx, node, wanted| cx.expect(node, wanted));

/// Whether an expression has its type whatever is expected of it, as a variable has. By default
/// it may not.
pub static IS_INFERRED: Operator<Test> =
    Operator::<Test>::new("is-inferred", "ml", Expr::class).with_default(|_, _| false);

impl Checker<'_> {
    /// Checks an item.
    pub fn item(&mut self, item: Node) -> Result<(), Diagnostic> {
        DECLARE.case(self, item)(self, item)
    }

    /// Checks that a node has a type of the library that takes no arguments.
    pub fn expect_named(&mut self, node: Node, text: &str) -> Typing {
        let expected = self.named(text, &[]);
        self.expect(node, expected)
    }

    /// [`PASS`] for an expression, and [`Checker::expect`] for a pattern, with the reason for a mismatch.
    pub(crate) fn pass_because(
        &mut self,
        node: Node,
        wanted: Node,
        reason: impl FnOnce(&mut Self) -> String,
    ) -> Typing {
        let passed = PASS.case(self, node)(self, node, wanted);
        let is_here = |cx: &Self, error: &Diagnostic| error.span() == cx.span(node);
        passed.map_err(|error| if is_here(self, &error) { error.note(reason(self)) } else { error })
    }

    /// Declares a name with a written type, in which each variable stands for any type.
    pub fn specify(&mut self, node: Node, name: Name, stated: Node) -> Result<(), Diagnostic> {
        self.phrase(|cx| {
            cx.definitions(node, |cx| {
                let its_type = cx.elaborate(stated)?;
                cx.declare(name, its_type);
                Ok(List::from_elem(its_type, 1))
            })
        })
    }
}

pub(crate) fn is_inferred(program: &Program, node: Node) -> bool {
    !annotations(program, node).is_empty()
        || deep(|| IS_INFERRED.case(program, node)(program, node))
}

#[cases(TYPE_OF, ml)]
fn type_of(cx: &mut Checker, node: Node) -> Typing {
    match node {
        Unit {} | UnitPattern {} => Ok(cx.named("unit", &[])),
        Character { .. } => Ok(cx.named("char", &[])),
        Text { .. } => Ok(cx.named("string", &[])),
        Local { item, body } => {
            let outer = cx.level;
            let found = cx.item(item).and_then(|()| local_result(cx, body, outer));
            cx.level = outer;
            found
        }
        Let { pattern, value, body } => {
            cx.definitions(node, |cx| {
                let defined = cx.infer(pattern)?;
                cx.expect(value, defined)?;
                cx.restrict(value, defined);
                Ok(cx.types_bound_by(pattern).collect())
            })?;
            cx.result(body)
        }
        If { condition, yes, no: no @ Unit {} } if cx.span(no) == cx.span(node) => {
            cx.expect_a(condition, Bool {})?;
            let unit = cx.infer(no)?;
            cx.expect_because(yes, unit, |_| "an `if` without `else` has no value".to_owned())
        }
        Fun { parameter, body } => {
            let parts = Arrow { from: cx.unknown(), to: cx.unknown() };
            let arrow = cx.add(parts.clone());
            cx.anticipate(arrow);
            cx.case(parameter, parts.from, |cx| cx.expect(body, parts.to)).and(Ok(arrow))
        }
        Former {} => CONSTRUCT.case(cx, node)(cx, node, node, None),
        Apply { function: former @ Former {}, argument }
            if annotations(cx, former).is_empty() && !cx.is_in_plain_template() =>
        {
            CONSTRUCT.case(cx, former)(cx, former, node, Some(argument))
        }
    }
}

/// The type of a body may not mention the types that its item has declared.
fn local_result(cx: &mut Checker, body: Node, outer: u32) -> Typing {
    if cx.level == outer {
        return cx.result(body);
    }
    let result = cx.unknown_at(outer);
    cx.anticipate(result);
    cx.expect(body, result)
}

#[cases(RAISED, ml)]
fn raised(cx: &mut Checker, node: Node) -> Node {
    match node {
        Expr {} => cx.named("exn", &[]),
    }
}

#[cases(APPROXIMATE, ml)]
fn approximate(cx: &mut Checker, node: Node) -> Typing {
    match node {
        Fun { body, .. } => {
            let arrow = Arrow { from: cx.unknown(), to: cx.approximate(body)? };
            Ok(cx.add(arrow))
        }
        If { yes: result, .. }
        | Sequence { second: result, .. }
        | Let { body: result, .. }
        | LetRec { body: result, .. } => cx.approximate(result),
    }
}

#[cases(IS_INFERRED, ml)]
fn is_inferred_case(cx: &Program, node: Node) -> bool {
    match node {
        Variable { .. } => true,
        Apply { function, .. } => !cx.is::<Former>(function),
        Sequence { second, .. } => is_inferred(cx, second),
        If { yes, no, .. } => is_inferred(cx, yes) && is_inferred(cx, no),
    }
}
