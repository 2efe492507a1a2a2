//! `a + b` becomes `%add(a, b)`, and `( + )` alone a function.

use crate::ml::build::{apply, named_from_the_right, perform, right_to_left, text, variable};
use nanoc_languages::external::{External, Externals};
use nanoc_languages::lc::{Apply, Fun};
use nanoc_languages::ml::{Local, Part, spine};
use nanoc_languages::prelude::*;
use nanoc_languages::{cond::If, exception::Raise};

/// Turns the uses of externals into primitives.
#[translator(external -> lc + let + cond + exception + primitive, before = "lower-definitions")]
fn expand_externals(cx: &mut Rewriter, node: Node) -> Node {
    match node {
        Local { item: External { .. }, body } => body,
        Part {} => node,
        Apply { .. } | Variable { .. } => expand(cx, node),
    }
}

fn expand(cx: &mut Program, node: Node) -> Node {
    let (head, arguments) = spine(cx, node);
    let Some(Variable { name }) = cx.get(head) else { return node };
    match Externals::meaning(cx, name) {
        None => node,
        Some((name, arity)) if arguments.len() == arity => operation(cx, name, &arguments),
        Some((name, arity)) => named_from_the_right(cx, &arguments, |cx, given| {
            let missing: List<Name> = (given.len()..arity).map(|_| cx.fresh("x")).collect();
            let all: List<Node> =
                given.iter().copied().chain(missing.iter().map(|&it| variable(cx, it))).collect();
            let result = operation(cx, name, &all[..arity]);
            missing.into_iter().rfold(apply(cx, result, &all[arity..]), |body, name| {
                let parameter = cx.add(Bind { name });
                cx.add(Fun { parameter, body })
            })
        }),
    }
}

fn operation(cx: &mut Program, name: &str, operands: &[Node]) -> Node {
    match (name, operands) {
        ("identity", &[value]) => value,
        ("apply", &[function, argument]) | ("revapply", &[argument, function]) => {
            // In `a |> (+) b` the argument joins the others, and so is evaluated first.
            let call = cx.add(Apply { function, argument });
            deep(|| expand(cx, call))
        }
        ("foreign", _) => {
            let problem = text(cx, b"this external is not supported");
            perform(cx, "stuck", &[problem])
        }
        ("raise", &[value]) => cx.add(Raise { value }),
        ("raise_notrace", &[value]) => crate::cps::mark_raises::raise_untraced(cx, value),
        ("sequand" | "sequor", &[condition, rest]) => {
            let decided = cx.add(Boolean { value: name == "sequor" });
            let (yes, no) = if name == "sequor" { (decided, rest) } else { (rest, decided) };
            cx.add(If { condition, yes, no })
        }
        _ => right_to_left(cx, operands, |cx, operands| perform(cx, name, operands)),
    }
}
