//! A small function that calls itself more than once is inlined into itself, one level deep. Most of
//! its calls are leaves of the recursion, and those then cost no call.

use nanoc_languages::cps::{Function, Functions};
use nanoc_languages::flow::Call;
use nanoc_languages::prelude::*;

/// The most nodes in all the copies for one function.
const BUDGET: usize = 200;

/// Inlines small recursive functions into themselves.
#[pass(cps, level = 2, after = "make-loops", before = "inline")]
fn unroll_recursion(program: &mut Program) -> Result<(), Diagnostic> {
    let mut functions = Vec::new();
    program.each_node(program.root, |node| {
        functions.extend(program.is::<Function>(node).then_some(node))
    });
    functions.into_iter().for_each(|function| unroll(program, function));
    Ok(())
}

fn unroll(program: &mut Program, function: Node) {
    let Function { name, exits, .. } = program.read(function);
    let nodes: Vec<Node> = program.descendants(function).take(BUDGET / 2 + 1).collect();
    let is_recursive =
        |call: Call| program.get(call.function) == Some(Variable { name }) && call.exits != exits;
    let calls: List<Node> =
        nodes.iter().copied().filter(|&it| program.get(it).is_some_and(is_recursive)).collect();
    if calls.len() < 2
        || calls.len() * nodes.len() > BUDGET
        || nodes[1..].iter().any(|&it| program.is::<Function>(it))
        || crate::cps::kept_frames::keeps_frame(program, function)
    {
        return;
    }
    let copies: List<Node> = calls.iter().map(|_| program.copy(function)).collect();
    for (node, copy) in calls.into_iter().zip(copies) {
        let own = Variable { name: program.read::<Function>(copy).name };
        let mentions: List<Node> = program
            .descendants(copy)
            .filter(|&it| program.get(it).as_ref() == Some(&own))
            .collect();
        mentions.into_iter().for_each(|mention| program.overwrite(mention, Variable { name }));
        program.origin = program.span(node);
        let call = Call { function: program.add(own), ..program.read(node) };
        let body = program.add(call);
        program.overwrite(node, Functions { functions: List::from_elem(copy, 1), body });
    }
}
