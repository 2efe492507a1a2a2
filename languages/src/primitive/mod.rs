//! Primitives as expressions: what most layers are lowered to.

use crate::prelude::*;

layer! {
    /// `%add(a, b)` and the other operations of the run-time system.
    language primitive: expr;

    class Perform: Expr { primitive: Symbol, operands: [Expr] }

    token PRIMITIVE: Symbol as "a primitive" = "%[a-z_][a-z0-9_]*" => Primitive::read, Primitive::write;
    syntax OPERAND = primitive:PRIMITIVE ~ "(" operands:[EXPRESSION "," _] ")" => Perform;
}

/// Checks that each primitive has the right number of operands.
#[pass(primitive, check, after = "resolve-names")]
fn check_primitives(program: &mut Program) -> Result<(), Diagnostic> {
    program.descendants(program.root).try_for_each(|node| match program.get(node) {
        Some(Perform { primitive, operands }) => {
            Primitive::named(primitive).check_arity(program, node, operands.len())
        }
        None => Ok(()),
    })
}

#[cases(EVALUATE, primitive)]
fn evaluate(cx: &mut Evaluator, node: Node) -> Outcome {
    match node {
        Perform { primitive, operands } => {
            cx.perform_named(node, primitive, &operands).map(Next::done)
        }
    }
}
