//! Array literals and indexing. As in OCaml, `a.(i)` is `Array.get a i`.

use crate::matching::{Head, SHAPE, Shape};
use crate::ml::{Composite, ELEMENTS, FULL_PATTERN, IS_VALUE, call, elements};
use crate::prelude::*;
use crate::variant::PATTERN_ELEMENTS;

layer! {
    /// `[| a; b |]`, `a.(i)`, `s.[i]` and their assignments.
    partial language array: variant;

    class Array: Expr { elements: [Expr] }
    class ArrayPattern: Composite { export elements: [Pattern] }

    category ARRAY: Node;
    syntax ARRAY = "[|" all:ELEMENTS? "|]" => { let elements = elements(cx, all); cx.add(Array { elements }) };
    syntax OPERAND = inner:ARRAY => inner
        | array:OPERAND "." "(" index:EXPRESSION ")" => { call(cx, "Array.get", &[array, index]) }
        | string:OPERAND "." "[" index:EXPRESSION "]" => { call(cx, "String.get", &[string, index]) };
    syntax OPERATION =
        array:OPERAND "." "(" index:EXPRESSION ")" "<-" value:OPERATION @assignment => { call(cx, "Array.set", &[array, index, value]) }
        | string:OPERAND "." "[" index:EXPRESSION "]" "<-" value:OPERATION @assignment => { call(cx, "String.set", &[string, index, value]) };
    syntax PATTERN = "[|" all:PATTERN_ELEMENTS? "|]" => { let elements = elements(cx, all); cx.add(ArrayPattern { elements }) };
}

#[cases(TYPE_OF, array)]
fn type_of(cx: &mut Checker, node: Node) -> Typing {
    match node {
        Array { elements } | ArrayPattern { elements } => {
            let element = cx.unknown();
            let array = cx.named("array", &[element]);
            cx.anticipate(array);
            let reason = |_: &mut Checker| "the elements of an array have one type".to_owned();
            elements
                .into_iter()
                .try_for_each(|it| cx.expect_because(it, element, reason).map(drop))
                .and(Ok(array))
        }
    }
}

#[cases(IS_VALUE, array)]
fn is_value(cx: &Program, node: Node) -> bool {
    match node {
        Array { elements } => elements.is_empty(),
    }
}

#[cases(SHAPE, array)]
fn shape(cx: &Program, node: Node) -> Shape {
    match node {
        ArrayPattern { elements } => Shape::Test(
            List::from_elem(Head::Array(elements.len()), 1),
            elements.into_iter().map(Some).collect(),
        ),
    }
}

#[cases(PRINT, array)]
fn print(cx: &mut Printer, node: Node, slot: Slot) {
    match node {
        Array { elements } | ArrayPattern { elements } => {
            let (outside, inside) = if cx.is::<Array>(node) {
                (&OPERAND, &APPLICATION)
            } else {
                (&PATTERN, &FULL_PATTERN)
            };
            let tokens = ["[|", ";", if elements.is_empty() { "[||]" } else { "|]" }];
            cx.phrase(outside, slot, &mut |cx| cx.list(tokens, &elements, cx.slot(inside)))
        }
    }
}
