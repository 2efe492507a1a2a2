//! Substitutions of paths for paths. One is never applied to a whole signature, only to each name
//! that is looked at.

use super::graph::{self, Graph, Key, Owner, Source};
use crate::prelude::*;
use rustc_hash::FxHashMap;

#[derive(Clone, Default)]
pub(crate) struct Substitution {
    /// What some modules and types become. Their members follow them.
    pub names: FxHashMap<Name, Name>,
    /// It holds for all other names.
    pub parent: Option<SubstitutionId>,
    /// A type of the model, and the declaration that `with` gives it.
    pub refined: Option<(Name, Name)>,
    /// A module or a signature of the model, and the one that `with` puts in its place.
    pub replaced: Option<(Name, Name)>,
    /// Whether the model is a module, which may say more than the signature that it was given.
    pub is_of_module: bool,
    /// Whether a member that is another name for a module is only like that module here.
    pub removes_aliases: bool,
    /// A member of the model that `:=` takes out.
    pub removed: Option<Name>,
    /// An argument without a name, which the result of the functor may not mention.
    pub eliminated: Option<Name>,
}

#[derive(Clone, Copy)]
pub(crate) struct SubstitutionId(usize);

impl Substitution {
    pub fn within(parent: Option<SubstitutionId>) -> Substitution {
        Substitution { parent, ..Substitution::default() }
    }

    pub fn register(self, program: &mut Program) -> SubstitutionId {
        let all = &mut program.fact_mut::<Graph>().substitutions;
        all.push(self);
        SubstitutionId(all.len() - 1)
    }

    /// Whether it changes nothing but names.
    pub fn is_plain(&self) -> bool {
        !self.is_of_module
            && self.replaced.is_none()
            && self.refined.is_none()
            && self.removed.is_none()
            && self.eliminated.is_none()
    }
}

impl SubstitutionId {
    pub fn get(self, program: &Program) -> &Substitution {
        let graph = program.fact::<Graph>().unwrap_or_else(|| fault("there are no modules"));
        &graph.substitutions[self.0]
    }

    pub fn get_mut(self, program: &mut Program) -> &mut Substitution {
        &mut program.fact_mut::<Graph>().substitutions[self.0]
    }
}

/// What a path becomes.
pub(crate) fn rename(program: &mut Program, substitution: SubstitutionId, name: Name) -> Name {
    let mut all = std::iter::successors(Some(substitution), |it| it.get(program).parent);
    if let Some(&image) = all.find_map(|it| it.get(program).names.get(&name)) {
        return image;
    }
    match graph::owner(program, name) {
        None => name,
        Some(Owner::Member(whole, key)) => match deep(|| rename(program, substitution, whole)) {
            same if same == whole => name,
            other => graph::component(program, other, key)
                .unwrap_or_else(|| private_copy(program, substitution, name)),
        },
        Some(Owner::Application(both)) => {
            match both.map(|it| deep(|| rename(program, substitution, it))) {
                same if same == both => name,
                [functor, argument] => graph::applied(program, functor, argument),
            }
        }
    }
}

/// A hidden name with the declaration of `model` under a substitution.
pub(super) fn private_copy(
    program: &mut Program,
    substitution: SubstitutionId,
    model: Name,
) -> Name {
    if let Some(&copy) = substitution.get(program).names.get(&model) {
        return copy;
    }
    let within = Source { model, substitution, is_strengthened: false, is_root: false };
    let copy = graph::derived(program, model, within);
    substitution.get_mut(program).names.insert(model, copy);
    if let Some(Owner::Member(whole, _)) = graph::owner(program, model) {
        let whole = rename(program, substitution, whole);
        graph::attach(program, whole, Key::Hidden(copy), copy);
    }
    copy
}

/// The name that a member of a module is made from, if it is seen through a signature or a functor.
/// [`Tree::original`](nanoc_core::Tree::original) goes all the way to a declaration.
pub fn model(program: &Program, member: Name) -> Option<Name> {
    graph::source(program, member).map(|it| it.model)
}

/// The first name of what a member of a module is. An `include` or a path gives it others, but a
/// signature or a functor makes it a new thing.
pub fn identity(program: &Program, mut member: Name) -> Name {
    while let Some(source) = graph::source(program, member).filter(|it| it.is_strengthened) {
        member = source.model;
    }
    member
}

/// A copy of a node from the module that holds the [`model`] of a member, as it is in that member's.
pub fn instantiate(program: &mut Program, member: Name, node: Node) -> Node {
    let copy = program.copy(node);
    let Some(Source { substitution, .. }) = graph::source(program, member) else { return copy };
    for part in program.descendants(copy).collect::<Vec<_>>() {
        let names = program.binders(part).into_iter().chain(program.uses(part));
        let images: FxHashMap<Name, Name> =
            names.map(|name| (name, rename(program, substitution, name))).collect();
        program.set_names(part, |name| images[&name]);
    }
    copy
}
