//! `f 1 ~c:3` becomes `let g = f 1 in fun b -> g b 3` if `f` takes `~b` before `~c`. An optional
//! argument becomes an `option`, and `?(x = 1)` becomes a test of one.

use crate::ml::build::{apply, block, define, integer, is_inert, variable};
use nanoc_languages::atom::Atom;
use nanoc_languages::label::{Argument, Arrangement, Parameter, Passing, is_optional};
use nanoc_languages::lc::{Apply, Fun};
use nanoc_languages::r#let::Let;
use nanoc_languages::prelude::*;
use nanoc_languages::{tuple::TuplePattern, unit::UnitPattern};

/// Puts arguments in the order of their parameters.
#[translator(label -> lc + let + cond + primitive, before = "expand-externals", before = "compile-matches")]
fn lower_labels(cx: &mut Rewriter, node: Node) -> Node {
    match node {
        Expr {} if cx.extension::<Arrangement>(node).is_some_and(|it| it.erased > 0) => {
            let erased = std::mem::take(&mut cx.extension_mut::<Arrangement>(node).erased);
            let function = cx.translate(node);
            let absent = |_| Filling { argument: Some(integer(cx, 0)), is_optional: true };
            let mut fillings: Vec<Filling> = (0..erased).map(absent).collect();
            fillings.push(Filling { argument: None, is_optional: false });
            staged(cx, function, fillings)
        }
        Apply { .. }
            if cx.extension::<Arrangement>(node).is_some_and(|it| !it.parameters.is_empty()) =>
        {
            let arrangement = std::mem::take(cx.extension_mut::<Arrangement>(node));
            let (function, fillings) = arrange(cx, node, &arrangement);
            staged(cx, function, fillings)
        }
        Fun { parameter: Parameter { .. }, .. } => function(cx, node),
        Argument { .. } | Parameter { .. } => node,
    }
}

/// A parameter, and what it is given unless that comes later.
struct Filling {
    argument: Option<Node>,
    is_optional: bool,
}

/// The function that an application calls, and its parameters.
fn arrange(cx: &mut Program, mut head: Node, arrangement: &Arrangement) -> (Node, Vec<Filling>) {
    let mut given = List::new();
    for passing in &arrangement.parameters {
        if let Passing::Given(_) | Passing::Wrapped(_) = passing {
            let Apply { function, argument } = cx.read(head);
            given.insert(
                0,
                match cx.get(argument) {
                    Some(Argument { label, value }) => (value, is_optional(label)),
                    None => (argument, false),
                },
            );
            head = function;
        }
    }
    let filling = |(position, passing): (usize, &Passing)| {
        let (argument, is_optional) = match *passing {
            Passing::Given(index) => (Some(given[index].0), given[index].1),
            Passing::Wrapped(index) => (Some(block(cx, 0, &[given[index].0], false)), true),
            Passing::Absent => (Some(integer(cx, 0)), true),
            Passing::Later => (None, arrangement.optional_later.contains(&position)),
        };
        Filling { argument, is_optional }
    };
    (head, arrangement.parameters.iter().enumerate().map(filling).collect())
}

/// Applies a function as far as it can be, as OCaml does: up to the first argument that comes later,
/// unless all before that are optional. The arguments after it are evaluated from the left, and kept.
fn staged(cx: &mut Rewriter, mut function: Node, mut fillings: Vec<Filling>) -> Node {
    let arguments =
        |fillings: &[Filling]| fillings.iter().filter_map(|it| it.argument).collect::<List<_>>();
    let Some(mut gap) = fillings.iter().position(|it| it.argument.is_none()) else {
        return apply(cx, function, &arguments(&fillings));
    };
    if fillings[..gap].iter().any(|it| !it.is_optional) {
        function = apply(cx, function, &arguments(&fillings[..gap]));
        fillings.drain(..gap);
        gap = 0;
    }
    let mut kept = Vec::new();
    let after = fillings[gap..].iter_mut().filter_map(|it| it.argument.as_mut());
    for value in std::iter::once(&mut function).chain(after) {
        if !cx.is::<Atom>(*value) {
            let name = cx.fresh("v");
            kept.push((name, std::mem::replace(value, variable(cx, name))));
        }
    }
    let later = cx.fresh("later");
    fillings[gap].argument = Some(variable(cx, later));
    let body = deep(|| staged(cx, function, fillings));
    let rest = quote!(cx, "fun $later -> $body");
    kept.into_iter().rfold(rest, |body, (name, value)| define(cx, name, value, body))
}

/// Defaults are computed once all the parameters are there, so that the function stays uncurriable.
/// As in OCaml, one that may do something comes before a pattern that may.
fn function(cx: &mut Rewriter, mut body: Node) -> Node {
    let (mut parameters, mut defaults) = (Vec::new(), Vec::new());
    let mut has_effects = false;
    while let Some(Fun { parameter, body: inner }) = cx.get(body) {
        let span = cx.span(body);
        body = inner;
        let pattern = match cx.get(parameter) {
            Some(Parameter { pattern, default: Some(default), .. }) => {
                let name = cx.fresh("given");
                has_effects |= !is_inert(cx, default);
                defaults.push((name, pattern, default));
                cx.add(Bind { name })
            }
            Some(Parameter { pattern, .. }) => pattern,
            None => parameter,
        };
        if has_effects && !only_names(cx, pattern) {
            let (whole, name) = (std::mem::replace(&mut cx.origin, span), cx.fresh("argument"));
            let value = variable(cx, name);
            body = cx.add(Let { pattern, value, body });
            cx.origin = whole;
            parameters.push(cx.add(Bind { name }));
            break;
        }
        parameters.push(pattern);
    }
    for (given, pattern, default) in defaults.into_iter().rev() {
        let value = quote!(cx, "if %is_immediate($given) then $default else %field($given, 0)");
        body = cx.add(Let { pattern, value, body });
    }
    parameters.into_iter().rfold(body, |body, parameter| cx.add(Fun { parameter, body }))
}

fn only_names(program: &Program, pattern: Node) -> bool {
    match program.get(pattern) {
        Some(TuplePattern { parts }) => parts.iter().all(|&it| deep(|| only_names(program, it))),
        None => program.is::<Bind>(pattern) || program.is::<UnitPattern>(pattern),
    }
}
