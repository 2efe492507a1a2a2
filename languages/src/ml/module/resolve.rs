//! Finds what each module and signature is made of, while names are resolved. No types are needed
//! for that, and nothing is copied.

use super::graph::{self, Key, Shape, Source, canonical, make_instance};
use super::structure::{self, Builder};
use super::substitution::Substitution;
use super::*;
use nanoc_core::{Identifier, Path, RESOLVE, Resolver};
use rustc_hash::FxHashMap;

/// What a node of a module stands for.
#[derive(Clone, Default, serde::Serialize)]
struct Meaning {
    #[serde(skip)]
    module: Option<Name>,
    /// The names that an `include` makes.
    #[serde(skip)]
    included: Vec<Name>,
}

impl Extension for Meaning {
    const LAYER: &'static str = "module";
}

/// The module or the signature that a [`ModuleExpr`] is.
pub fn meaning(program: &Program, node: Node) -> Name {
    let module = program.extension::<Meaning>(node).and_then(|it| it.module);
    module.unwrap_or_else(|| fault("a module was not resolved"))
}

/// The members that an [`Include`] adds.
pub fn included(program: &Program, node: Node) -> Vec<Name> {
    program.extension::<Meaning>(node).map(|it| it.included.clone()).unwrap_or_default()
}

#[derive(Clone, Copy, Default, PartialEq)]
pub(crate) enum Side {
    #[default]
    Module,
    Signature,
}

/// The fact of where the resolver is.
#[derive(Clone, Default)]
pub(super) struct Position {
    side: Side,
    /// The modules without names that the innermost structure has opened or included.
    pub unnamed: Vec<Name>,
    /// Whether the next structure is a whole file, which may repeat a name as a session may.
    is_file: bool,
}

/// Whether the item that is being resolved only specifies.
pub(crate) fn is_in_signature(program: &Program) -> bool {
    program.fact::<Position>().is_some_and(|it| it.side == Side::Signature)
}

impl Position {
    /// Runs `body` within a structure, and returns what that opened or included without a name.
    pub fn enter(cx: &mut Resolver, side: Side, body: impl FnOnce(&mut Resolver)) -> Vec<Name> {
        let outer = std::mem::replace(cx.fact_mut(), Position { side, ..Position::default() });
        body(cx);
        std::mem::replace(cx.fact_mut(), outer).unnamed
    }
}

type Building = fn(&mut Resolver, Node, Option<Name>) -> Name;

/// Resolves a module or a signature that another layer adds, and returns its name. That must be the
/// given one, if there is one.
pub(crate) static BUILD: Operator<Building> =
    Operator::<Building>::new("build-module", "module", ModuleExpr::class)
        .with_default(|_, _, _| fault("a layer has a module that it cannot resolve"));

#[cases(RESOLVE, module)]
fn resolve(cx: &mut Resolver, node: Node) {
    match node {
        File { .. } => {
            let surroundings = library::around_program(cx);
            cx.consult(surroundings);
            next!()
        }
        Define { name, body } => {
            cx.set_member(name, true);
            cx.fact_mut::<Position>().is_file = cx.span(node).is_empty();
            define(cx, name, body);
            if cx.text(name) != "_" {
                cx.bind_all(&[name]);
            }
        }
        Open { module } => {
            let module = opened(cx, module, Side::Module);
            for name in visible_contents(cx, node, module) {
                let meant = unhidden(cx, name).unwrap_or(name);
                cx.bind_as(cx.spelling(name), meant, true);
            }
        }
        Include { module } => include(cx, node, module),
        Opened { item, pattern } => {
            resolve_annotations(cx, node);
            cx.scoped(|cx| [item, pattern].into_iter().for_each(|part| cx.resolve(part)))
        }
    }
}

fn define(cx: &mut Resolver, name: Name, body: Node) {
    let is_signature = cx.namespace(name) == SIGNATURES;
    let side = if is_signature { Side::Signature } else { cx.fact_mut::<Position>().side };
    let path = cx.get::<ModulePath>(body).filter(|it| cx.namespace(it.name) == cx.namespace(name));
    if path.is_none() {
        evaluate(cx, body, Some(name), side);
        return;
    }
    let target = evaluate(cx, body, None, side);
    if is_signature || graph::is_aliasable(cx, target) {
        graph::entry(cx, name).shape = Some(Shape::Alias(target));
    } else if side == Side::Signature {
        refuse(cx, body, "the parameter of a functor cannot have another name in a signature");
    } else {
        make_instance(cx, name, target, Substitution::default()).is_strengthened = true;
    }
}

