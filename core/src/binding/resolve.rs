//! Name resolution: each use of a variable gets the name of its binder.

use super::{Directory, Members, Namespace, Scope, WILDCARD};
use crate::language::Element;
use crate::{Construct, Diagnostic, Name, Node, Operator, Phrase, Program, Symbol};
use crate::{deep, holds_program};
use std::sync::Arc;

/// Resolves the names in a node. The default follows the binding structure of its class; a layer
/// adds a case only to give meaning to a name that is not in scope.
pub static RESOLVE: Operator<fn(&mut Resolver, Node)> =
    Operator::<fn(&mut Resolver, Node)>::new("resolve", "base", Phrase::class)
        .with_default(by_structure);

/// The context of [`RESOLVE`].
pub struct Resolver<'a> {
    pub(super) program: &'a mut Program,
    pub(super) scope: &'a mut Scope,
    wildcard: Symbol,
    /// The variables whose definitions, which are not recursive, are being resolved.
    pub(super) unfinished: Vec<Name>,
}

holds_program!(mut Resolver<'_>);

/// Resolves the names in `node`, and reports those that are neither bound there nor in `scope`.
pub fn resolve(program: &mut Program, node: Node, scope: &mut Scope) {
    let is_whole = node == program.root;
    // In a dump that was read back, two variables in scope may have one spelling.
    if !(is_whole && program.is_resolved) {
        Resolver::new(program, scope).resolve(node);
    }
    if is_whole {
        program.is_resolved = true;
        crate::translate::unmask(program);
    }
}

impl<'a> Resolver<'a> {
    #[doc(hidden)]
    pub fn new(program: &'a mut Program, scope: &'a mut Scope) -> Self {
        Resolver { program, scope, wildcard: WILDCARD.into(), unfinished: Vec::new() }
    }

    /// Has a directory answer for the members of modules from now on.
    #[doc(hidden)]
    pub fn consult(&mut self, directory: Arc<dyn Directory>) {
        self.scope.directory = Some(directory);
    }

    /// All that the scope itself binds, from the outermost on.
    #[doc(hidden)]
    pub fn bindings(&self) -> Vec<(Symbol, Name)> {
        self.scope.all().collect()
    }

    /// Resolves the names in a node.
    pub fn resolve(&mut self, node: Node) {
        match self.view(self.language()).get::<Phrase>(node) {
            Ok(_) => deep(|| RESOLVE.case(self, node)(self, node)),
            // It stands in a hole of a template.
            Err(_) if self.class(node).is_abstract => {}
            Err(withdrawn) => self.report(withdrawn),
        }
    }

    /// Brings variables into scope together, until the enclosing [`Resolver::scoped`] or field ends.
    pub fn bind_all(&mut self, names: &[Name]) {
        let depth = self.scope.depth();
        for &name in names {
            let crate::tree::NameInfo { symbol, span, .. } = self.names[name.index()];
            if self.scope.is_bound_since(symbol, depth)
                && self.namespace(name) == Namespace::VARIABLE
            {
                self.report(Diagnostic::error(format!("`{symbol}` is bound twice here")).at(span));
            } else if symbol != self.wildcard {
                self.scope.bind(self.program, name);
            }
        }
    }

    /// Runs `body`, and then forgets what it brought into scope.
    pub fn scoped(&mut self, body: impl FnOnce(&mut Self)) {
        let depth = self.scope.depth();
        body(self);
        self.scope.leave(depth);
    }

    /// What `body` brings into scope, which then leaves it again.
    pub fn collect(&mut self, body: impl FnOnce(&mut Self)) -> Members {
        let depth = self.scope.depth();
        let members = self.declared_by(body).into_iter().collect();
        self.scope.leave(depth);
        Members::new(members)
    }

    /// What `body` brings into scope and leaves there, in order, but for what it only opens.
    pub fn declared_by(&mut self, body: impl FnOnce(&mut Self)) -> Vec<(Symbol, Name)> {
        let depth = self.scope.depth();
        body(self);
        self.scope.declared_from(depth).collect()
    }

    /// What a module holds, for paths to follow.
    pub fn members(&mut self, module: Name) -> &mut Members {
        self.scope.members.entry(module).or_default()
    }

    /// Brings a name into scope under a spelling. If it is only `opened`, no [`Resolver::collect`] takes it.
    pub fn bind_as(&mut self, spelling: Symbol, name: Name, opened: bool) {
        self.scope.push(spelling, name, opened);
    }

    /// What can be named here, for a later [`Resolver::within`].
    pub fn snapshot(&self) -> Scope {
        self.scope.snapshot()
    }

    /// Runs `body` in another scope.
    pub fn within<T>(&mut self, mut scope: Scope, body: impl FnOnce(&mut Self) -> T) -> T {
        std::mem::swap(&mut scope.members, &mut self.scope.members);
        let mut outer = std::mem::replace(self.scope, scope);
        let result = body(self);
        std::mem::swap(&mut outer.members, &mut self.scope.members);
        *self.scope = outer;
        result
    }

    /// Resolves the definition of variables that are not in scope in it, but might be expected to be.
    pub fn resolve_definition(&mut self, node: Node, defined: &[Name]) {
        let depth = self.unfinished.len();
        self.unfinished.extend(defined);
        self.resolve(node);
        self.unfinished.truncate(depth);
    }
}

fn by_structure(cx: &mut Resolver, node: Node) {
    for (index, field) in cx.class(node).fields.iter().enumerate() {
        let depth = cx.scope.depth();
        cx.bind_all(&cx.scope_of(node, index));
        for at in cx.elements(node, index) {
            let word = cx.words[at];
            match field.element {
                Element::Child(_) => cx.resolve(Node(word)),
                Element::Binder => cx.names[word as usize].bound = true,
                // A layer may have put the name of a member there already.
                Element::Name if cx.is_member(Name(word)) => {}
                Element::Name => match cx.find(cx.spelling(Name(word))) {
                    Some(binder) => cx.words[at] = binder.0,
                    None => cx.report_unbound(Name(word)),
                },
                _ => {}
            }
        }
        cx.scope.leave(depth);
    }
}
