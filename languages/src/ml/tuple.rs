//! Tuples. One of two parts is the `Pair` of the layer `pair`.
//!
//! Without a library, a longer one is a chain of kinds that print as one tuple, and whose selectors
//! check its length: `(1, 2, 3)` is `%tuple_start(1, %tuple_middle(2, %tuple_end(3)))`.

use crate::expr::{APPLIED_PATTERN, BIND, FULL_PATTERN};
use crate::pair::{PAIR, Pair};
use crate::pattern::{BLOCK_SHAPE, Composite, Head, SHAPE, Shape};
use crate::prelude::*;

layer! {
    /// `a, b, c`, with or without parentheses, as expressions and as patterns.
    language tuple: pair + pattern;

    class Tuple: Expr { parts: [Expr] }
    class TuplePattern: Composite { export parts: [Pattern] }

    withdraw syntax Pair;
    category COMPONENTS: List<Node>;
    category PATTERN_COMPONENTS: List<Node>;

    syntax OPERATION = parts:COMPONENTS @tupling => { tuple(cx, parts) };
    syntax COMPONENTS = first:OPERATION "," second:OPERATION @comma => { both(first, second) }
        | most:COMPONENTS "," last:OPERATION @comma => { longer(most, last) };
    syntax FULL_PATTERN = parts:PATTERN_COMPONENTS @tupling => { cx.add(TuplePattern { parts }) };
    syntax PATTERN_COMPONENTS =
        first:FULL_PATTERN "," second:FULL_PATTERN @comma => { both(first, second) }
        | most:PATTERN_COMPONENTS "," last:FULL_PATTERN @comma => { longer(most, last) };
}

values! {
    /// The first part of a tuple of three or more, in a language without a library.
    static START: Kind =
        Kind::data("tuple_start", "a longer tuple", &["tuple_first", "tuple_rest"], "(_, _)");
    /// Each part of a longer tuple between the first and the last.
    static MIDDLE: Kind =
        Kind::data("tuple_middle", "more of a tuple", &["tuple_next", "tuple_more"], "_, _");
    /// The last part of a longer tuple.
    static END: Kind = Kind::data("tuple_end", "the end of a tuple", &["tuple_last"], "_");
}

fn both(first: Node, second: Node) -> List<Node> {
    List::from_slice(&[first, second])
}

fn longer(mut most: List<Node>, last: Node) -> List<Node> {
    most.push(last);
    most
}

pub(crate) fn tuple(program: &mut Program, parts: List<Node>) -> Node {
    match parts[..] {
        [first, second] => program.add(Pair { first, second }),
        _ => program.add(Tuple { parts }),
    }
}

/// The parts of a tuple or of a pattern for one.
pub fn components(program: &Program, node: Node) -> Option<List<Node>> {
    (program.is::<Pair>(node) || program.is::<Tuple>(node) || program.is::<TuplePattern>(node))
        .then(|| program.children(node))
}

/// The kind of each link of a tuple with so many parts. A link holds one part, and then the rest.
#[doc(hidden)]
pub fn links(count: usize) -> Vec<&'static Kind> {
    match count {
        2 => vec![&PAIR],
        _ => [vec![&START], vec![&MIDDLE; count - 2], vec![&END]].concat(),
    }
}

#[cases(EVALUATE, tuple)]
fn evaluate(cx: &mut Evaluator, node: Node) -> Outcome {
    match node {
        Tuple { parts } => {
            let mut chain = None;
            for (part, kind) in cx.evaluate_all(&parts)?.into_iter().zip(links(parts.len())).rev() {
                chain = Some(Value::data(kind, [part].into_iter().chain(chain)));
            }
            Ok(Next::done(chain.unwrap_or_else(Value::unit)))
        }
    }
}

#[cases(BIND, tuple)]
fn bind(cx: &mut Evaluator, node: Node, value: Value) -> Result<(), Stop> {
    match node {
        TuplePattern { parts } => {
            let (mut rest, mut values) = (value, Vec::new());
            for kind in links(parts.len()) {
                cx.expect(node, &rest, Sort::Only(kind))?;
                values.push(rest.field(0));
                rest = rest.field(kind.fields.len() - 1);
            }
            values.push(rest);
            let mut pairs = parts.into_iter().zip(values);
            pairs.try_for_each(|(part, value)| deep(|| BIND.case(cx, part)(cx, part, value)))
        }
    }
}

#[cases(BLOCK_SHAPE, tuple)]
fn block_shape(cx: &Program, node: Node) -> Option<(i64, usize)> {
    match node {
        Pair { .. } | Tuple { .. } => Some((0, cx.children(node).len())),
    }
}

#[cases(SHAPE, tuple)]
fn shape(cx: &Program, node: Node) -> Shape {
    match node {
        TuplePattern { parts } => Shape::of(Head::Tuple, &parts),
    }
}

#[cases(PRINT, tuple)]
fn print(cx: &mut Printer, node: Node, slot: Slot) {
    match node {
        Pair { .. } | Tuple { .. } => cx.phrase(&OPERAND, slot, &mut |cx| {
            cx.list(["(", ",", ")"], &cx.children(node), cx.slot(&APPLICATION))
        }),
        TuplePattern { parts } => cx.phrase(&PATTERN, slot, &mut |cx| {
            cx.list(["(", ",", ")"], &parts, cx.slot(&APPLIED_PATTERN))
        }),
    }
}
