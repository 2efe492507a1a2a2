//! `a + b` becomes `%add(a, b)`, and `( + )` alone a function. A comparison is chosen by its type.

use crate::build::{apply, named_from_the_right, perform, right_to_left, variable};
use nanoc_languages::external::{External, Externals};
use nanoc_languages::lc::{Apply, Fun};
use nanoc_languages::ml::{Local, spine};
use nanoc_languages::prelude::*;
use nanoc_languages::{cond::If, exception::Raise};

/// Turns the uses of externals into primitives.
#[translator(external -> lc + let + cond + exception + primitive)]
fn expand_externals(cx: &mut Rewriter, node: Node) -> Node {
    match node {
        Local { item: External { .. }, body } => body,
        External { .. } => node,
        Apply { .. } | Variable { .. } => {
            let (head, arguments) = spine(cx, node);
            match Externals::meaning(cx, head) {
                None => node,
                Some(Err(function)) => {
                    let function = variable(cx, function);
                    apply(cx, function, &arguments)
                }
                Some(Ok((name, arity))) if arguments.len() == arity => {
                    operation(cx, name, &arguments)
                }
                Some(Ok((name, arity))) => named_from_the_right(cx, &arguments, |cx, given| {
                    let missing: List<Name> = (given.len()..arity).map(|_| cx.fresh("x")).collect();
                    let all: List<Node> = given
                        .iter()
                        .copied()
                        .chain(missing.iter().map(|&it| variable(cx, it)))
                        .collect();
                    let result = operation(cx, name, &all[..arity]);
                    missing.into_iter().rfold(apply(cx, result, &all[arity..]), |body, name| {
                        let parameter = cx.add(Bind { name });
                        cx.add(Fun { parameter, body })
                    })
                }),
            }
        }
    }
}

fn operation(cx: &mut Program, name: &str, operands: &[Node]) -> Node {
    match (name, operands) {
        ("identity", &[value]) => value,
        ("raise", &[value]) => cx.add(Raise { value }),
        ("sequand" | "sequor", &[condition, rest]) => {
            let decided = cx.add(Boolean { value: name == "sequor" });
            let (yes, no) = if name == "sequor" { (decided, rest) } else { (rest, decided) };
            cx.add(If { condition, yes, no })
        }
        _ => right_to_left(cx, operands, |cx, operands| perform(cx, name, operands)),
    }
}