/// Resolves a module or a signature, and returns its name. That is `place` if there is one.
pub(crate) fn evaluate(cx: &mut Resolver, node: Node, place: Option<Name>, side: Side) -> Name {
    cx.origin = cx.span(node);
    let module = if let Some(ModulePath { name }) = cx.get(node) {
        let target = follow(cx, node, name);
        let is_module = cx.namespace(name) == MODULES;
        place.map_or(target, |place| like(cx, place, target, is_module))
    } else if cx.is::<Application>(node) {
        deep(|| apply(cx, node, place))
    } else if is_written_out(cx, node) {
        let place = place.unwrap_or_else(|| graph::anonymous(cx));
        deep(|| build(cx, node, place, side));
        place
    } else {
        deep(|| BUILD.case(cx, node)(cx, node, place))
    };
    set_meaning(cx, node, module);
    module
}

fn is_written_out(cx: &Program, node: Node) -> bool {
    cx.is::<Struct>(node) || cx.is::<Functor>(node) || cx.is::<Sealed>(node) || cx.is::<With>(node)
}

/// Says which module a node stands for.
pub fn set_meaning(program: &mut Program, node: Node, module: Name) {
    program.extension_mut::<Meaning>(node).module = Some(module);
}

/// Makes `place` an instance of a signature, or a module that has the same types as another.
pub(crate) fn like(cx: &mut Program, place: Name, model: Name, is_strengthened: bool) -> Name {
    make_instance(cx, place, model, Substitution::default()).is_strengthened = is_strengthened;
    place
}

fn follow(cx: &mut Resolver, node: Node, path: Name) -> Name {
    let Some(found) = cx.find(cx.spelling(path)) else {
        cx.report_unbound(path);
        return graph::anonymous(cx);
    };
    cx.overwrite(node, ModulePath { name: found });
    canonical(cx, found)
}

fn build(cx: &mut Resolver, node: Node, place: Name, side: Side) {
    if let Some(Struct { items }) = cx.get(node) {
        match library::is_being_read(cx) {
            true => library::postpone(cx, Builder::new(place), &items, side),
            false => read_items(cx, place, &items, side),
        }
    } else if let Some(Functor { parameter, signature, body }) = cx.get(node) {
        let (result, is_generative) = (graph::anonymous(cx), is_generative(cx, node));
        cx.set_member(parameter, true);
        graph::entry(cx, place).shape = Some(Shape::Functor { is_generative });
        graph::attach(cx, place, Key::Parameter, parameter);
        graph::attach(cx, place, Key::Result, result);
        evaluate(cx, signature, Some(parameter), Side::Signature);
        cx.scoped(|cx| {
            cx.bind_as(cx.spelling(parameter), parameter, true);
            evaluate(cx, body, Some(result), side);
        });
    } else if let Some(Sealed { body, signature }) = cx.get(node) {
        evaluate(cx, body, None, Side::Module);
        evaluate(cx, signature, Some(place), Side::Signature);
    } else {
        refine(cx, node, place);
    }
}

/// Whether a [`Functor`] takes `()`.
pub fn is_generative(program: &Program, functor: Node) -> bool {
    let Functor { parameter, signature, .. } = program.read(functor);
    program.is::<Struct>(signature) && program.span(signature) == program.name_span(parameter)
}

fn read_items(cx: &mut Resolver, module: Name, items: &[Node], side: Side) {
    let is_file = std::mem::take(&mut cx.fact_mut::<Position>().is_file);
    let mut builder = Builder::new(module);
    let unnamed = Position::enter(cx, side, |cx| {
        cx.scoped(|cx| items.iter().for_each(|&item| read_item(cx, &mut builder, item, is_file)))
    });
    unnamed.into_iter().for_each(|it| builder.hide(cx, it));
    builder.table.has_hidden &= !is_file;
    builder.finish(cx);
}

