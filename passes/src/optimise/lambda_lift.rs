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
        let needs = self.needs(group, &functions).filter(|needs| {
            let can_take = |(function, needed): (&Function, &BTreeSet<Name>)| {
                !self.escaping.contains(&function.name)
                    && function.parameters.len() + needed.len() <= MOST_PARAMETERS
            };
            needs.iter().all(BTreeSet::is_empty) || functions.iter().zip(needs).all(can_take)
        });
        for (index, function) in functions.iter().enumerate() {
            let extras = needs.as_ref().map(|it| it[index].iter().copied().collect());
            self.extras.insert(function.name, extras);
        }
    }

    /// The variables that each function of a group needs, for itself and for those that it calls. It
    /// gets no others, which it would keep alive. Nothing if passing them is not worth it.
    fn needs(&self, group: &[Node], functions: &[Function]) -> Option<Vec<BTreeSet<Name>>> {
        let positions: FxHashMap<Name, usize> =
            functions.iter().map(|it| it.name).zip(0..).collect();
        let mut callers = vec![Vec::new(); group.len()];
        let mut pending: Vec<(usize, Name)> = Vec::new();
        for (position, &function) in group.iter().enumerate() {
            for &name in self.free.get(function) {
                match (positions.get(&name), self.extras.get(&name)) {
                    (Some(&callee), _) => callers[callee].push(position),
                    (_, Some(Some(extras))) => {
                        pending.extend(extras.iter().map(|&it| (position, it)))
                    }
                    // Passing that function's closure would make its calls indirect.
                    (_, Some(None)) => return None,
                    (_, None) => pending.push((position, name)),
                }
            }
        }
        let mut needs = vec![BTreeSet::new(); group.len()];
        while let Some((position, name)) = pending.pop() {
            if needs[position].insert(name) {
                pending.extend(callers[position].iter().map(|&caller| (caller, name)));
            }
            if needs[position].len() > MOST_PARAMETERS {
                return None;
            }
        }
        Some(needs)
    }
}
