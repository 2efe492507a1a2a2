//! Character constants.

use crate::atom::escapes::unescape;
use crate::base::{CHARACTER, INTEGER};
use crate::prelude::*;

layer! {
    /// Character constants of one byte, with OCaml's escapes.
    language character: expr;

    class Character: Expr { code: i64 }

    token CHAR: i64 as "a character" = r"'([^'\\]|\\[^\n][0-9a-fA-F]*)'" => read, write;
    syntax OPERAND = code:CHAR => Character;
}

values! {
    /// The character whose code is the low eight bits of `a`.
    static FROM_CODE: Primitive =
        Primitive::pure("character", &[Sort::Only(&INTEGER)], Sort::Only(&CHARACTER), |it| {
            Ok(Value::character(it[0].number()))
        });
    /// The code of `a`.
    static CODE: Primitive =
        Primitive::pure("character_code", &[Sort::Only(&CHARACTER)], Sort::Only(&INTEGER), |it| {
            Ok(it[0].number().into())
        });
    /// Prints the byte of `a`.
    static PRINT_CHAR: Primitive =
        Primitive::effect("print_char", &[Sort::Only(&CHARACTER)], |cx, it| {
            cx.print(&[it[0].number() as u8])
        });
}

fn read(_: &mut Program, literal: &str) -> Result<i64, String> {
    match unescape(literal)?[..] {
        [byte] => Ok(byte.into()),
        _ => Err("a character is one byte; use a string for this".to_owned()),
    }
}

fn write(code: i64) -> String {
    Value::character(code).to_string()
}

#[cases(EVALUATE, character)]
fn evaluate(cx: &mut Evaluator, node: Node) -> Outcome {
    match node {
        Character { code } => Ok(Next::done(Value::character(code))),
    }
}
