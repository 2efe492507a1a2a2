//! Flat closures: each holds just the variables that its code uses, so it is safe for space.
//!
//! `let fun f(x) -> r = jump r(n) in ...` becomes `let closure f = f_code[n] in ...`, with
//! `code f_code(x) self [m] -> r = jump r(m)` at the top. Code that needs nothing gets no closure.

use nanoc_core::FreeVariables;
use nanoc_languages::closed::{Closure, Closures, Code, Module};
use nanoc_languages::cps::{Function, Functions};
use nanoc_languages::prelude::*;
use rustc_hash::{FxHashMap, FxHashSet};

/// Moves all code to the top level and makes closures explicit.
#[pass(cps -> closed, strict)]
fn closure_convert(program: &mut Program) -> Result<(), Diagnostic> {
    let free = FreeVariables::of::<Function>(program, program.root)?;
    let (closed, renamed, codes) = Default::default();
    let mut cx = Converter { program, free, closed, renamed, codes };
    let main = cx.visit(cx.root);
    let codes = cx.codes;
    program.origin = program.span(main);
    program.root = program.add(Module { codes, main });
    Ok(())
}

struct Converter<'a> {
    program: &'a mut Program,
    free: FreeVariables,
    /// The functions that need no closure.
    closed: FxHashSet<Name>,
    /// What the current code calls the variables that it captured, and its own closure.
    renamed: FxHashMap<Name, Name>,
    codes: List<Node>,
}

holds_program!(mut Converter<'_>);

impl Converter<'_> {
    fn visit(&mut self, node: Node) -> Node {
        if let Some(Functions { functions, body }) = self.get(node) {
            let closures = self.group(&functions);
            let body = deep(|| self.visit(body));
            self.origin = self.span(node);
            if closures.is_empty() { body } else { self.add(Closures { closures, body }) }
        } else if let Some(&name) =
            self.get::<Variable>(node).and_then(|it| self.renamed.get(&it.name))
        {
            self.origin = self.span(node);
            self.add(Variable { name })
        } else {
            Program::map_children(self, node, |cx, child| deep(|| cx.visit(child)))
        }
    }

    fn group(&mut self, functions: &[Node]) -> List<Node> {
        let names: FxHashSet<Name> =
            functions.iter().map(|&it| self.read::<Function>(it).name).collect();
        let mut free = functions.iter().flat_map(|&function| self.free.get(function));
        if free.all(|name| names.contains(name) || self.closed.contains(name)) {
            self.closed.extend(names);
        }
        functions.iter().filter_map(|&function| self.function(function)).collect()
    }

    /// Adds the code of a function, and returns its closure if it needs one.
    fn function(&mut self, node: Node) -> Option<Node> {
        let Function { name, parameters, exits, body } = self.read(node);
        let is_captured = |it: &&Name| **it != name && !self.closed.contains(it);
        let outside: List<Name> = self.free.get(node).iter().filter(is_captured).copied().collect();
        self.origin = self.span(node);
        let captured: List<Name> = outside.iter().map(|&it| self.fresh_like(it)).collect();
        let this = (!self.closed.contains(&name)).then(|| self.fresh("self"));
        let spelling = format!("{}_code", self.spelling(name));
        let code = this.map_or(name, |_| self.fresh(spelling.as_str()));

        let inside =
            outside.iter().copied().zip(captured.clone()).chain(this.map(|this| (name, this)));
        let around = std::mem::replace(&mut self.renamed, inside.collect());
        let body = deep(|| self.visit(body));
        self.renamed = around;

        self.origin = self.span(node);
        let converted = self.add(Code { name: code, parameters, exits, body, this, captured });
        self.codes.push(converted);
        let captured = outside.iter().map(|it| *self.renamed.get(it).unwrap_or(it)).collect();
        this.map(|_| self.add(Closure { name, code, captured }))
    }
}
