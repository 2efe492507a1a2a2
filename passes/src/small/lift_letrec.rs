//! `fun n -> let rec f x = f n in f 0` becomes `let rec f n x = f n n in fun n -> f n 0`.

use nanoc_core::FreeVariables;
use nanoc_languages::lc::{Apply, Fun};
use nanoc_languages::letrec::{Definition, LetRec};
use nanoc_languages::prelude::*;
use rustc_hash::FxHashMap;
use std::collections::BTreeSet;

/// Moves all recursive functions to the top, with their free variables as parameters.
#[pass(letrec -> lifted)]
fn lift_letrec(program: &mut Program) -> Result<(), Diagnostic> {
    if !program.is::<Expr>(program.root) {
        return Err(Diagnostic::error(
            "`let rec` can be lifted only in a program that is an expression",
        ));
    }
    let free = FreeVariables::of::<Definition>(program, program.root)?;
    let (extras, renamed, lifted) = Default::default();
    let mut cx = Lifter { program, free, extras, renamed, lifted };
    let body = cx.visit(cx.root);
    let definitions = cx.lifted;
    program.root =
        if definitions.is_empty() { body } else { program.add(LetRec { definitions, body }) };
    Ok(())
}

struct Lifter<'a> {
    program: &'a mut Program,
    free: FreeVariables,
    /// For each lifted function, the variables that it is now applied to.
    extras: FxHashMap<Name, Vec<Name>>,
    /// The parameters that stand for those variables in the current function.
    renamed: FxHashMap<Name, Name>,
    lifted: List<Node>,
}

holds_program!(mut Lifter<'_>);

impl Lifter<'_> {
    fn visit(&mut self, node: Node) -> Node {
        self.origin = self.span(node);
        if let Some(Variable { name }) = self.get(node) {
            let (head, extras) = (self.variable(name), self.extras.get(&name).cloned());
            extras.into_iter().flatten().fold(head, |function, extra| {
                let argument = self.variable(extra);
                self.add(Apply { function, argument })
            })
        } else if let Some(LetRec { definitions, body }) = self.get(node) {
            self.lift(&definitions);
            deep(|| self.visit(body))
        } else {
            Program::map_children(self, node, |cx, child| deep(|| cx.visit(child)))
        }
    }

    fn variable(&mut self, name: Name) -> Node {
        let name = self.renamed.get(&name).copied().unwrap_or(name);
        self.add(Variable { name })
    }

    fn lift(&mut self, definitions: &[Node]) {
        let names: Vec<Name> =
            definitions.iter().map(|&it| self.read::<Definition>(it).name).collect();
        self.extras.extend(names.iter().map(|&name| (name, Vec::new())));
        let free = definitions.iter().flat_map(|&it| self.free.get(it));
        let needed =
            free.flat_map(|name| self.extras.get(name).map_or(std::slice::from_ref(name), |it| it));
        let extras = Vec::from_iter(needed.copied().collect::<BTreeSet<_>>());
        self.extras.extend(names.iter().map(|&name| (name, extras.clone())));
        for &definition in definitions {
            let Definition { name, function } = self.read(definition);
            let parameters: Vec<Name> =
                extras.iter().map(|&extra| self.fresh_like(extra)).collect();
            let inside = extras.iter().copied().zip(parameters.iter().copied()).collect();
            let outside = std::mem::replace(&mut self.renamed, inside);
            let function = deep(|| self.visit(function));
            self.renamed = outside;
            self.origin = self.span(definition);
            let function = parameters.into_iter().rfold(function, |body, name| {
                let parameter = self.add(Bind { name });
                self.add(Fun { parameter, body })
            });
            let lifted = self.add(Definition { name, function });
            self.lifted.push(lifted);
        }
    }
}
