//! A curried function becomes a worker that takes all its arguments at once, and a wrapper that
//! collects them. `inline` then removes the wrapper wherever a call has them all.
//!
//! `f(x) = g where g(y) = body` becomes `f_all(x, y) = body` and `f(a) = g where g(b) = f_all(a, b)`.

use nanoc_core::FreeVariables;
use nanoc_languages::cps::{Function, Functions};
use nanoc_languages::flow::{Call, Jump};
use nanoc_languages::prelude::*;
use rustc_hash::FxHashSet;

/// A longer chain is split, which keeps the time linear.
const MOST_PARAMETERS: usize = 32;

struct Context {
    free: FreeVariables,
    called: FxHashSet<Name>,
}

impl State for Context {
    fn new(program: &Program) -> Context {
        let calls = program.descendants(program.root).filter_map(|node| program.get::<Call>(node));
        let called = calls
            .filter_map(|call| program.get::<Variable>(call.function))
            .map(|it| it.name)
            .collect();
        Context { free: FreeVariables::of::<Function>(program, program.root), called }
    }
}

/// Gives curried functions an entry that takes all their arguments.
#[translator(cps, level = 2, after = "simplify")]
fn uncurry(cx: &mut Rewriter<Context>, node: Node) -> Node {
    match node {
        Functions { functions, body } if functions.iter().any(|&it| chain(cx, it).len() > 1) => {
            let is_recursive = functions.len() > 1 || is_recursive(cx, functions[0]);
            let functions: List<Node> =
                functions.into_iter().flat_map(|function| split(cx, function)).collect();
            if is_recursive {
                return cx.add(Functions { functions, body });
            }
            functions.into_iter().rfold(body, |body, function| {
                cx.add(Functions { functions: List::from_elem(function, 1), body })
            })
        }
    }
}

fn is_recursive(cx: &Rewriter<Context>, function: Node) -> bool {
    cx.state.free.get(function).contains(&cx.read::<Function>(function).name)
}

/// The function that a function does nothing but return.
pub fn returned(program: &Program, function: Node) -> Option<Node> {
    let Function { exits, body, .. } = program.read(function);
    let Functions { functions, body } = program.get(body)?;
    let (Jump { target, arguments }, &[inner]) = (program.get(body)?, &functions[..]) else {
        return None;
    };
    let Variable { name } = program.get(*arguments.first()?)?;
    (target == exits[0] && name == program.read::<Function>(inner).name).then_some(inner)
}

fn chain(cx: &Rewriter<Context>, function: Node) -> Vec<Function> {
    let is_called = cx.state.called.contains(&cx.read::<Function>(function).name);
    let next =
        |&outer: &Node| returned(cx, outer).filter(|&inner| is_called && !is_recursive(cx, inner));
    std::iter::successors(Some(function), next)
        .take(MOST_PARAMETERS)
        .map(|it| cx.read(it))
        .collect()
}

/// The worker and the wrapper, or the function itself.
fn split(cx: &mut Rewriter<Context>, function: Node) -> List<Node> {
    let chain = chain(cx, function);
    let [first, .., last] = &chain[..] else { return List::from_elem(function, 1) };
    cx.origin = cx.span(function);
    let spelling = cx.spelling(first.name).as_str();
    let name = cx.fresh(format!("{spelling}_all").as_str());
    let parameters: List<Name> = chain.iter().flat_map(|it| it.parameters.clone()).collect();
    let worker = cx.add(Function { name, parameters, exits: last.exits.clone(), body: last.body });

    let mut renamed =
        |names: &List<Name>| names.iter().map(|&it| cx.fresh_like(it)).collect::<List<Name>>();
    let stages: Vec<_> =
        chain.iter().map(|it| (it.name, renamed(&it.parameters), renamed(&it.exits))).collect();
    let (function, arguments) = (
        cx.add(Variable { name }),
        stages.iter().flat_map(|it| &it.1).map(|&name| cx.add(Variable { name })).collect(),
    );
    let mut body = cx.add(Call { function, arguments, exits: stages[stages.len() - 1].2.clone() });
    for [(_, _, outer_exits), (name, parameters, exits)] in
        stages.windows(2).rev().map(|it| [it[0].clone(), it[1].clone()])
    {
        let functions = List::from_elem(cx.add(Function { name, parameters, exits, body }), 1);
        let arguments = List::from_elem(cx.add(Variable { name }), 1);
        let done = cx.add(Jump { target: outer_exits[0], arguments });
        body = cx.add(Functions { functions, body: done });
    }
    let (name, parameters, exits) = stages[0].clone();
    List::from_slice(&[worker, cx.add(Function { name, parameters, exits, body })])
}
