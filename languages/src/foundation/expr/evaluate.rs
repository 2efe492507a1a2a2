//! What the operators mean.

use super::*;

type Binding = fn(&mut Evaluator, Node, Value) -> Result<(), Stop>;

/// Binds the variables of a [`Pattern`] to the parts of a value.
pub static BIND: Operator<Binding> =
    Operator::<Binding>::new("bind", "expr", Pattern::class).optional();

impl Evaluator<'_> {
    /// Matches a value against a pattern, and goes on with `body`.
    #[inline]
    pub(crate) fn bind_in(&mut self, pattern: Node, value: Value, body: Node) -> Outcome {
        BIND.case(self, pattern)(self, pattern, value)?;
        Ok(Next::goto(body))
    }
}

#[cases(BIND, expr)]
fn bind(cx: &mut Evaluator, node: Node, value: Value) -> Result<(), Stop> {
    match node {
        Bind { name } => {
            cx.bind(name, value);
            Ok(())
        }
    }
}

#[cases(EVALUATE, expr)]
fn evaluate(cx: &mut Evaluator, node: Node) -> Outcome {
    match node {
        Add { left, right } => cx.operate(node, &ADD, [left, right]),
        Subtract { left, right } => cx.operate(node, &SUBTRACT, [left, right]),
        Multiply { left, right } => cx.operate(node, &MULTIPLY, [left, right]),
        Divide { left, right } => cx.operate(node, &DIVIDE, [left, right]),
        Modulo { left, right } => cx.operate(node, &MODULO, [left, right]),
        Equal { left, right } => cx.operate(node, &EQUAL, [left, right]),
        NotEqual { left, right } => cx.operate(node, &NOT_EQUAL, [left, right]),
        Less { left, right } => cx.operate(node, &LESS, [left, right]),
        LessEqual { left, right } => cx.operate(node, &LESS_EQUAL, [left, right]),
        Greater { left, right } => cx.operate(node, &GREATER, [left, right]),
        GreaterEqual { left, right } => cx.operate(node, &GREATER_EQUAL, [left, right]),
        Negate { operand } => cx.operate(node, &NEGATE, [operand]),
        Not { operand } => Ok(Next::done((!cx.condition(node, operand)?).into())),
        And { left, right } => short_circuit(cx, node, left, false, right),
        Or { left, right } => short_circuit(cx, node, left, true, right),
    }
}

/// The right operand is checked to be a boolean unless that could spoil a tail call.
fn short_circuit(
    cx: &mut Evaluator,
    node: Node,
    left: Node,
    decisive: bool,
    right: Node,
) -> Outcome {
    if cx.condition(node, left)? == decisive {
        Ok(Next::done(decisive.into()))
    } else if cx.is::<Control>(right) {
        Ok(Next::goto(right))
    } else {
        Ok(Next::done(cx.condition(node, right)?.into()))
    }
}
