//! Evaluates terms. A local continuation is bound to its node, and an exit to its position.

use super::*;
use crate::base::{ENTER, Reason};
use rustc_hash::FxHashSet;

const RETURN: i64 = 0;

#[cases(EVALUATE, flow)]
fn evaluate(cx: &mut Evaluator, node: Node) -> Outcome {
    match node {
        Main { exits, body } => {
            bind_exits(cx, &exits);
            cx.keep_bindings();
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
            cx.tick(node, needs);
            let is_own = |(position, exit): (i64, Value)| {
                exit.as_label(cx).is_none() && exit.number() == position
            };
            if (RETURN..).zip(exits.iter().map(|&exit| cx.lookup(exit))).all(is_own) {
                return Ok(call);
            }
            match cx.wait(node, |cx| cx.finish(call)) {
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
            cx.tick(continuation, needs);
            let Loop { parameters, body, .. } = cx.read(continuation);
            (parameters, body)
        }
    };
    parameters.into_iter().zip(values).for_each(|(name, value)| cx.bind(name, value));
    Ok(Next::goto(body))
}

/// The variables that may be read once a call has ended, or from the head of a loop on.
fn needs(cx: &Evaluator, node: Node) -> (FxHashSet<Name>, usize) {
    let mut pending: Vec<Name> = match cx.get(node) {
        Some(Call { exits, .. }) => exits.to_vec(),
        None => vec![cx.read::<Loop>(node).name],
    };
    let (mut needed, mut work) = (FxHashSet::default(), 0);
    while let Some(name) = pending.pop() {
        let Some(label) = cx.lookup(name).as_label(cx).filter(|_| needed.insert(name)) else {
            needed.insert(name);
            continue;
        };
        let (parameters, body) = match (cx.get(label), cx.get(label)) {
            (Some(Continuation { parameters, body, .. }), _)
            | (_, Some(Loop { parameters, body, .. })) => (parameters, body),
            _ => continue,
        };
        let (mut bound, mut used) = (FxHashSet::from_iter(parameters), Vec::new());
        for part in cx.descendants(body) {
            bound.extend(cx.binders(part));
            used.extend(cx.uses(part));
            work += 1;
        }
        pending.extend(used.into_iter().filter(|it| !bound.contains(it)));
    }
    (needed, work)
}
