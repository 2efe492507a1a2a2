//! Array literals and indexing. As in OCaml, `a.(i)` is `Array.get a i`.

use crate::ml::{Composite, ELEMENTS, FULL_PATTERN, IS_VALUE, OPENED, OPENED_PATTERN};
use crate::ml::{PATTERN_ELEMENTS, call, elements};
use crate::pattern::{Head, SHAPE, Shape};
use crate::prelude::*;

layer! {
    /// `[| a; b |]`, `a.(i)`, `s.[i]` and their assignments.
    language array: ml;

    class Array: Expr { elements: [Expr] }
    class ArrayPattern: Composite { export elements: [Pattern] }

    category ARRAY: Node;
    category ARRAY_PATTERN: Node;
    syntax ARRAY = "[|" all:ELEMENTS? "|]" => {
        let elements = elements(cx, all);
        cx.add(Array { elements })
    };
    syntax ARRAY_PATTERN = "[|" all:PATTERN_ELEMENTS? "|]" => {
        let elements = elements(cx, all);
        cx.add(ArrayPattern { elements })
    };
    syntax OPENED = inner:ARRAY => { inner };
    syntax OPENED_PATTERN = inner:ARRAY_PATTERN => { inner };
    syntax PATTERN = inner:ARRAY_PATTERN => inner;
    syntax OPERAND = inner:ARRAY => inner
        | array:OPERAND "." "(" index:EXPRESSION ")" => { call(cx, "Array.get", &[array, index]) }
        | text:OPERAND "." "[" index:EXPRESSION "]" => { call(cx, "String.get", &[text, index]) };
    syntax OPERATION =
        array:OPERAND "." "(" index:EXPRESSION ")" "<-" value:OPERATION @assignment => {
            call(cx, "Array.set", &[array, index, value])
        }
        | text:OPERAND "." "[" index:EXPRESSION "]" "<-" value:OPERATION @assignment => {
            call(cx, "String.set", &[text, index, value])
        };
}

#[cases(TYPE_OF, array)]
fn type_of(cx: &mut Checker, node: Node) -> Typing {
    match node {
        Array { elements } | ArrayPattern { elements } => {
            let element = cx.unknown();
            let array = cx.named("array", &[element]);
            cx.anticipate(array);
            let reason = |_: &mut Checker| "the elements of an array have one type".to_owned();
            for each in elements {
                cx.expect_because(each, element, reason)?;
            }
            Ok(array)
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
        ArrayPattern { elements } => Shape::of(Head::Array(elements.len()), &elements),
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
