//! Each call of a small function gets a copy of its own, which the simplifier then dissolves.
//! Copies are not searched for further calls, so the program grows by a constant factor at most.

use crate::simplify::simplify;
use crate::uncurry::returned;
use nanoc_languages::cps::{Function, Functions};
use nanoc_languages::flow::{Call, Term};
use nanoc_languages::prelude::*;
use rustc_hash::FxHashMap;

/// The most terms in a function that is inlined. Indexing an array fits.
const SMALL: usize = 32;

/// Inlines small functions, and the wrappers of curried ones.
#[pass(cps, level = 2, after = "uncurry")]
fn inline(program: &mut Program) -> Result<(), Diagnostic> {
    let root = program.root;
    program.root = Inliner { program, small: FxHashMap::default() }.visit(root);
    simplify(program)
}

struct Inliner<'a> {
    program: &'a mut Program,
    small: FxHashMap<Name, Node>,
}

holds_program!(mut Inliner<'_>);

impl Inliner<'_> {
    fn visit(&mut self, node: Node) -> Node {
        if let Some(Functions { functions, body }) = self.get(node) {
            // Within a recursive group only wrappers are inlined: a worker would be unrolled.
            for &function in
                functions.iter().filter(|&&it| returned(self, it).is_some()).collect::<List<_>>()
            {
                self.consider(function, 3 * SMALL);
            }
            let functions: List<Node> =
                functions.into_iter().map(|it| deep(|| self.visit(it))).collect();
            if let [only] = functions[..] {
                self.consider(only, SMALL);
            }
            let body = deep(|| self.visit(body));
            self.origin = self.span(node);
            self.add(Functions { functions, body })
        } else if let Some(call) = self.get::<Call>(node)
            && let Some(&original) =
                self.get(call.function).and_then(|Variable { name }| self.small.get(&name))
        {
            let copy = self.copy(original);
            let name = self.read::<Function>(copy).name;
            self.origin = self.span(node);
            let function = self.add(Variable { name });
            let body = self.add(Call { function, ..call });
            self.add(Functions { functions: List::from_elem(copy, 1), body })
        } else {
            Program::map_children(self, node, |cx, child| deep(|| cx.visit(child)))
        }
    }

    fn consider(&mut self, function: Node, most_terms: usize) {
        let (name, most_nodes) = (self.read::<Function>(function).name, 6 * most_terms);
        let nodes: Vec<Node> = self.descendants(function).take(most_nodes).collect();
        let is_small = nodes.len() < most_nodes
            && nodes.iter().filter(|&&it| self.is::<Term>(it)).count() <= most_terms;
        if is_small && !nodes.iter().any(|&it| self.uses(it).contains(&name)) {
            self.small.insert(name, function);
        }
    }
}