fn read_item(cx: &mut Resolver, builder: &mut Builder, item: Node, may_repeat: bool) {
    let mut declared = cx.declared_by(|cx| cx.resolve(item));
    let mut written = Vec::new();
    for part in flattened(cx, &[item]) {
        written.extend(structure::enrol(cx, part));
    }
    restore_order(cx, &mut declared, &written);
    for (_, name) in declared {
        let earlier = graph::made(cx, builder.module, Key::Visible(cx.spelling(name)));
        if earlier.is_some_and(|it| library::yields_to(cx, name, it)) {
            builder.hide(cx, name);
        } else if !builder.add(cx, name, Some(item)) && !may_repeat {
            let is_exception = cx.namespace(name) == CONSTRUCTORS;
            let kind =
                if is_exception { "exception".to_owned() } else { cx.namespace(name).to_string() };
            refuse(cx, item, format!("the {kind} `{}` is declared here already", cx.text(name)));
        }
    }
}

/// Of two constructors or fields of one spelling in a group of types, the earlier is seen after the
/// group, but the later is seen in the module.
fn restore_order(program: &Program, declared: &mut [(Symbol, Name)], written: &[Name]) {
    let is_of_type = |name: Name| [CONSTRUCTORS, FIELDS].contains(&program.namespace(name));
    let places: FxHashMap<Name, usize> = written.iter().copied().zip(0..).collect();
    let count = declared.iter().rev().take_while(|it| is_of_type(it.1)).count();
    let start = declared.len() - count;
    declared[start..].sort_by_key(|it| places.get(&it.1).copied());
}

/// The module that a node is, if it is a path. OCaml looks through signatures for that.
fn path_of(program: &Program, node: Node) -> Option<Name> {
    if let Some(Sealed { body, .. }) = program.get(node) {
        return deep(|| path_of(program, body));
    }
    let module = meaning(program, node);
    let is_applied = matches!(graph::owner(program, module), Some(graph::Owner::Application(_)));
    (program.is::<ModulePath>(node) || is_applied).then_some(module)
}

fn apply(cx: &mut Resolver, node: Node, place: Option<Name>) -> Name {
    let Application { functor, argument } = cx.read(node);
    let [function, given] = [functor, argument].map(|it| evaluate(cx, it, None, Side::Module));
    awaited::refuse(cx, function);
    let is_empty = cx.get::<Struct>(argument).is_some_and(|it| it.items.is_empty());
    let problem = match graph::shape(cx, function) {
        Shape::Functor { is_generative: true } if !is_empty => "this functor takes only `()`",
        Shape::Functor { .. } | Shape::Unknown => "",
        _ => "this is the argument of a module that is not a functor",
    };
    if !problem.is_empty() {
        refuse(cx, argument, problem);
    }
    let named_argument = path_of(cx, argument);
    let is_named = path_of(cx, functor) == Some(function);
    if let Some(given) = named_argument.filter(|_| is_named) {
        let result = graph::applied(cx, function, given);
        return place.map_or(result, |place| like(cx, place, result, true));
    }
    let place = place.unwrap_or_else(|| graph::anonymous(cx));
    let eliminated = Some(given).filter(|_| named_argument.is_none());
    let substitution = Substitution { eliminated, ..Substitution::default() };
    graph::make_result(cx, place, [function, named_argument.unwrap_or(given)], substitution);
    for unnamed in eliminated.into_iter().chain(Some(function).filter(|_| !is_named)) {
        graph::attach(cx, place, Key::Hidden(unnamed), unnamed);
    }
    place
}

/// `S with type t = u` is an instance of `S`. With `:=` it is an instance of that, without `t`.
fn refine(cx: &mut Resolver, node: Node, place: Name) {
    let With { signature, declaration, removes } = cx.read(node);
    let base = evaluate(cx, signature, None, Side::Signature);
    cx.resolve(declaration);
    library::postpone_constraint(cx, declaration);
    let name = cx.read::<Declaration>(declaration).name;
    let path = cx.spelling(name);
    let is_plain =
        |cx: &Program, it| graph::declarer(cx, it).is_none_or(|it| cx.is::<Declaration>(it));
    let Some(target) = reach(cx, base, path).filter(|&it| is_plain(cx, it)) else {
        if !matches!(graph::shape(cx, base), Shape::Unknown) {
            refuse(cx, declaration, format!("the signature has no type `{}`", cx.text(name)));
        }
        return;
    };
    if let Some(alias) = Some(target).filter(|_| removes).and_then(|it| alias_over(cx, base, it)) {
        let message =
            format!("this changes a module that `{}` is another name for", cx.text(alias));
        refuse(cx, declaration, message);
    }
    let refined = if removes { graph::anonymous(cx) } else { place };
    make_instance(
        cx,
        refined,
        base,
        Substitution { refined: Some((target, name)), ..Default::default() },
    );
    cx.extension_mut::<Meaning>(declaration).module = Some(refined);
    if removes {
        let removed = reach(cx, refined, path);
        make_instance(cx, place, refined, Substitution { removed, ..Default::default() });
    }
}

