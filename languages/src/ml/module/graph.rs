//! Modules and their members, as names that lead to each other.
//!
//! A module or a signature that is written out owns the names that its items bind. Any other is an
//! *instance* of a model under a substitution: `M : S` of `S`, and `F (X)` of the body of `F`. The
//! members of an instance are new names, each made when it is first asked for. So a signature that is
//! used twice is shared, and paths are equal exactly when they are the same name.

use super::substitution::{Substitution, SubstitutionId, rename};
use super::{MODULES, awaited, library, structure::Table};
use crate::ml::SIGNATURES;
use crate::prelude::*;
use rustc_hash::FxHashMap;
use std::sync::Arc;

/// The fact of all modules.
#[derive(Clone, Default)]
pub(super) struct Graph {
    entries: FxHashMap<Name, Entry>,
    components: FxHashMap<(Name, Key), Name>,
    applications: FxHashMap<[Name; 2], Name>,
    pub substitutions: Vec<Substitution>,
}

/// What is known of one name.
#[derive(Clone, Default)]
pub(crate) struct Entry {
    pub owner: Option<Owner>,
    pub source: Option<Source>,
    pub shape: Option<Shape>,
    /// The node that declares it, if it is written.
    pub declarer: Option<Node>,
    /// The level at which the checker met it.
    pub scope: Option<u32>,
    /// The members that have been named, if it is a module whose signature is not known yet.
    pub awaited: Option<Vec<Name>>,
    /// The type of a recursive module that this one implements.
    pub anchor: Option<Name>,
    /// Whether it is a recursive module that can be used before it is evaluated.
    pub is_forwarded: bool,
    /// Whether it has no name, but an `include` gives one to each of its members.
    pub is_included: bool,
}

/// How a member is reached from what it belongs to.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Key {
    /// By its spelling.
    Visible(Symbol),
    /// By no path of a program: a later member has its spelling, or it has no name.
    Hidden(Name),
    /// It is the parameter of a functor.
    Parameter,
    /// It is the body of a functor.
    Result,
}

/// The last step of a path.
#[derive(Clone, Copy)]
pub enum Owner {
    /// A module, the type of a constructor or a field, or the constructor of an inline record.
    Member(Name, Key),
    /// A functor and its argument.
    Application([Name; 2]),
}

/// What an instance is made from.
#[derive(Clone, Copy)]
pub(crate) struct Source {
    pub model: Name,
    pub substitution: SubstitutionId,
    /// Whether its abstract types equal those of the model, rather than being new ones.
    pub is_strengthened: bool,
    /// Whether it was made as a whole, rather than as a member of another instance.
    pub is_root: bool,
}

/// What a module or a signature is.
#[derive(Clone)]
pub enum Shape {
    /// It has members.
    Structure(Arc<Table>),
    /// It has a [`Key::Parameter`] and a [`Key::Result`].
    Functor {
        /// Whether it takes `()`, and makes new types each time.
        is_generative: bool,
    },
    /// It is another name for this one.
    Alias(Name),
    /// It has this abstract signature.
    Abstract(Name),
    /// A mistake in it has been reported.
    Unknown,
}

pub(crate) fn entry(program: &mut Program, name: Name) -> &mut Entry {
    program.fact_mut::<Graph>().entries.entry(name).or_default()
}

pub(crate) fn known(program: &Program, name: Name) -> Option<&Entry> {
    program.fact::<Graph>()?.entries.get(&name)
}

/// What a name belongs to.
pub fn owner(program: &Program, name: Name) -> Option<Owner> {
    known(program, name)?.owner
}

/// Whether a module of a [`Knot`](super::Knot) can be used before it is evaluated.
pub fn is_forwarded(program: &Program, module: Name) -> bool {
    known(program, module).is_some_and(|it| it.is_forwarded)
}

/// The node that declares a member, or else the member that it is made from.
pub(crate) fn declarer(program: &Program, member: Name) -> Option<Node> {
    known(program, program.original(member))?.declarer
}

pub(crate) fn source(program: &Program, name: Name) -> Option<Source> {
    known(program, name)?.source
}

