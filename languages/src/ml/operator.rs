//! Operators are ordinary variables. The first characters of one give its precedence.

pub use crate::ml::{ADDING, COMPARING, JOINING, MULTIPLYING, PREFIX, RAISING};
pub use crate::ml::{OPERATOR, OPERATOR_NAME};

use crate::expr::{And, Binary, Negate, Not, Or};
use crate::ml::{NEGATED, PATH, call, variable};
use crate::prelude::*;

layer! {
    /// Infix and prefix operators that a program can define.
    language operator: ml;

    withdraw syntax Binary, syntax Negate, syntax Not, syntax And, syntax Or;

    precedence exponentiation: right above multiplicative below unary;
    precedence prefixing: none above dot;

    syntax OPERATION = a:OPERATION ":=" b:OPERATION @assignment => { infix(cx, a, ":=", b) }
        | a:OPERATION "||" b:OPERATION @disjunction => { infix(cx, a, "||", b) }
        | a:OPERATION "or" b:OPERATION @disjunction => { infix(cx, a, "or", b) }
        | a:OPERATION "&&" b:OPERATION @conjunction => { infix(cx, a, "&&", b) }
        | a:OPERATION "&" b:OPERATION @conjunction => { infix(cx, a, "&", b) }
        | a:OPERATION "=" b:OPERATION @comparison => { infix(cx, a, "=", b) }
        | a:OPERATION "!=" b:OPERATION @comparison => { infix(cx, a, "!=", b) }
        | a:OPERATION it:COMPARING b:OPERATION @comparison => { infix(cx, a, it.as_str(), b) }
        | a:OPERATION it:JOINING b:OPERATION @concatenation => { infix(cx, a, it.as_str(), b) }
        | a:OPERATION "+" b:OPERATION @additive => { infix(cx, a, "+", b) }
        | a:OPERATION "-" b:OPERATION @additive => { infix(cx, a, "-", b) }
        | a:OPERATION "+." b:OPERATION @additive => { infix(cx, a, "+.", b) }
        | a:OPERATION "-." b:OPERATION @additive => { infix(cx, a, "-.", b) }
        | a:OPERATION it:ADDING b:OPERATION @additive => { infix(cx, a, it.as_str(), b) }
        | a:OPERATION "*" b:OPERATION @multiplicative => { infix(cx, a, "*", b) }
        | a:OPERATION "mod" b:OPERATION @multiplicative => { infix(cx, a, "mod", b) }
        | a:OPERATION "land" b:OPERATION @multiplicative => { infix(cx, a, "land", b) }
        | a:OPERATION "lor" b:OPERATION @multiplicative => { infix(cx, a, "lor", b) }
        | a:OPERATION "lxor" b:OPERATION @multiplicative => { infix(cx, a, "lxor", b) }
        | a:OPERATION it:MULTIPLYING b:OPERATION @multiplicative => { infix(cx, a, it.as_str(), b) }
        | a:OPERATION "lsl" b:OPERATION @exponentiation => { infix(cx, a, "lsl", b) }
        | a:OPERATION "lsr" b:OPERATION @exponentiation => { infix(cx, a, "lsr", b) }
        | a:OPERATION "asr" b:OPERATION @exponentiation => { infix(cx, a, "asr", b) }
        | a:OPERATION it:RAISING b:OPERATION @exponentiation => { infix(cx, a, it.as_str(), b) }
        | "-" a:OPERATION @unary => { signed(cx, "~-", a) }
        | "-." a:OPERATION @unary => { signed(cx, "~-.", a) }
        | "+" a:OPERATION @unary => { signed(cx, "~+", a) }
        | "+." a:OPERATION @unary => { signed(cx, "~+.", a) };
    syntax OPERAND = it:PREFIX a:OPERAND @prefixing => { call(cx, it.as_str(), &[a]) }
        | name:OPERATOR_NAME => { cx.add(Variable { name }) }
        | path:PATH "(" operator:OPERATOR ")" => { variable(cx, &format!("{path}{operator}")) };
    syntax PATTERN = name:OPERATOR_NAME => { cx.add(Bind { name }) };

    syntax OPERATOR_NAME = "(" operator:OPERATOR ")" => { cx.unresolved(operator) };
    syntax OPERATOR = it:COMPARING => it | it:JOINING => it | it:ADDING => it
        | it:MULTIPLYING => it | it:RAISING => it | it:PREFIX => it
        | ":=" => { ":=".into() } | "=" => { "=".into() } | "!=" => { "!=".into() }
        | "||" => { "||".into() } | "or" => { "or".into() }
        | "&&" => { "&&".into() } | "&" => { "&".into() }
        | "+" => { "+".into() } | "-" => { "-".into() }
        | "+." => { "+.".into() } | "-." => { "-.".into() }
        | "*" => { "*".into() } | "mod" => { "mod".into() }
        | "land" => { "land".into() } | "lor" => { "lor".into() } | "lxor" => { "lxor".into() }
        | "lsl" => { "lsl".into() } | "lsr" => { "lsr".into() } | "asr" => { "asr".into() };
}

fn infix(program: &mut Program, left: Node, operator: &str, right: Node) -> Node {
    call(program, operator, &[left, right])
}

/// A sign before a literal belongs to the literal, unless it is a float's sign before an integer.
fn signed(program: &mut Program, operator: &str, operand: Node) -> Node {
    let is_mismatched = operator.ends_with('.') && program.is::<Integer>(operand);
    let is_bare = crate::typed::annotations(program, operand).is_empty();
    match NEGATED.case(program, operand)(program, operand).filter(|_| is_bare && !is_mismatched) {
        Some(negated) if operator.contains('-') => negated,
        Some(_) => operand,
        None => call(program, operator, &[operand]),
    }
}
