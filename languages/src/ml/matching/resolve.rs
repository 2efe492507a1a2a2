//! The rules for patterns that need no types: where `exception` may stand, and what `|` binds.

use super::*;
use nanoc_core::{RESOLVE, Resolver};
use rustc_hash::FxHashSet;

/// The fact of which `exception` patterns are whole cases of a `match`.
#[derive(Clone, Default)]
struct Handlers(FxHashSet<Node>);

#[cases(RESOLVE, matching)]
fn resolve(cx: &mut Resolver, node: Node) {
    match node {
        Match { subject: Variable { name }, .. } if cx.text(name) == PARAMETER => next!(),
        Match { subject, arms } => {
            let arms: List<Node> = arms.into_iter().flat_map(|arm| unmixed(cx, arm)).collect();
            // Only a template has no cases here: they are all in its holes.
            if split_arms(cx, &arms)[0].is_empty() && !arms.is_empty() {
                let error = cx.error(node, "this `match` has no case for a value");
                cx.report(error.help("use `try` to handle exceptions alone"));
            }
            cx.overwrite(node, Match { subject, arms });
            next!()
        }
        Raised { .. } => {
            if !cx.fact_mut::<Handlers>().0.contains(&node) {
                let message =
                    "an `exception` pattern is supported only as a whole case of a `match`";
                let error = cx.error(node, message);
                cx.report(error);
            }
            next!()
        }
        Either { left, right } => {
            check_variables(cx, node, [left, right]);
            next!()
        }
    }
}

fn check_variables(cx: &mut Resolver, node: Node, sides: [Node; 2]) {
    let [left, right] = sides.map(|side| variables(cx, side));
    let texts = |names: &[Name]| names.iter().map(|&it| cx.text(it)).collect::<FxHashSet<_>>();
    let lone = texts(&left).symmetric_difference(&texts(&right)).copied().min();
    if let Some(text) = lone {
        let error = cx.error(node, format!("`{text}` must be bound on both sides of this `|`"));
        cx.report(error);
    }
    // The left side is checked when its variables come into scope.
    cx.scoped(|cx| cx.bind_all(&right));
}

/// A pattern's alternatives for values and those for exceptions, the latter without `exception`.
fn separate(program: &mut Program, pattern: Node) -> [Option<Node>; 2] {
    if let Some(Raised { pattern }) = program.get(pattern) {
        return [None, Some(pattern)];
    }
    let Some(Either { left, right }) = program.get(pattern) else { return [Some(pattern), None] };
    match [left, right].map(|side| deep(|| separate(program, side))) {
        [[_, None], [_, None]] => [Some(pattern), None],
        [left, right] => [0, 1].map(|kind| match (left[kind], right[kind]) {
            (Some(left), Some(right)) => Some(program.add(Either { left, right })),
            (left, right) => left.or(right),
        }),
    }
}

/// An arm for both values and exceptions becomes two.
fn unmixed(cx: &mut Resolver, node: Node) -> List<Node> {
    let arm: Arm = cx.read(node);
    cx.origin = cx.span(node);
    let [value, Some(pattern)] = separate(cx, arm.pattern) else {
        return List::from_elem(node, 1);
    };
    let copy = value.map(|value| {
        check_variables(cx, arm.pattern, [value, pattern]);
        let original = cx.add(Arm { pattern: value, ..arm.clone() });
        cx.copy(original)
    });
    let pattern = cx.add(Raised { pattern });
    cx.fact_mut::<Handlers>().0.insert(pattern);
    copy.into_iter().chain([cx.add(Arm { pattern, ..arm })]).collect()
}