/// The members on the way from a name outwards, each with what it belongs to.
pub(crate) fn ancestry(program: &Program, name: Name) -> impl Iterator<Item = (Name, Name, Key)> {
    let step = move |name| match owner(program, name)? {
        Owner::Member(outer, key) => Some((name, outer, key)),
        Owner::Application(_) => None,
    };
    std::iter::successors(step(name), move |&(_, outer, _)| step(outer))
}

/// A module without a name.
pub(crate) fn anonymous(program: &mut Program) -> Name {
    let name = program.fresh(MODULES.spell("_"));
    program.set_member(name, true);
    name
}

/// Lets a key lead to a name, and returns what it led to before.
pub(super) fn link(program: &mut Program, whole: Name, key: Key, name: Name) -> Option<Name> {
    program.fact_mut::<Graph>().components.insert((whole, key), name)
}

/// Makes a name a member of another.
pub(crate) fn attach(program: &mut Program, whole: Name, key: Key, name: Name) {
    link(program, whole, key, name);
    entry(program, name).owner = Some(Owner::Member(whole, key));
}

/// Makes `name` an instance of `model`, which the substitution then takes to `name`.
pub(crate) fn make_instance(
    program: &mut Program,
    name: Name,
    model: Name,
    mut substitution: Substitution,
) -> &mut Source {
    let model = canonical(program, model);
    substitution.names.insert(model, name);
    let substitution = substitution.register(program);
    let source = Source { model, substitution, is_strengthened: false, is_root: true };
    entry(program, name).source.insert(source)
}

/// A new instance of a model.
pub(crate) fn instance(program: &mut Program, model: Name, substitution: Substitution) -> Name {
    let name = anonymous(program);
    make_instance(program, name, model, substitution);
    name
}

/// A name for `model` as it is seen within an instance.
pub(super) fn derived(program: &mut Program, model: Name, within: Source) -> Name {
    let name = program.instance_of(model);
    entry(program, name).source = Some(Source { model, is_root: false, ..within });
    name
}

/// The module or signature that a name is, once aliases are followed.
pub fn canonical(program: &mut Program, mut name: Name) -> Name {
    while let Shape::Alias(target) = shape(program, name) {
        name = target;
    }
    name
}

/// Whether a module can have another name. A parameter cannot, nor can the result of an application.
pub(super) fn is_aliasable(program: &Program, module: Name) -> bool {
    let root = ancestry(program, module).last().map_or(module, |it| it.1);
    owner(program, root).is_none() && ancestry(program, module).all(|it| it.2 != Key::Parameter)
}

/// What a module or a signature is.
pub fn shape(program: &mut Program, name: Name) -> Shape {
    if let Some(shape) = known(program, name).and_then(|it| it.shape.clone()) {
        return shape;
    }
    let Some(source) = source(program, name) else {
        let has_loaded = library::load(program, name);
        return if has_loaded { shape(program, name) } else { Shape::Unknown };
    };
    let shape = deep(|| derive_shape(program, name, source));
    entry(program, name).shape.insert(shape).clone()
}

fn derive_shape(program: &mut Program, name: Name, source: Source) -> Shape {
    let Source { model, substitution, is_strengthened, is_root } = source;
    let is_signature = program.namespace(name) == SIGNATURES;
    let removes_aliases = substitution.get(program).removes_aliases && !is_signature && !is_root;
    if is_strengthened && !is_root && !removes_aliases {
        let target = canonical(program, model);
        if is_signature || is_aliasable(program, target) {
            return Shape::Alias(target);
        }
    }
    awaited::refuse(program, model);
    match shape(program, model) {
        Shape::Alias(target) if removes_aliases => {
            let target = rename(program, substitution, target);
            let own = Substitution { is_of_module: true, removes_aliases, ..Default::default() };
            make_instance(program, name, target, own).is_strengthened = true;
            shape(program, name)
        }
        Shape::Alias(target) => Shape::Alias(rename(program, substitution, target)),
        Shape::Abstract(own) if own == model => Shape::Abstract(if is_root { model } else { name }),
        Shape::Abstract(signature) => {
            // The signature may be a known one here.
            let signature = rename(program, substitution, signature);
            make_instance(program, name, signature, Substitution::default());
            shape(program, name)
        }
        other => other,
    }
}

