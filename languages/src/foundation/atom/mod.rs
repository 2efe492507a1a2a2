//! What needs no computing, and the tokens that all languages share.

pub(crate) mod lexical;

use crate::base::Computation;
use crate::prelude::*;

layer! {
    /// Variables, integers, booleans and comments.
    language atom: base;

    /// A variable or a constant.
    abstract class Atom: Computation {}
    class Variable: Atom { name: Name }
    class Integer: Atom { value: i64 }
    class Boolean: Atom { value: bool }

    skip r"[ \t\r\n\x0C]+";
    skip r"\(\*" => lexical::comment;
    token NAME: Name as "a name" = r"[a-z_][A-Za-z0-9_']*";
    token CAPITALISED: Symbol as "a capitalised name" = r"[A-Z][A-Za-z0-9_']*";
    token NUMBER: i64 as "an integer" =
        "([0-9][0-9_]*|0[xX][0-9a-fA-F_]+|0[oO][0-9_]+|0[bB][0-9_]+)n?" => lexical::integer;

    category ATOM: Node as "a variable or a constant";
    syntax ATOM = name:NAME => Variable
        | value:NUMBER => Integer
        | "true" => { cx.add(Boolean { value: true }) }
        | "false" => { cx.add(Boolean { value: false }) };
}

#[cases(EVALUATE, atom)]
fn evaluate(cx: &mut Evaluator, node: Node) -> Outcome {
    match node {
        Variable { name } => Ok(Next::done(cx.variable(node, name))),
        Integer { value } => Ok(Next::done(cx.integer(value))),
        Boolean { value } => Ok(Next::done(value.into())),
    }
}

#[cases(PRINT, atom)]
fn print(cx: &mut Printer, node: Node, slot: Slot) {
    match node {
        Boolean { value } => cx.phrase(&ATOM, slot, &mut |cx| cx.token(&value.to_string())),
    }
}
