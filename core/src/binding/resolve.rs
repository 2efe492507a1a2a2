//! Name resolution: each use of a variable gets the name of its binder.

use super::WILDCARD;
use crate::language::Element;
use crate::{Construct, Diagnostic, Name, Node, Operator, Phrase, Program, Severity, Symbol};
use crate::{deep, did_you_mean, holds_program};
use rustc_hash::FxHashMap;

/// Resolves the names in a node. The default follows the binding structure of its class; a layer
/// adds a case only to give meaning to a name that is not in scope.
pub static RESOLVE: Operator<fn(&mut Resolver, Node)> =
    Operator::<fn(&mut Resolver, Node)>::new("resolve", "base", Phrase::class)
        .with_default(by_structure);

/// The variables that can be named at some point.
#[derive(Clone, Debug, Default)]
pub struct Scope {
    /// Each with its position in `hidden`.
    visible: FxHashMap<Symbol, (Name, usize)>,
    /// For each binding made, innermost last, the one that it hides.
    hidden: Vec<(Symbol, Option<(Name, usize)>)>,
}

impl Scope {
    /// Makes a variable visible under its spelling.
    pub fn bind(&mut self, program: &Program, name: Name) {
        let symbol = program.spelling(name);
        let hidden = self.visible.insert(symbol, (name, self.hidden.len()));
        self.hidden.push((symbol, hidden));
    }

    fn leave(&mut self, depth: usize) {
        for (symbol, hidden) in self.hidden.drain(depth..).rev() {
            match hidden {
                Some(binding) => self.visible.insert(symbol, binding),
                None => self.visible.remove(&symbol),
            };
        }
    }
}

/// The context of [`RESOLVE`].
pub struct Resolver<'a> {
    program: &'a mut Program,
    scope: &'a mut Scope,
    wildcard: Symbol,
}

holds_program!(mut Resolver<'_>);

/// Resolves the names in `node`, and reports those that are neither bound there nor in `scope`.
pub fn resolve(program: &mut Program, node: Node, scope: &mut Scope) {
    Resolver { program, scope, wildcard: WILDCARD.into() }.resolve(node);
}

impl Resolver<'_> {
    /// Resolves the names in a node.
    pub fn resolve(&mut self, node: Node) {
        match self.view(self.language()).get::<Phrase>(node) {
            Ok(_) => deep(|| RESOLVE.case(self, node)(self, node)),
            Err(withdrawn) => self.report(withdrawn),
        }
    }

    /// The variable in scope that is spelt like `name`.
    pub fn lookup(&self, name: Name) -> Option<Name> {
        self.scope.visible.get(&self.spelling(name)).map(|&(name, _)| name)
    }

    fn enter(&mut self, node: Node, field: usize) {
        let depth = self.scope.hidden.len();
        for name in self.scope_of(node, field) {
            let crate::tree::NameInfo { symbol, span, .. } = self.names[name.index()];
            if self.scope.visible.get(&symbol).is_some_and(|&(_, at)| at >= depth) {
                let message = format!("`{symbol}` is bound twice here");
                self.report(Diagnostic::error(message).at(span));
            } else if symbol != self.wildcard {
                self.scope.bind(self.program, name);
            }
        }
    }

    fn report_unbound(&mut self, name: Name) {
        if self.has_room_for(Severity::Error) {
            let crate::tree::NameInfo { symbol, span, .. } = self.names[name.index()];
            let visible = self.scope.visible.keys().map(|symbol| symbol.as_str());
            let error = Diagnostic::error(format!("unbound variable `{symbol}`"))
                .at(span)
                .maybe_help(did_you_mean(symbol.as_str(), visible));
            let error = match self.language().syntax() {
                Ok(syntax) => crate::syntax::with_providers(error, syntax, &[symbol.as_str()]),
                Err(_) => error,
            };
            self.report(error);
        }
    }
}

fn by_structure(cx: &mut Resolver, node: Node) {
    for (index, field) in cx.class(node).fields.iter().enumerate() {
        let depth = cx.scope.hidden.len();
        cx.enter(node, index);
        for at in cx.elements(node, index) {
            let word = cx.words[at];
            match field.element {
                Element::Child(_) => cx.resolve(Node(word)),
                Element::Binder => cx.names[word as usize].bound = true,
                Element::Name => match cx.lookup(Name(word)) {
                    Some(binder) => cx.words[at] = binder.0,
                    None => cx.report_unbound(Name(word)),
                },
                _ => {}
            }
        }
        cx.scope.leave(depth);
    }
}
