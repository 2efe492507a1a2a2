//! The types of matches and of their own patterns.

use crate::character::Character;
use crate::matching::{Alias, Arm, Constant, Either, Handle, Match, Raised, Range};
use crate::matching::{split_arms, variables};
use crate::prelude::*;
use crate::typed::{APPROXIMATE, IS_VALUE, Learnt, WIDEN, annotations, are_values};
use crate::typedexception::RAISED;

layer! {
    /// Typed matches.
    language typedmatching =
        stlclet + typedunit + typedcharacter + typedstring + typedexception + matching;
}

#[cases(TYPE_OF, typedmatching)]
fn type_of(cx: &mut Checker, node: Node) -> Typing {
    match node {
        Match { subject, arms } => {
            let [values, exceptions] = split_arms(cx, &arms);
            let mut learnt = Vec::new();
            // The variables of the patterns are as polymorphic as those of a `let`.
            cx.definitions(node, |cx| {
                let matched = cx.infer(subject)?;
                cx.restrict(subject, matched);
                learnt = check_patterns(cx, &values, matched)?;
                Ok(values.iter().flat_map(|arm| cx.types_bound_by(arm.pattern)).collect())
            })?;
            let result = cx.demanded().unwrap_or_else(|| cx.unknown());
            check_bodies(cx, &values, &learnt, result)?;
            check_handlers(cx, node, &exceptions, result)
        }
        Handle { body, arms } => {
            let (result, [arms, _]) = (cx.result(body)?, split_arms(cx, &arms));
            check_handlers(cx, node, &arms, result)
        }
        Constant { literal } => cx.infer(literal),
        Range { low: code, .. } => {
            let model = cx.add(Character { code });
            cx.infer(model)
        }
        Alias { pattern, name } => {
            let found = cx.result(pattern)?;
            let stated = cx.type_found(pattern).filter(|_| !annotations(cx, pattern).is_empty());
            let general = cx.knowingly(|cx| cx.widen(pattern, stated.unwrap_or(found)));
            cx.declare(name, general);
            Ok(found)
        }
        Either { left, right } => {
            // What one side shows of types need not hold when the other matches.
            let known = cx.types.equations.len();
            let found = cx.result(left)?;
            cx.types.equations.truncate(known);
            cx.expect(right, found)?;
            cx.types.equations.truncate(known);
            unify_variables(cx, node, left, right).and(Ok(found))
        }
        Raised { .. } => fault("an `exception` pattern is no whole case"),
    }
}

fn check_patterns(
    cx: &mut Checker,
    arms: &[Arm],
    matched: Node,
) -> Result<Vec<Learnt>, Diagnostic> {
    let reason = |_: &mut Checker| "that is the type of what is matched".to_owned();
    let patterns: Vec<Node> = arms.iter().map(|arm| arm.pattern).collect();
    cx.together(&patterns, |cx| {
        patterns
            .iter()
            .map(|&it| cx.learning(it, |cx| cx.expect_because(it, matched, reason)))
            .collect()
    })
}

fn check_bodies(cx: &mut Checker, arms: &[Arm], learnt: &[Learnt], result: Node) -> Typing {
    for (index, (arm, learnt)) in arms.iter().zip(learnt).enumerate() {
        cx.assuming(learnt, |cx| {
            arm.guard.map(|guard| cx.expect_a(guard, Bool {})).transpose()?;
            match index {
                0 => cx.expect(arm.body, result),
                _ => cx.expect_because(arm.body, result, |_| "all cases have one type".to_owned()),
            }
        })?;
    }
    Ok(result)
}

fn check_handlers(cx: &mut Checker, node: Node, arms: &[Arm], result: Node) -> Typing {
    let mut learnt = Vec::new();
    if !arms.is_empty() {
        let raised = RAISED.case(cx, node)(cx, node);
        cx.definitions(node, |cx| {
            check_patterns(cx, arms, raised).map(|all| learnt = all).and(Ok(List::new()))
        })?;
    }
    check_bodies(cx, arms, &learnt, result)
}

fn unify_variables(
    cx: &mut Checker,
    node: Node,
    left: Node,
    right: Node,
) -> Result<(), Diagnostic> {
    let rights = variables(cx, right);
    if rights.is_empty() {
        return Ok(());
    }
    for (first, second) in variables(cx, left).into_iter().zip(rights) {
        let (text, [first, second]) = (cx.text(first), [first, second].map(|it| cx.scheme(it)));
        let reason = format!("those are the types of `{text}` on the two sides");
        cx.agree(node, second, first).map_err(|error| error.note(reason))?;
    }
    Ok(())
}

#[cases(WIDEN, typedmatching)]
fn widen(cx: &mut Checker, node: Node, known: Node) -> Node {
    match node {
        Alias { pattern, .. } => cx.widen(pattern, known),
        // It is a constructor in OCaml.
        Constant { literal: Boolean { .. } } => cx.add(Bool {}),
        Either { left, right } => {
            let [left, right] = [left, right].map(|side| cx.widen(side, known));
            if cx.unify(left, right) { left } else { known }
        }
    }
}

#[cases(APPROXIMATE, typedmatching)]
fn approximate(cx: &mut Checker, node: Node) -> Typing {
    match node {
        Match { arms: [Arm { body, .. }, ..], .. } | Handle { body, .. } => cx.approximate(body),
    }
}

#[cases(IS_VALUE, typedmatching)]
fn is_value(cx: &Program, node: Node) -> bool {
    match node {
        Match { .. } => are_values(cx, &cx.children(node)),
        Arm { pattern: Raised { .. }, .. } => false,
        Arm { guard, body, .. } => are_values(cx, guard.as_slice()) && are_values(cx, &[body]),
    }
}
