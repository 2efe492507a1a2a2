//! Expressions over integers and booleans, and the categories that other layers extend.

mod evaluate;
mod primitives;

pub use evaluate::BIND;
pub use primitives::*;

use crate::atom::{ATOM, Atom};
use crate::base::{Computation, Defining};
use crate::prelude::*;

layer! {
    /// Integers, booleans, variables and their operators.
    language expr: atom;

    /// Whatever has a value.
    abstract class Expr: Computation {}
    extend Atom: Expr;
    /// An expression that may end in a tail call.
    abstract class Control: Expr {}
    /// An operator that evaluates both its operands.
    abstract class Binary: Expr { left: Expr, right: Expr }
    class Add: Binary;
    class Subtract: Binary;
    class Multiply: Binary;
    class Divide: Binary;
    class Modulo: Binary;
    class Equal: Binary;
    class NotEqual: Binary;
    class Less: Binary;
    class LessEqual: Binary;
    class Greater: Binary;
    class GreaterEqual: Binary;
    class Negate: Expr { operand: Expr }
    class Not: Expr { operand: Expr }
    class And: Control { left: Expr, right: Expr }
    class Or: Control { left: Expr, right: Expr }

    /// What takes a value and binds variables to it.
    abstract class Pattern {}
    class Bind: Pattern { export name: Binder }

    /// Any expression, as between parentheses.
    category EXPRESSION: Node as "an expression";
    /// An expression that can stand beside an operator: `a + b`, `fun x -> e`, `if ...`.
    category OPERATION: Node as "an expression";
    /// An expression that can be applied: `f x`, `fst p`.
    category APPLICATION: Node as "an expression";
    /// An expression that can be an argument: `x`, `(a + b)`.
    category OPERAND: Node as "an argument";
    category PATTERN: Node as "a name";
    /// A pattern that can stand beside an operator.
    category APPLIED_PATTERN: Node as "a pattern";
    /// Any pattern, as between parentheses.
    category FULL_PATTERN: Node as "a pattern";
    /// `-> e`, to which `lc` adds parameters.
    category ARROW: Node;
    /// `= e`, to which `lc` adds parameters.
    category DEFINITION: Node;
    /// What `nanoc repl` reads.
    category PHRASE: Node;
    start EXPRESSION;
    quote Expr as EXPRESSION;
    quote Pattern as FULL_PATTERN;

    precedence open: none;
    precedence sequence: right above open;
    precedence conditional: right above sequence = "else";
    precedence disjunction: right above conditional;
    precedence conjunction: right above disjunction;
    precedence comparison: left above conjunction;
    precedence additive: left above comparison;
    precedence multiplicative: left above additive;
    precedence unary: none above multiplicative;

    syntax EXPRESSION = inner:OPERATION @open => inner;
    syntax OPERATION = inner:APPLICATION => inner
        | left:OPERATION _ "||" right:OPERATION @disjunction => Or
        | left:OPERATION _ "&&" right:OPERATION @conjunction => And
        | left:OPERATION "=" > right:OPERATION @comparison => Equal
        | left:OPERATION "<>" > right:OPERATION @comparison => NotEqual
        | left:OPERATION "<" > right:OPERATION @comparison => Less
        | left:OPERATION "<=" > right:OPERATION @comparison => LessEqual
        | left:OPERATION ">" > right:OPERATION @comparison => Greater
        | left:OPERATION ">=" > right:OPERATION @comparison => GreaterEqual
        | left:OPERATION _ "+" right:OPERATION @additive => Add
        | left:OPERATION _ "-" right:OPERATION @additive => Subtract
        | left:OPERATION _ "*" right:OPERATION @multiplicative => Multiply
        | left:OPERATION _ "/" right:OPERATION @multiplicative => Divide
        | left:OPERATION _ "mod" right:OPERATION @multiplicative => Modulo
        | "-" ~ operand:OPERATION @unary => Negate;
    syntax APPLICATION = inner:OPERAND => inner | "not" operand:OPERAND => Not;
    syntax OPERAND = inner:ATOM => inner | "(" inner:EXPRESSION ")" => inner;
    syntax PATTERN = name:NAME => Bind | "(" inner:FULL_PATTERN ")" => inner;
    syntax APPLIED_PATTERN = inner:PATTERN => inner;
    syntax FULL_PATTERN = inner:APPLIED_PATTERN => inner;
    syntax ARROW = "->" > body:EXPRESSION => body;
    syntax DEFINITION = "=" > value:EXPRESSION => value;
    syntax PHRASE = inner:EXPRESSION => { cx.record(Defining(false)); inner };
}

#[cases(PRINT, expr)]
fn print(cx: &mut Printer, node: Node, slot: Slot) {
    match node {
        Integer { value } if value < 0 => {
            cx.phrase(&OPERAND, slot, &mut |cx| cx.token(&format!("({value})")))
        }
    }
}

/// The body for a definition that is a whole [`PHRASE`]. Its value is never shown.
pub(crate) fn end_of_definition(program: &mut Program) -> Node {
    program.record(Defining(true));
    program.add(Integer { value: 0 })
}
