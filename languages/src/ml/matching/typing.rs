//! The types of matches and of their own patterns.

use super::*;
use crate::ml::{IS_VALUE, are_values};
use rustc_hash::FxHashMap;

#[cases(TYPE_OF, matching)]
fn type_of(cx: &mut Checker, node: Node) -> Typing {
    match node {
        Match { subject, arms } => {
            let ([values, exceptions], subject) = (split_arms(cx, &arms), cx.infer(subject)?);
            if values.is_empty() {
                return Err(cx
                    .error(node, "this `match` has no case for a value")
                    .help("use `try` to handle exceptions alone"));
            }
            let (exception, result) =
                (cx.named("exn", &[]), cx.expected().unwrap_or_else(|| cx.unknown()));
            check_arms(cx, &values, subject, result)?;
            check_arms(cx, &exceptions, exception, result)
        }
        Handle { body, arms } => {
            let (result, exception) = (cx.result(body)?, cx.named("exn", &[]));
            let arms: Vec<Arm> = arms.iter().map(|&it| cx.read(it)).collect();
            check_arms(cx, &arms, exception, result)
        }
        Constant { literal } => cx.infer(literal),
        Range { .. } => Ok(cx.named("char", &[])),
        Alias { pattern, name } => {
            let found = cx.result(pattern)?;
            let general = alias::alias_type(cx, pattern, found);
            cx.declare(name, general);
            Ok(found)
        }
        Either { left, right } => {
            let found = cx.result(left)?;
            cx.expect(right, found)?;
            same_variables(cx, node, left, right).and(Ok(found))
        }
        Raised { .. } => Err(
            cx.error(node, "an `exception` pattern is supported only as a whole case of a `match`")
        ),
    }
}

fn check_arms(cx: &mut Checker, arms: &[Arm], subject: Node, result: Node) -> Typing {
    for arm in arms {
        cx.expect_because(arm.pattern, subject, |_| {
            "that is the type of what is matched".to_owned()
        })?;
    }
    for (index, arm) in arms.iter().enumerate() {
        arm.guard.map(|guard| cx.expect_a(guard, Bool {})).transpose()?;
        match index {
            0 => cx.expect(arm.body, result)?,
            _ => cx.expect_because(arm.body, result, |_| "all cases have one type".to_owned())?,
        };
    }
    Ok(result)
}

fn same_variables(cx: &mut Checker, node: Node, left: Node, right: Node) -> Result<(), Diagnostic> {
    let named = |pattern| {
        cx.exports(pattern)
            .into_iter()
            .map(|it| (cx.text(it), it))
            .filter(|it| it.0 != "_")
            .collect()
    };
    let (left, right): (FxHashMap<&str, Name>, FxHashMap<&str, Name>) = (named(left), named(right));
    let mut spellings: Vec<&str> = left.keys().chain(right.keys()).copied().collect();
    spellings.sort_unstable();
    for spelling in spellings {
        let Some((&first, &second)) = left.get(spelling).zip(right.get(spelling)) else {
            return Err(
                cx.error(node, format!("`{spelling}` must be bound on both sides of this `|`"))
            );
        };
        let (first, second) = (cx.variable(first), cx.variable(second));
        cx.agree(node, second, first).map_err(|error| {
            error.note(format!("those are the types of `{spelling}` on the two sides"))
        })?;
    }
    Ok(())
}

#[cases(IS_VALUE, matching)]
fn is_value(cx: &Program, node: Node) -> bool {
    match node {
        Match { .. } => are_values(cx, &cx.children(node)),
        Arm { guard, body, .. } => are_values(cx, guard.as_slice()) && are_values(cx, &[body]),
    }
}