/// A member of a signature that is another name for a module with some member in it.
pub(crate) fn alias_over(program: &mut Program, signature: Name, member: Name) -> Option<Name> {
    let around: Vec<Name> = graph::ancestry(program, member).map(|it| it.1).collect();
    let mut members = structure::components(program, signature);
    members.retain(|&it| program.namespace(it) == MODULES && !around.contains(&it));
    members.into_iter().find(|&it| around.contains(&canonical(program, it)))
}

/// What a path leads to from within a signature.
pub(crate) fn reach(program: &mut Program, signature: Name, path: Symbol) -> Option<Name> {
    let (whole, last) = match Identifier::of(path).path {
        Path::Member { module, member, .. } => {
            (deep(|| reach(program, signature, module))?, member)
        }
        _ => (signature, path),
    };
    graph::component(program, whole, Key::Visible(last))
}

/// The module or the signature after `open` or `include`.
pub(super) fn opened(cx: &mut Resolver, node: Node, side: Side) -> Name {
    let unnamed = (!cx.is::<ModulePath>(node)).then(|| graph::anonymous(cx));
    cx.fact_mut::<Position>().unnamed.extend(unnamed);
    let module = evaluate(cx, node, unnamed, side);
    match graph::shape(cx, module) {
        Shape::Functor { .. } => {
            refuse(cx, node, "this is a functor, so it has no members until it is applied")
        }
        Shape::Abstract(_) => refuse(cx, node, "this has an abstract signature, and so no members"),
        _ => {}
    }
    module
}

/// What an extension's library keeps to itself starts with `_`, and hides nothing of the program's.
fn visible_contents(cx: &mut Program, item: Node, module: Name) -> Vec<Name> {
    let is_own = cx.sources().is_own(cx.span(item));
    let mut names = structure::contents(cx, module);
    names.retain(|&name| !(is_own && library::is_private(cx, name)));
    names
}

/// What is in scope with the spelling of a member, if that member is too new to hide it.
fn unhidden(cx: &Resolver, member: Name) -> Option<Name> {
    cx.lookup(member).filter(|&earlier| library::yields_to(cx, member, earlier))
}

/// Each member gets a new name. Those of a module that has a path keep its types.
fn include(cx: &mut Resolver, item: Node, node: Node) {
    let side = cx.fact_mut::<Position>().side;
    let module = opened(cx, node, side);
    let is_named = cx.is::<ModulePath>(node);
    graph::entry(cx, module).is_included |= !is_named;
    let is_strengthened = side == Side::Module && is_named;
    let substitution = Substitution::default().register(cx);
    let within = Source { model: module, substitution, is_strengthened, is_root: false };
    let mut included = Vec::new();
    for model in visible_contents(cx, item, module) {
        let of_type = graph::ancestry(cx, model).next().filter(|it| cx.namespace(it.1) == TYPES);
        let name = match of_type {
            Some(_) => super::substitution::rename(cx, substitution, model),
            None => {
                let name = graph::derived(cx, model, within);
                substitution.get_mut(cx).names.insert(model, name);
                included.push(name);
                name
            }
        };
        let earlier = unhidden(cx, name);
        cx.bind_as(cx.spelling(name), name, false);
        earlier.into_iter().for_each(|it| cx.bind_as(cx.spelling(name), it, true));
    }
    cx.extension_mut::<Meaning>(item).included = included;
}

pub(crate) fn refuse(cx: &mut Resolver, node: Node, message: impl Into<String>) {
    let error = cx.error(node, message);
    cx.report(error);
}
