//! What can be named at some point of a program.
//!
//! A spelling may start with a namespace and a space, as in `type t`, so that it never meets a
//! variable. It may then have a path of modules, as in `type Seq.t`. A module is spelt `module Seq`.

use crate::{Name, Program, Symbol};
use rustc_hash::FxHashMap;

/// The variables that can be named at some point.
#[derive(Clone, Debug, Default)]
pub struct Scope {
    /// Each with its position in `bindings`.
    visible: FxHashMap<Symbol, (Name, usize)>,
    /// Innermost last.
    bindings: Vec<Binding>,
    pub(super) members: FxHashMap<Name, Members>,
}

/// What a module holds, by spelling.
pub type Members = std::sync::Arc<FxHashMap<Symbol, Name>>;

#[derive(Clone, Debug)]
struct Binding {
    spelling: Symbol,
    name: Name,
    hidden: Option<(Name, usize)>,
    is_opened: bool,
}

/// The namespace of a spelling, and the rest.
pub(super) fn split(spelling: &str) -> (&str, &str) {
    spelling.split_once(' ').unwrap_or(("variable", spelling))
}

/// The first module of a path, and the spelling within that module.
fn first_module(spelling: &str) -> Option<(&str, Symbol)> {
    let text = split(spelling).1;
    let (module, rest) = text.split_once('.').filter(|_| text.starts_with(char::is_uppercase))?;
    Some((module, format!("{}{rest}", &spelling[..spelling.len() - text.len()]).as_str().into()))
}

impl Scope {
    /// Makes a variable visible under its spelling.
    pub fn bind(&mut self, program: &Program, name: Name) {
        self.push(program.spelling(name), name, false);
    }

    /// What has been bound since this was `earlier`, in order, but for what was only opened.
    pub fn since(&self, earlier: &Scope) -> impl Iterator<Item = (Symbol, Name)> {
        let new = self.bindings.iter().skip(earlier.bindings.len());
        new.filter(|it| !it.is_opened).map(|it| (it.spelling, it.name))
    }

    pub(super) fn push(&mut self, spelling: Symbol, name: Name, is_opened: bool) {
        let hidden = self.visible.insert(spelling, (name, self.bindings.len()));
        self.bindings.push(Binding { spelling, name, hidden, is_opened });
    }

    /// The same names. The members of modules never change, so they are left out.
    pub(super) fn snapshot(&self) -> Scope {
        Scope {
            visible: self.visible.iter().map(|(&spelling, it)| (spelling, (it.0, 0))).collect(),
            ..Scope::default()
        }
    }

    pub(super) fn depth(&self) -> usize {
        self.bindings.len()
    }

    pub(super) fn is_bound_since(&self, spelling: Symbol, depth: usize) -> bool {
        self.visible.get(&spelling).is_some_and(|&(name, at)| {
            at >= depth && self.bindings.get(at).is_some_and(|it| it.name == name)
        })
    }

    pub(super) fn leave(&mut self, depth: usize) {
        for Binding { spelling, hidden, .. } in self.bindings.drain(depth..).rev() {
            match hidden {
                Some(binding) => self.visible.insert(spelling, binding),
                None => self.visible.remove(&spelling),
            };
        }
    }

    pub(super) fn enclose(&mut self, depth: usize) -> Members {
        let own = self.bindings[depth..].iter().filter(|it| !it.is_opened);
        let members = Members::new(own.map(|it| (it.spelling, it.name)).collect());
        self.leave(depth);
        members
    }

    fn member(&self, module: Option<Name>, spelling: Symbol) -> Option<Name> {
        match module {
            None => self.visible.get(&spelling).map(|&(name, _)| name),
            Some(module) => self.members.get(&module)?.get(&spelling).copied(),
        }
    }

    /// Follows a path as far as it goes: the last module, the text of the path, and what is sought there.
    fn follow(&self, mut spelling: Symbol) -> (Option<Name>, String, Symbol) {
        let (mut module, mut path) = (None, String::new());
        while let Some((first, rest)) = first_module(spelling.as_str()) {
            let next = format!("module {first}").as_str().into();
            let Some(found) = self.member(module, next) else { return (module, path, next) };
            (module, path, spelling) = (Some(found), format!("{path}{first}."), rest);
        }
        (module, path, spelling)
    }

    pub(super) fn find(&self, spelling: Symbol) -> Option<Name> {
        self.member(None, spelling).or_else(|| {
            let (module, _, last) = self.follow(spelling);
            self.member(module, last)
        })
    }

    /// The part of a spelling that is not found, and what could stand in its place.
    pub(super) fn explain(&self, spelling: Symbol) -> (String, Vec<String>) {
        let (module, path, last) = self.follow(spelling);
        let (namespace, text) = split(last.as_str());
        let known: Vec<&Symbol> = match module.and_then(|module| self.members.get(&module)) {
            Some(members) => members.keys().collect(),
            None => self.visible.keys().collect(),
        };
        let alike = known.into_iter().map(|it| split(it.as_str())).filter(|it| it.0 == namespace);
        (format!("{namespace} {path}{text}"), alike.map(|it| format!("{path}{}", it.1)).collect())
    }
}
