//! A function whose recursive calls are all tail calls gets a loop for a body. One that passes a
//! function along unchanged gets an inner function without that parameter. Neither is recursive any
//! more, so each can be inlined, and then knows its arguments.
//!
//! `f(g, n) = ... f(g, m) ...` becomes `f(g, a) = loop again(n) from (a) = ... jump again(m) ...`.

use nanoc_languages::cps::{Function, Functions};
use nanoc_languages::flow::{Call, Jump, Loop};
use nanoc_languages::prelude::*;
use rustc_hash::{FxHashMap, FxHashSet};

/// Turns tail recursion into loops, and takes unchanging arguments out of recursion.
#[pass(cps, level = 2, after = "split-groups")]
fn make_loops(program: &mut Program) -> Result<(), Diagnostic> {
    let (root, (calls, called, parameters)) = (program.root, Default::default());
    Looper { program, calls, called, parameters }.visit(root);
    Ok(())
}

struct Looper<'a> {
    program: &'a mut Program,
    /// The recursive calls of each function that is being visited, unless it has another such use.
    calls: FxHashMap<Name, Vec<Node>>,
    /// The variables that are called, here or by a function that they are passed to.
    called: FxHashSet<Name>,
    parameters: FxHashMap<Name, List<Name>>,
}

holds_program!(mut Looper<'_>);

impl Looper<'_> {
    fn variable(&self, atom: Node) -> Option<Name> {
        self.get::<Variable>(atom).map(|it| it.name)
    }

    fn visit(&mut self, node: Node) {
        if let Some(name) = self.variable(node) {
            self.calls.remove(&name);
        } else if let Some(Call { function, arguments, .. }) = self.get(node) {
            let callee = self.variable(function);
            callee
                .and_then(|it| self.calls.get_mut(&it))
                .into_iter()
                .for_each(|calls| calls.push(node));
            let parameters = callee.and_then(|it| self.parameters.get(&it)).into_iter().flatten();
            let passed = parameters
                .zip(&arguments)
                .filter(|it| self.called.contains(it.0))
                .filter_map(|it| self.variable(*it.1));
            let called: List<Name> = passed.chain(callee).collect();
            self.called.extend(called);
            arguments.into_iter().for_each(|atom| self.visit(atom));
        } else if let Some(function) = self.get::<Function>(node) {
            self.calls.insert(function.name, Vec::new());
            deep(|| self.visit(function.body));
            self.parameters.insert(function.name, function.parameters.clone());
            if let Some(calls) = self.calls.remove(&function.name).filter(|it| !it.is_empty()) {
                self.transform(node, function, &calls);
            }
        } else {
            self.children(node).into_iter().for_each(|child| deep(|| self.visit(child)));
        }
    }

    fn transform(&mut self, node: Node, function: Function, nodes: &[Node]) {
        let calls: Vec<Call> = nodes.iter().map(|&it| self.read(it)).collect();
        let is_loop = calls.iter().all(|it| it.exits == function.exits);
        let is_fixed = |(index, &name): (usize, &Name)| {
            (is_loop || self.called.contains(&name))
                && calls.iter().all(|it| self.variable(it.arguments[index]) == Some(name))
        };
        let fixed: List<bool> = function.parameters.iter().enumerate().map(is_fixed).collect();
        if !is_loop && (!fixed.contains(&true) || !fixed.contains(&false)) {
            return;
        }

        self.origin = self.span(node);
        let name = if is_loop { self.fresh("again") } else { self.fresh_like(function.name) };
        for (&node, call) in nodes.iter().zip(calls) {
            let (arguments, function) =
                (varying(&call.arguments, &fixed), self.add(Variable { name }));
            match is_loop {
                true => self.overwrite(node, Jump { target: name, arguments }),
                false => self.overwrite(node, Call { function, arguments, ..call }),
            }
        }
        let outer: List<Name> = function
            .parameters
            .iter()
            .zip(&fixed)
            .map(|(&it, &fixed)| if fixed { it } else { self.fresh_like(it) })
            .collect();
        let arguments =
            varying(&outer, &fixed).into_iter().map(|name| self.add(Variable { name })).collect();
        let (parameters, mut exits) =
            (varying(&function.parameters, &fixed), function.exits.clone());
        let body = if is_loop {
            self.add(Loop { name, parameters, arguments, body: function.body })
        } else {
            exits = exits.into_iter().map(|it| self.fresh_like(it)).collect();
            let functions =
                List::from_elem(self.add(Function { name, parameters, ..function.clone() }), 1);
            let call =
                Call { function: self.add(Variable { name }), arguments, exits: exits.clone() };
            let body = self.add(call);
            self.add(Functions { functions, body })
        };
        self.overwrite(node, Function { name: function.name, parameters: outer, exits, body });
    }
}

fn varying<T: Copy>(all: &[T], fixed: &[bool]) -> List<T> {
    all.iter().zip(fixed).filter(|it| !it.1).map(|it| *it.0).collect()
}
