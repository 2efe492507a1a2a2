//! What can be named at some point of a program.

use crate::{Diagnostic, List, Name, Program, Symbol};
use rustc_hash::FxHashMap;
use std::fmt::Debug;
use std::sync::Arc;

/// The variables that can be named at some point.
#[derive(Clone, Debug, Default)]
pub struct Scope {
    /// The position in `bindings` of each spelling.
    visible: FxHashMap<Symbol, usize>,
    /// Innermost last.
    bindings: Vec<Binding>,
    pub(super) members: FxHashMap<Name, Members>,
    pub(super) directory: Option<Arc<dyn Directory>>,
}

// A directory is only ever read.
impl std::panic::UnwindSafe for Scope {}
impl std::panic::RefUnwindSafe for Scope {}

/// What a module holds, by spelling.
pub type Members = Arc<FxHashMap<Symbol, Name>>;

/// The names that a layer keeps for itself: those within modules, and those around a [`Scope`].
/// A module of `None` means the latter.
#[doc(hidden)]
pub trait Directory: Debug + Send + Sync {
    /// Those with a spelling, the latest first. They may be made only now.
    fn find(&self, program: &mut Program, module: Option<Name>, spelling: Symbol) -> List<Name>;
    /// The latest with a spelling, if it has been made.
    fn peek(&self, program: &Program, module: Option<Name>, spelling: Symbol) -> Option<Name>;
    /// All their spellings.
    fn spellings(&self, program: &mut Program, module: Option<Name>) -> Vec<Symbol>;
    /// Why a module has no members, if that is so.
    fn obstacle(&self, program: &mut Program, module: Name) -> Option<&'static str>;
    /// The error for a spelling that is known but is not provided, in a module or else among the
    /// names in scope.
    fn refusal(
        &self,
        _program: &mut Program,
        _module: Option<Name>,
        _in_scope: &[Name],
        _spelling: Symbol,
    ) -> Option<Diagnostic> {
        None
    }
}

#[derive(Clone, Debug)]
struct Binding {
    spelling: Symbol,
    name: Name,
    hidden: Option<usize>,
    is_opened: bool,
    /// Made when it is first asked for.
    namesakes: Option<Namesakes>,
}

/// The names of one spelling that are in scope at some point, from the innermost on.
#[derive(Clone, Debug, Default)]
pub struct Namesakes(Option<Arc<(Name, Namesakes)>>);

impl Namesakes {
    fn within(self, name: Name) -> Namesakes {
        Namesakes(Some(Arc::new((name, self))))
    }

    pub(super) fn of(names: List<Name>) -> Namesakes {
        names.into_iter().rfold(Namesakes::default(), Namesakes::within)
    }

    /// The names.
    pub fn iter(&self) -> impl Iterator<Item = Name> + Clone {
        std::iter::successors(self.0.as_deref(), |link| link.1.0.as_deref()).map(|link| link.0)
    }
}

impl Scope {
    /// A scope in which only a directory has names.
    #[doc(hidden)]
    pub fn within(directory: Arc<dyn Directory>) -> Scope {
        Scope { directory: Some(directory), ..Scope::default() }
    }

    /// Makes a variable visible under its spelling.
    pub fn bind(&mut self, program: &Program, name: Name) {
        self.push(program.spelling(name), name, false);
    }

    /// What has been bound since this was `earlier`, in order, but for what was only opened.
    pub fn since(&self, earlier: &Scope) -> impl Iterator<Item = (Symbol, Name)> {
        self.declared_from(earlier.depth())
    }

    pub(super) fn declared_from(&self, depth: usize) -> impl Iterator<Item = (Symbol, Name)> {
        let new = self.bindings.iter().skip(depth);
        new.filter(|it| !it.is_opened).map(|it| (it.spelling, it.name))
    }

    pub(super) fn all(&self) -> impl Iterator<Item = (Symbol, Name)> {
        self.bindings.iter().map(|it| (it.spelling, it.name))
    }

    pub(super) fn push(&mut self, spelling: Symbol, name: Name, is_opened: bool) {
        let hidden = self.visible.insert(spelling, self.bindings.len());
        self.bindings.push(Binding { spelling, name, hidden, is_opened, namesakes: None });
    }

    /// The same names. The members of modules never change, so they are left out.
    pub(super) fn snapshot(&self) -> Scope {
        Scope {
            visible: self.visible.clone(),
            bindings: self.bindings.clone(),
            members: FxHashMap::default(),
            directory: self.directory.clone(),
        }
    }

    pub(super) fn depth(&self) -> usize {
        self.bindings.len()
    }

    pub(super) fn is_bound_since(&self, spelling: Symbol, depth: usize) -> bool {
        self.visible.get(&spelling).is_some_and(|&at| at >= depth)
    }

    pub(super) fn leave(&mut self, depth: usize) {
        for Binding { spelling, hidden, .. } in self.bindings.drain(depth..).rev() {
            match hidden {
                Some(position) => self.visible.insert(spelling, position),
                None => self.visible.remove(&spelling),
            };
        }
    }

    /// What is bound here, or what `members` has for a module.
    pub(super) fn get(&self, module: Option<Name>, spelling: Symbol) -> Option<Name> {
        match module {
            None => self.visible.get(&spelling).map(|&at| self.bindings[at].name),
            Some(module) => self.members.get(&module)?.get(&spelling).copied(),
        }
    }

    pub(super) fn spellings(&self, module: Option<Name>) -> Vec<Symbol> {
        match module {
            None => self.visible.keys().copied().collect(),
            Some(module) => {
                self.members.get(&module).iter().flat_map(|it| it.keys()).copied().collect()
            }
        }
    }

    /// What is bound here under a spelling, and then what `outer` finds around this scope.
    pub(super) fn namesakes(
        &mut self,
        spelling: Symbol,
        outer: impl FnOnce() -> Namesakes,
    ) -> Namesakes {
        let (mut next, mut unlinked) = (self.visible.get(&spelling).copied(), Vec::new());
        while let Some(at) = next.filter(|&at| self.bindings[at].namesakes.is_none()) {
            unlinked.push(at);
            next = self.bindings[at].hidden;
        }
        let mut all = next.and_then(|at| self.bindings[at].namesakes.clone()).unwrap_or_else(outer);
        for at in unlinked.into_iter().rev() {
            all = all.within(self.bindings[at].name);
            self.bindings[at].namesakes = Some(all.clone());
        }
        all
    }
}