/// A member that has been made already.
pub(super) fn made(program: &Program, whole: Name, key: Key) -> Option<Name> {
    program.fact::<Graph>()?.components.get(&(whole, key)).copied()
}

/// A member of a module, a signature, a type or a constructor.
pub fn component(program: &mut Program, whole: Name, key: Key) -> Option<Name> {
    if let Some(name) = made(program, whole, key) {
        return Some(name);
    }
    let is_module = [MODULES, SIGNATURES].contains(&program.namespace(whole));
    let whole = if is_module { canonical(program, whole) } else { whole };
    made(program, whole, key).or_else(|| derive_component(program, whole, key))
}

fn derive_component(program: &mut Program, whole: Name, key: Key) -> Option<Name> {
    let Some(within) = source(program, whole) else {
        return awaited::member(program, whole, key);
    };
    let model = deep(|| component(program, within.model, key))?;
    if within.substitution.get(program).removed == Some(model) {
        return None;
    }
    let is_of_functor = matches!(key, Key::Parameter | Key::Result);
    let is_strengthened = within.is_strengthened && !is_of_functor;
    let name = derived(program, model, Source { is_strengthened, ..within });
    attach(program, whole, key, name);
    replace(program, name, model, within);
    // The types that another name for a functor makes are those that the functor makes.
    if key == Key::Result
        && within.is_strengthened
        && let Shape::Functor { is_generative: false } = shape(program, whole)
    {
        let parameter = component(program, whole, Key::Parameter)?;
        let result = applied(program, within.model, parameter);
        make_instance(program, name, result, Substitution::default()).is_strengthened = true;
    }
    Some(name)
}

/// Makes a member what `with module` or `with module type` says, if that is about its model.
fn replace(program: &mut Program, name: Name, model: Name, within: Source) {
    let replaced = within.substitution.get(program).replaced;
    let Some((_, replacement)) = replaced.filter(|it| it.0 == model) else { return };
    if program.namespace(name) == SIGNATURES {
        entry(program, name).shape = Some(Shape::Alias(replacement));
    } else {
        let substitution = Substitution { is_of_module: true, ..Substitution::default() };
        make_instance(program, name, replacement, substitution).is_strengthened = true;
    }
}

/// `F (X)`, which is one module however often it is written.
pub(super) fn applied(program: &mut Program, functor: Name, argument: Name) -> Name {
    let both = [functor, argument].map(|it| canonical(program, it));
    if let Some(&known) = program.fact_mut::<Graph>().applications.get(&both) {
        return known;
    }
    let name = anonymous(program);
    program.fact_mut::<Graph>().applications.insert(both, name);
    entry(program, name).owner = Some(Owner::Application(both));
    make_result(program, name, both, Substitution::default());
    name
}

/// Makes `name` the body of a functor, with an argument in the place of its parameter.
pub(super) fn make_result(
    program: &mut Program,
    name: Name,
    [functor, argument]: [Name; 2],
    mut substitution: Substitution,
) {
    let parameter = component(program, functor, Key::Parameter);
    if let Some((parameter, result)) = parameter.zip(component(program, functor, Key::Result)) {
        substitution.names.insert(parameter, argument);
        make_instance(program, name, result, substitution);
    }
}

/// The named signature that a module was given, if nothing has been added to that.
pub(super) fn signature_of(program: &mut Program, module: Name) -> Option<Name> {
    shape(program, module);
    let Source { model, substitution, is_root, .. } = source(program, module)?;
    if !substitution.get(program).is_plain() {
        return None;
    } else if is_root && program.namespace(model) == SIGNATURES {
        return Some(model);
    }
    let signature = deep(|| signature_of(program, model))?;
    let signature = rename(program, substitution, signature);
    Some(canonical(program, signature))
}

/// The level from which on a path can be written.
pub(crate) fn scope(program: &Program, name: Name) -> u32 {
    let Some(entry) = known(program, name) else { return 0 };
    entry.scope.unwrap_or_else(|| match entry.owner {
        Some(Owner::Member(whole, _)) => deep(|| scope(program, whole)),
        Some(Owner::Application(both)) => {
            both.into_iter().map(|it| deep(|| scope(program, it))).max().unwrap_or(0)
        }
        None => 0,
    })
}
