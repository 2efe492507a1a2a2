//! A function that is only ever called needs no closure: its callers pass its free variables.
//!
//! `let fun f(x) -> r = g(n) -> r in f(1) -> k` becomes `let fun f(x, m) -> r = g(m) -> r in f(1, n) -> k`.

use nanoc_core::FreeVariables;
use nanoc_languages::cps::{Function, Functions};
use nanoc_languages::flow::Call;
use nanoc_languages::prelude::*;
use rustc_hash::{FxHashMap, FxHashSet};
use std::collections::BTreeSet;

/// More parameters than a machine has argument registers would cost more than a closure.
const MOST_PARAMETERS: usize = 8;

/// Turns the free variables of functions that do not escape into parameters.
#[pass(cps, level = 1, after = "simplify", after = "lift-globals")]
fn lambda_lift(program: &mut Program) -> Result<(), Diagnostic> {
    let (mut callees, mut escaping) = (FxHashSet::default(), FxHashSet::default());
    for node in program.descendants(program.root) {
        callees.extend(program.get::<Call>(node).map(|call| call.function));
        escaping.extend(
            program.get::<Variable>(node).filter(|_| !callees.contains(&node)).map(|it| it.name),
        );
    }
    let (root, free) = (program.root, FreeVariables::of::<Function>(program, program.root)?);
    let (extras, renamed) = Default::default();
    Lifter { program, free, escaping, extras, renamed }.visit(root);
    Ok(())
}

struct Lifter<'a> {
    program: &'a mut Program,
    free: FreeVariables,
    escaping: FxHashSet<Name>,
    /// For each function, the variables that its calls pass, or `None` if it keeps its closure.
    extras: FxHashMap<Name, Option<List<Name>>>,
    /// The parameters that stand for such variables in the innermost lifted function.
    renamed: FxHashMap<Name, Name>,
}

holds_program!(mut Lifter<'_>);

impl Lifter<'_> {
    fn visit(&mut self, node: Node) {
        if let Some(Functions { functions, .. }) = self.get(node) {
            self.decide(&functions);
        } else if let Some(mut function) = self.get::<Function>(node)
            && let Some(extras) = self.extras[&function.name].clone()
        {
            let outside = std::mem::take(&mut self.renamed);
            for extra in extras {
                let parameter = self.fresh_like(extra);
                self.renamed.insert(extra, parameter);
                function.parameters.push(parameter);
            }
            deep(|| self.visit(function.body));
            self.renamed = outside;
            return self.overwrite(node, function);
        } else if let Some(mut call) = self.get::<Call>(node)
            && let Some(Variable { name }) = self.get(call.function)
            && let Some(Some(extras)) = self.extras.get(&name).cloned()
        {
            self.origin = self.span(node);
            call.arguments.extend(extras.into_iter().map(|name| self.add(Variable { name })));
            self.overwrite(node, call);
        } else if let Some(&name) =
            self.get::<Variable>(node).and_then(|it| self.renamed.get(&it.name))
        {
            self.overwrite(node, Variable { name });
        }
        self.children(node).into_iter().for_each(|child| deep(|| self.visit(child)));
    }

    fn decide(&mut self, group: &[Node]) {
        let functions: Vec<Function> = group.iter().map(|&it| self.read(it)).collect();
        self.extras.extend(functions.iter().map(|it| (it.name, Some(List::new()))));
        let (mut needed, mut worthwhile) = (BTreeSet::new(), true);
        for &name in group.iter().flat_map(|&function| self.free.get(function)) {
            match self.extras.get(&name) {
                Some(Some(extras)) => needed.extend(extras),
                // Passing that function's closure would make its calls indirect.
                Some(None) => worthwhile = false,
                None => drop(needed.insert(name)),
            }
        }
        let can_take = |it: &Function| {
            !self.escaping.contains(&it.name)
                && it.parameters.len() + needed.len() <= MOST_PARAMETERS
        };
        let lifted = worthwhile && (needed.is_empty() || functions.iter().all(can_take));
        let extras = lifted.then(|| List::from_iter(needed));
        self.extras.extend(functions.iter().map(|it| (it.name, extras.clone())));
    }
}
