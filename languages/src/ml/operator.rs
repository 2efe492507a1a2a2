//! Operators are ordinary variables. The first characters of one give its precedence.

use crate::expr::{And, Binary, Negate, Not, Or};
use crate::float::Float;
use crate::ml::{PATH, call, variable};
use crate::prelude::*;

layer! {
    /// Infix and prefix operators that a program can define.
    partial language operator: float + wide;

    withdraw syntax Binary, syntax Negate, syntax Not, syntax And, syntax Or;

    token COMPARING: Symbol as "an operator" = r"[=<>|&$][!$%&*+\-./:<=>?@^|~]*";
    token JOINING: Symbol as "an operator" = r"[@^][!$%&*+\-./:<=>?@^|~]*";
    token ADDING: Symbol as "an operator" = r"[+\-][!$%&*+\-./:<=>?@^|~]*";
    token MULTIPLYING: Symbol as "an operator" = r"([/%]|\*[!$%&+\-./:<=>?@^|~])[!$%&*+\-./:<=>?@^|~]*";
    token RAISING: Symbol as "an operator" = r"\*\*[!$%&*+\-./:<=>?@^|~]*";
    token PREFIX: Symbol as "an operator" = r"(!|[?~][!$%&*+\-./:<=>?@^|~])[!$%&*+\-./:<=>?@^|~]*";

    precedence exponentiation: right above multiplicative below unary;
    precedence prefixing: none above dot;

    syntax OPERATION = a:OPERATION ":=" b:OPERATION @assignment => { call(cx, ":=", &[a, b]) }
        | a:OPERATION "||" b:OPERATION @disjunction => { call(cx, "||", &[a, b]) }
        | a:OPERATION "or" b:OPERATION @disjunction => { call(cx, "or", &[a, b]) }
        | a:OPERATION "&&" b:OPERATION @conjunction => { call(cx, "&&", &[a, b]) }
        | a:OPERATION "&" b:OPERATION @conjunction => { call(cx, "&", &[a, b]) }
        | a:OPERATION "=" b:OPERATION @comparison => { call(cx, "=", &[a, b]) }
        | a:OPERATION "!=" b:OPERATION @comparison => { call(cx, "!=", &[a, b]) }
        | a:OPERATION operator:COMPARING b:OPERATION @comparison => { call(cx, operator.as_str(), &[a, b]) }
        | a:OPERATION operator:JOINING b:OPERATION @concatenation => { call(cx, operator.as_str(), &[a, b]) }
        | a:OPERATION "+" b:OPERATION @additive => { call(cx, "+", &[a, b]) }
        | a:OPERATION "-" b:OPERATION @additive => { call(cx, "-", &[a, b]) }
        | a:OPERATION "+." b:OPERATION @additive => { call(cx, "+.", &[a, b]) }
        | a:OPERATION "-." b:OPERATION @additive => { call(cx, "-.", &[a, b]) }
        | a:OPERATION operator:ADDING b:OPERATION @additive => { call(cx, operator.as_str(), &[a, b]) }
        | a:OPERATION "*" b:OPERATION @multiplicative => { call(cx, "*", &[a, b]) }
        | a:OPERATION "mod" b:OPERATION @multiplicative => { call(cx, "mod", &[a, b]) }
        | a:OPERATION "land" b:OPERATION @multiplicative => { call(cx, "land", &[a, b]) }
        | a:OPERATION "lor" b:OPERATION @multiplicative => { call(cx, "lor", &[a, b]) }
        | a:OPERATION "lxor" b:OPERATION @multiplicative => { call(cx, "lxor", &[a, b]) }
        | a:OPERATION operator:MULTIPLYING b:OPERATION @multiplicative => { call(cx, operator.as_str(), &[a, b]) }
        | a:OPERATION "lsl" b:OPERATION @exponentiation => { call(cx, "lsl", &[a, b]) }
        | a:OPERATION "lsr" b:OPERATION @exponentiation => { call(cx, "lsr", &[a, b]) }
        | a:OPERATION "asr" b:OPERATION @exponentiation => { call(cx, "asr", &[a, b]) }
        | a:OPERATION operator:RAISING b:OPERATION @exponentiation => { call(cx, operator.as_str(), &[a, b]) }
        | "-" a:OPERATION @unary => { signed(cx, "~-", a) }
        | "-." a:OPERATION @unary => { signed(cx, "~-.", a) }
        | "+" a:OPERATION @unary => { signed(cx, "~+", a) }
        | "+." a:OPERATION @unary => { signed(cx, "~+.", a) };
    syntax OPERAND = operator:PREFIX a:OPERAND @prefixing => { call(cx, operator.as_str(), &[a]) }
        | name:OPERATOR_NAME => { cx.add(Variable { name }) }
        | path:PATH "(" operator:OPERATOR ")" => { variable(cx, &format!("{path}{operator}")) };
    syntax PATTERN = name:OPERATOR_NAME => { cx.add(Bind { name }) };

    /// An operator in parentheses.
    category OPERATOR_NAME: Name;
    category OPERATOR: Symbol;
    syntax OPERATOR_NAME = "(" operator:OPERATOR ")" => { cx.unresolved(operator) };
    syntax OPERATOR = it:COMPARING => it | it:JOINING => it | it:ADDING => it
        | it:MULTIPLYING => it | it:RAISING => it | it:PREFIX => it
        | ":=" => { ":=".into() } | "=" => { "=".into() } | "!=" => { "!=".into() }
        | "||" => { "||".into() } | "or" => { "or".into() } | "&&" => { "&&".into() } | "&" => { "&".into() }
        | "+" => { "+".into() } | "-" => { "-".into() } | "+." => { "+.".into() } | "-." => { "-.".into() }
        | "*" => { "*".into() } | "mod" => { "mod".into() }
        | "land" => { "land".into() } | "lor" => { "lor".into() } | "lxor" => { "lxor".into() }
        | "lsl" => { "lsl".into() } | "lsr" => { "lsr".into() } | "asr" => { "asr".into() };
}

/// A sign before a literal belongs to the literal.
fn signed(program: &mut Program, operator: &str, operand: Node) -> Node {
    let is_minus = operator.contains('-');
    match (program.get(operand), program.get(operand)) {
        (Some(Integer { value }), _) if !operator.ends_with('.') => program
            .add(Integer { value: if is_minus { crate::base::wrap(-value, 63) } else { value } }),
        (_, Some(Float { bits })) => program.add(Float { bits: bits ^ i64::from(is_minus) << 63 }),
        _ if operator == "~-" && program.is::<crate::wide::Wide>(operand) => {
            let negated = program.read::<crate::wide::Wide>(operand).negated();
            program.add(negated)
        }
        _ => call(program, operator, &[operand]),
    }
}
