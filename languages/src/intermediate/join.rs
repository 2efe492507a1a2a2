//! Join points: how the arms of a compiled `match` share code without becoming functions.

use crate::cond::If;
use crate::prelude::*;
use crate::{r#let::Let, letrec::LetRec};

layer! {
    /// `join a with l(x) -> b`, where `a` may end in `goto l(e)`.
    language join: letrec + let + cond;

    class Join: Control {
        scope: Expr in label,
        label: Binder,
        parameters: [Binder],
        body: Expr in parameters,
    }
    /// The arm with the position of an integer, or the last one if there is no such position.
    /// Whatever has the value of one of its children after the first, so that a `goto` may end
    /// those.
    abstract class Passage {}
    class Switch: Control { index: Expr, arms: [Expr] }
    class Goto: Control { label: Name, arguments: [Expr] }

    syntax OPERATION = "join" > scope:EXPRESSION ! "with" label:NAME ~ "(" parameters:[NAME ","] ")"
        "->" > body:EXPRESSION => Join;
    syntax OPERAND = "switch" index:OPERAND "[" arms:[EXPRESSION "," _]+ "]" => Switch
        | "goto" label:NAME ~ "(" arguments:[EXPRESSION ","] ")" => Goto;
}

/// Checks that each `goto` is in tail position within its `join`.
#[pass(join, check, after = "resolve-names")]
fn check_joins(program: &mut Program) -> Result<(), Diagnostic> {
    // For each label, its arity and the outermost expression whose tail it is in.
    let mut labels = rustc_hash::FxHashMap::default();
    let mut pending = vec![(program.root, program.root)];
    while let Some((node, owner)) = pending.pop() {
        let mut tails = List::new();
        if let Some(Join { scope, label, parameters, body }) = program.get(node) {
            labels.insert(label, (parameters.len(), owner));
            tails.extend([scope, body]);
        } else if let Some(Goto { label, arguments }) = program.get(node) {
            if labels.get(&label) != Some(&(arguments.len(), owner)) {
                return Err(program.error(
                    node,
                    "a `goto` must be last in the `join` of its label, and fit its parameters",
                ));
            }
        } else if program.uses(node).iter().any(|name| labels.contains_key(name)) {
            return Err(program.error(node, "a label is not a value"));
        }
        tails.extend(
            program
                .is::<Passage>(node)
                .then(|| program.children(node))
                .into_iter()
                .flatten()
                .skip(1),
        );
        tails.extend(program.get::<Switch>(node).into_iter().flat_map(|it| it.arms));
        tails.extend(program.get::<If>(node).into_iter().flat_map(|it| [it.yes, it.no]));
        tails.extend(
            program
                .get::<Let>(node)
                .map(|it| it.body)
                .or(program.get::<LetRec>(node).map(|it| it.body)),
        );
        tails.sort_unstable();
        pending.extend(
            program
                .children(node)
                .into_iter()
                .map(|it| (it, if tails.binary_search(&it).is_ok() { owner } else { it })),
        );
    }
    Ok(())
}

#[cases(EVALUATE, join)]
fn evaluate(cx: &mut Evaluator, node: Node) -> Outcome {
    match node {
        Join { scope, label, .. } => {
            cx.bind(label, Value::label(node));
            Ok(Next::goto(scope))
        }
        Switch { index, arms } => cx.select(node, index, &arms),
        Goto { label, arguments } => {
            let join = cx
                .lookup(label)
                .as_label(cx)
                .unwrap_or_else(|| fault("a `goto` to what is no label"));
            let Join { parameters, body, .. } = cx.read(join);
            let values = cx.evaluate_all(&arguments)?;
            parameters.into_iter().zip(values).for_each(|(name, value)| cx.bind(name, value));
            Ok(Next::goto(body))
        }
    }
}
