//! The built-in functions, and an equality that takes values of any two kinds.

use super::Builtin;
use crate::atom::ATOM;
use crate::base::{BOOLEAN, CHARACTER, ENTER, INTEGER, UNIT, alike};
use crate::expr::{Equal, NotEqual};
use crate::lc::Apply;
use crate::list::NIL;
use crate::prelude::*;
use nanoc_core::{RESOLVE, Resolver};

/// The names of the built-in functions. Each is also a primitive.
pub(crate) const BUILTINS: [&str; 10] = [
    "inc",
    "dec",
    "zerop",
    "not",
    "hd",
    "tl",
    "print_int",
    "print_char",
    "print_string",
    "print_newline",
];

const INT: Sort = Sort::Only(&INTEGER);
const BOOL: Sort = Sort::Only(&BOOLEAN);

values! {
    /// `a + 1`.
    static INC: Primitive =
        Primitive::pure("inc", &[INT], INT, |it| Ok((it[0].number() + 1).into()));
    /// `a - 1`.
    static DEC: Primitive =
        Primitive::pure("dec", &[INT], INT, |it| Ok((it[0].number() - 1).into()));
    /// `a = 0`.
    static ZEROP: Primitive =
        Primitive::pure("zerop", &[INT], BOOL, |it| Ok((it[0].number() == 0).into()));
    /// `not a`.
    static NOT: Primitive =
        Primitive::pure("not", &[BOOL], BOOL, |it| Ok((it[0].number() == 0).into()));
    /// Prints `a` in decimal.
    static PRINT_INT: Primitive =
        Primitive::effect("print_int", &[INT], |cx, it| cx.print(it[0].to_string().as_bytes()));
    /// Prints a newline, and flushes the output.
    static PRINT_NEWLINE: Primitive =
        Primitive::effect("print_newline", &[Sort::Only(&UNIT)], |cx, _| cx.print_line(""));
    /// `a = b`, which is false for two families. Fails on two functions.
    static ALIKE: Primitive = Primitive::pure("alike", &[Sort::Any, Sort::Any], BOOL, |it| {
        alike(&it[0], &it[1]).map(Value::from)
    })
    .partial()
    .or_with(&[&INTEGER, &BOOLEAN, &CHARACTER, &NIL, &UNIT], &IDENTICAL);
    /// Whether `a` and `b` are one value that needs no block.
    static IDENTICAL: Primitive =
        Primitive::pure("identical", &[Sort::Any, Sort::Any], BOOL, |it| {
            Ok((!it[0].kind().is_block() && it[0].is(&it[1])).into())
        });
}

#[cases(RESOLVE, minicaml-dyn)]
fn resolve(cx: &mut Resolver, node: Node) {
    match node {
        Variable { name } if cx.lookup(name).is_none() => match cx.spelling(name) {
            name if BUILTINS.contains(&name.as_str()) => cx.overwrite(node, Builtin { name }),
            missing if missing.as_str() == "main" && cx.span(node).is_empty() => {
                let error = cx.error(node, "the program does not define `main`");
                cx.report(error.help("add `let main () = ...`"));
            }
            _ => next!(),
        },
    }
}

#[cases(PRINT, minicaml-dyn)]
fn print(cx: &mut Printer, node: Node, slot: Slot) {
    match node {
        Builtin { name } => cx.phrase(&ATOM, slot, &mut |cx| cx.token(name.as_str())),
    }
}

#[cases(EVALUATE, minicaml-dyn)]
fn evaluate(cx: &mut Evaluator, node: Node) -> Outcome {
    match node {
        Builtin { .. } => Ok(Next::done(cx.close(node))),
        Apply { function: Builtin { name }, argument } => {
            cx.operate(node, Primitive::named(name), [argument])
        }
        Equal { left, right } => cx.operate(node, &ALIKE, [left, right]),
        NotEqual { left, right } => {
            let values = cx.evaluate_all(&[left, right])?;
            Ok(Next::done((cx.perform(node, &ALIKE, &values)?.number() == 0).into()))
        }
    }
}

#[cases(ENTER, minicaml-dyn)]
fn enter(cx: &mut Evaluator, node: Node) -> Outcome {
    match node {
        Builtin { name } => {
            let argument = cx.argument();
            cx.perform(node, Primitive::named(name), &[argument]).map(Next::done)
        }
    }
}
