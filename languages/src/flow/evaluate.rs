//! Evaluates terms. A local continuation is bound to its node, and an exit to its position.

use super::*;
use crate::base::{ENTER, Reason};

const RETURN: i64 = 0;

#[cases(EVALUATE, flow)]
fn evaluate(cx: &mut Evaluator, node: Node) -> Outcome {
    match node {
        Main { exits, body } => {
            bind_exits(cx, &exits);
            // A tail call from here would unbind what the root has bound.
            cx.evaluate(body).map(Next::done)
        }
        Compute { name, primitive, operands, body } => {
            let value = cx.perform_named(node, primitive, &operands)?;
            cx.bind(name, value);
            Ok(Next::goto(body))
        }
        Continuation { name, scope, .. } => {
            cx.bind(name, Value::label(node));
            Ok(Next::goto(scope))
        }
        Loop { name, arguments, .. } => {
            let values = cx.evaluate_all(&arguments)?;
            cx.bind(name, Value::label(node));
            jump(cx, name, values)
        }
        Jump { target, arguments } => {
            let values = cx.evaluate_all(&arguments)?;
            jump(cx, target, values)
        }
        Branch { condition, yes, no } => {
            Ok(Next::goto(if cx.condition(node, condition)? { yes } else { no }))
        }
        Table { index, arms } => cx.select(node, index, &arms),
        Call { function, arguments, exits } => {
            let (function, arguments) = (cx.evaluate(function)?, cx.evaluate_all(&arguments)?);
            let call = cx.tail_call(node, function, arguments)?;
            let is_own = |(position, exit): (i64, Value)| {
                exit.as_label(cx).is_none() && exit.number() == position
            };
            if (RETURN..).zip(exits.iter().map(|&exit| cx.lookup(exit))).all(is_own) {
                return Ok(call);
            }
            match cx.finish(call) {
                Ok(result) => jump(cx, exits[0], [result]),
                Err(stop) => cx.catch(stop).and_then(|exception| jump(cx, exits[1], [exception])),
            }
        }
    }
}

#[cases(ENTER, flow)]
fn enter(cx: &mut Evaluator, node: Node) -> Outcome {
    match node {
        Procedure { parameters, exits, body, .. } => {
            for &parameter in parameters.iter().rev() {
                let argument = cx.argument();
                cx.bind(parameter, argument);
            }
            bind_exits(cx, &exits);
            Ok(Next::goto(body))
        }
    }
}

fn bind_exits(cx: &mut Evaluator, exits: &[Name]) {
    (RETURN..).zip(exits).for_each(|(position, &exit)| cx.bind(exit, position.into()));
}

fn jump(cx: &mut Evaluator, name: Name, values: impl IntoIterator<Item = Value>) -> Outcome {
    let (target, mut values) = (cx.lookup(name), values.into_iter());
    let Some(continuation) = target.as_label(cx) else {
        let value = values.next().unwrap_or_else(Value::unit);
        return if target.number() == RETURN {
            Ok(Next::done(value))
        } else {
            Err(cx.stop(Reason::Raise(value)))
        };
    };
    let (parameters, body) = match cx.get(continuation) {
        Some(Continuation { parameters, body, .. }) => (parameters, body),
        None => {
            cx.unbind_since(name);
            let Loop { parameters, body, .. } = cx.read(continuation);
            (parameters, body)
        }
    };
    parameters.into_iter().zip(values).for_each(|(name, value)| cx.bind(name, value));
    Ok(Next::goto(body))
}
