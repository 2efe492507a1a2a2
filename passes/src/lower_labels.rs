//! `f ~b:1` becomes `fun a -> f a 1` if `f` takes `~a` first, an optional argument becomes an
//! `option`, and `?(x = 1)` becomes a test of one.

use crate::build::{apply, block, integer, named_from_the_right, variable};
use nanoc_languages::label::{Argument, Arrangement, Parameter, Passing};
use nanoc_languages::lc::{Apply, Fun};
use nanoc_languages::r#let::Let;
use nanoc_languages::prelude::*;

/// Puts arguments in the order of their parameters.
#[translator(label -> lc + let + cond + primitive, before = "expand-externals")]
fn lower_labels(cx: &mut Rewriter, node: Node) -> Node {
    match node {
        Expr {} if cx.extension::<Arrangement>(node).is_some_and(|it| it.erased > 0) => {
            let erased = std::mem::take(&mut cx.extension_mut::<Arrangement>(node).erased);
            let (function, absent) =
                (cx.translate(node), List::from_iter((0..erased).map(|_| integer(cx, 0))));
            apply(cx, function, &absent)
        }
        Apply { .. }
            if cx.extension::<Arrangement>(node).is_some_and(|it| !it.parameters.is_empty()) =>
        {
            let parameters = std::mem::take(&mut cx.extension_mut::<Arrangement>(node).parameters);
            let (mut head, mut arguments) = (node, List::new());
            for _ in
                parameters.iter().filter(|it| matches!(it, Passing::Given(_) | Passing::Wrapped(_)))
            {
                let Apply { function, argument } = cx.read(head);
                arguments.insert(0, argument);
                head = function;
            }
            let values =
                arguments.iter().map(|&it| cx.get(it).map_or(it, |Argument { value, .. }| value));
            let operands: List<Node> = values.chain([head]).collect();
            match parameters.contains(&Passing::Later) {
                true => named_from_the_right(cx, &operands, |cx, operands| {
                    arrange(cx, &parameters, operands)
                }),
                false => arrange(cx, &parameters, &operands),
            }
        }
        Fun { parameter: Parameter { .. }, .. } => function(cx, node),
        Argument { .. } | Parameter { .. } => node,
    }
}

/// The function is the last operand.
fn arrange(cx: &mut Program, parameters: &[Passing], operands: &[Node]) -> Node {
    let mut later = Vec::new();
    let pass = |passing: &Passing| match *passing {
        Passing::Given(index) => operands[index],
        Passing::Wrapped(index) => block(cx, 0, &[operands[index]], false),
        Passing::Absent => integer(cx, 0),
        Passing::Later => {
            later.push(cx.fresh("later"));
            variable(cx, later[later.len() - 1])
        }
    };
    let arguments: List<Node> = parameters.iter().map(pass).collect();
    let call = apply(cx, operands[operands.len() - 1], &arguments);
    later.into_iter().rfold(call, |body, name| {
        let parameter = cx.add(Bind { name });
        cx.add(Fun { parameter, body })
    })
}

/// Defaults are computed once all the parameters are there, so that the function stays uncurriable.
fn function(cx: &mut Rewriter, mut body: Node) -> Node {
    let mut parameters = Vec::new();
    while let Some(Fun { parameter, body: inner }) = cx.get(body) {
        let (pattern, default) = cx
            .get(parameter)
            .map_or((parameter, None), |Parameter { pattern, default, .. }| (pattern, default));
        parameters.push((cx.fresh("given"), pattern, default));
        body = inner;
    }
    for &(given, pattern, default) in parameters.iter().rev() {
        let value = match default {
            Some(default) => {
                quote!(cx, "if %is_immediate($given) then $default else %field($given, 0)")
            }
            None => variable(cx, given),
        };
        body = cx.add(Let { pattern, value, body });
    }
    parameters.into_iter().rfold(body, |body, (name, ..)| quote!(cx, "fun $name -> $body"))
}
