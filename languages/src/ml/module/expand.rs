//! Evaluates modules while names are resolved. The value of a module is a name that has members,
//! or a template if it is a functor or a signature.

use super::*;
use nanoc_core::{Members, RESOLVE, Resolver, Scope};
use rustc_hash::FxHashMap;
use std::sync::Arc;

/// Functors can multiply a program's size, so their copies have at most this many nodes in all.
const MOST_NODES: usize = 20_000_000;

/// Syntax that is not yet resolved, with the scope that it is written in.
#[derive(Clone)]
struct Template {
    node: Node,
    scope: Arc<Scope>,
    /// For a functor of a signature, the one that implements it, and the seal between them.
    implementation: Option<(Name, i64)>,
}

#[derive(Clone, Default)]
struct Modules {
    templates: FxHashMap<Name, Template>,
    seals: i64,
    copied: usize,
    /// Whether functors are only being expanded, having been tried where they were written.
    is_copying: bool,
}

type Items = List<Node>;

#[cases(RESOLVE, module)]
fn resolve(cx: &mut Resolver, node: Node) {
    match node {
        File { library, items } => {
            exception_names::record(cx, &library, &items);
            library.into_iter().chain(items).for_each(|item| cx.resolve(item))
        }
        Group { items } => items.into_iter().for_each(|item| cx.resolve(item)),
        Trial { .. } | Revealed { .. } => {}
        Opened { item, pattern } => {
            cx.scoped(|cx| [item, pattern].into_iter().for_each(|part| cx.resolve(part)));
            let name = cx.fresh("_");
            cx.overwrite(node, crate::matching::Alias { pattern, name })
        }
        Define { name, body } => become_group(cx, node, |cx, items| {
            let value = match cx.spelling(name).as_str().starts_with("signature ") {
                true => delay(cx, body, items, |cx, signature, items| {
                    _ = evaluate(cx, signature, items)
                }),
                false => evaluate(cx, body, items),
            };
            qualify_types(cx, name, value);
            cx.bind_as(cx.spelling(name), value, false);
        }),
        Open { module } | Include { module } => become_group(cx, node, |cx, items| {
            let (value, opened) = (evaluate(cx, module, items), cx.is::<Open>(node));
            if template(cx, value).is_some() {
                refuse(cx, module, "this is a functor, so it has no members until it is applied");
            }
            // What the library keeps to itself starts with `_`, and must hide nothing of the program's.
            for (&spelling, &name) in cx.members(value).clone().iter() {
                let is_underscored =
                    spelling.as_str().rsplit(' ').next().is_some_and(|it| it.starts_with('_'));
                if !(is_underscored && is_of_library(cx, name) && !library::is_its_source(cx, node))
                {
                    cx.bind_as(spelling, name, opened);
                }
            }
        }),
    }
}

fn become_group(cx: &mut Resolver, node: Node, expand: impl FnOnce(&mut Resolver, &mut Items)) {
    let mut items = List::new();
    expand(cx, &mut items);
    cx.overwrite(node, Group { items });
}

/// Messages call the types of a module by its first name.
fn qualify_types(cx: &mut Resolver, module: Name, value: Name) {
    let types = cx.members(value).clone();
    for (_, &name) in types
        .iter()
        .filter(|it| ["type ", "constructor "].iter().any(|kind| it.0.as_str().starts_with(kind)))
    {
        let path = format!("{}.{}", cx.text(module), cx.text(name));
        if !["Stdlib", "Pervasives", "_"].contains(&cx.text(module)) {
            cx.fact_mut::<Declarations>().paths.entry(name).or_insert(path);
        }
    }
}

fn template(cx: &mut Resolver, module: Name) -> Option<Template> {
    cx.fact_mut::<Modules>().templates.get(&module).cloned()
}

fn with_members(cx: &mut Resolver, members: Members) -> Name {
    let module = cx.unresolved("module _");
    *cx.members(module) = members;
    module
}

fn with_template(cx: &mut Resolver, template: Template) -> Name {
    let module = cx.unresolved("module _");
    cx.fact_mut::<Modules>().templates.insert(module, template);
    module
}

/// Keeps `node` as a template, and tries a copy of it here so that its mistakes are found here.
fn delay(
    cx: &mut Resolver,
    node: Node,
    items: &mut Items,
    attempt: impl FnOnce(&mut Resolver, Node, &mut Items),
) -> Name {
    let template = Template { node, scope: Arc::new(cx.snapshot()), implementation: None };
    if !cx.fact_mut::<Modules>().is_copying && !library::is_its_source(cx, node) {
        let (copy, mut tried) = (cx.copy(node), List::new());
        cx.scoped(|cx| attempt(cx, copy, &mut tried));
        items.push(cx.add(Trial { items: tried }));
    }
    with_template(cx, template)
}

/// Runs `body` on a copy of a template, in the template's scope.
fn instantiate(
    cx: &mut Resolver,
    blamed: Node,
    template: &Template,
    body: impl FnOnce(&mut Resolver, Node) -> Name,
) -> Name {
    let before = cx.node_count();
    if cx.fact_mut::<Modules>().copied > MOST_NODES {
        refuse(cx, blamed, "the applications of functors make this program too large");
        return with_members(cx, Members::default());
    }
    let (copy, after) = (cx.copy(template.node), cx.node_count());
    let modules = cx.fact_mut::<Modules>();
    modules.copied += after - before;
    let was_copying = std::mem::replace(&mut modules.is_copying, true);
    let value = cx.within(Scope::clone(&template.scope), |cx| deep(|| body(cx, copy)));
    cx.fact_mut::<Modules>().is_copying = was_copying;
    value
}

/// Adds the items of a module to `items`, and returns its value.
fn evaluate(cx: &mut Resolver, node: Node, items: &mut Items) -> Name {
    if let Some(ModulePath { name }) = cx.get(node) {
        let Some(value) = cx.lookup(name) else {
            cx.report_unbound(name);
            return with_members(cx, Members::default());
        };
        match template(cx, value).filter(|_| cx.spelling(name).as_str().starts_with("signature ")) {
            Some(signature) => {
                instantiate(cx, node, &signature, |cx, copy| evaluate(cx, copy, items))
            }
            None => value,
        }
    } else if let Some(Struct { items: own }) = cx.get(node) {
        let members = cx.collect(|cx| own.iter().for_each(|&item| cx.resolve(item)));
        items.extend(own);
        with_members(cx, members)
    } else if cx.is::<Functor>(node) {
        delay(cx, node, items, |cx, copy, items| {
            let Functor { parameter, signature, body } = cx.read(copy);
            let argument = evaluate(cx, signature, items);
            qualify_types(cx, parameter, argument);
            cx.bind_as(cx.spelling(parameter), argument, true);
            evaluate(cx, body, items);
        })
    } else if let Some(Application { functor, argument }) = cx.get(node) {
        let (value, given) =
            (deep(|| evaluate(cx, functor, items)), deep(|| evaluate(cx, argument, items)));
        let result = apply(cx, argument, value, given, items);
        applicative::note(cx, [value, given], result);
        result
    } else if let Some(Sealed { body, signature }) = cx.get(node) {
        let (inside, seal) = (deep(|| evaluate(cx, body, items)), new_seal(cx));
        constrain(cx, body, inside, seal, items, |cx, items| evaluate(cx, signature, items))
    } else {
        let With { signature, declaration, removes } = cx.read(node);
        let first = items.len();
        let value = deep(|| evaluate(cx, signature, items));
        cx.resolve(declaration);
        equate(cx, value, declaration, &items[first..], removes)
    }
}

fn new_seal(cx: &mut Resolver) -> i64 {
    let modules = cx.fact_mut::<Modules>();
    modules.seals += 1;
    modules.seals
}

fn apply(
    cx: &mut Resolver,
    blamed: Node,
    functor: Name,
    argument: Name,
    items: &mut Items,
) -> Name {
    let Some(template) = template(cx, functor) else {
        if !cx.has_errors() {
            refuse(cx, blamed, "this is the argument of a module that is not a functor");
        }
        return argument;
    };
    instantiate(cx, blamed, &template, |cx, copy| {
        let Functor { parameter, signature, body } = cx.read(copy);
        let given =
            constrain(cx, blamed, argument, 0, items, |cx, items| evaluate(cx, signature, items));
        cx.bind_as(cx.spelling(parameter), given, true);
        let Some((implementation, seal)) = template.implementation else {
            return evaluate(cx, body, items);
        };
        let (inside, seal) = (
            apply(cx, blamed, implementation, given, items),
            if seal == 0 { 0 } else { new_seal(cx) },
        );
        constrain(cx, blamed, inside, seal, items, |cx, items| evaluate(cx, body, items))
    })
}

/// A module as seen through a signature, which `specify` evaluates.
fn constrain(
    cx: &mut Resolver,
    blamed: Node,
    inside: Name,
    seal: i64,
    items: &mut Items,
    specify: impl FnOnce(&mut Resolver, &mut Items) -> Name,
) -> Name {
    let (mut specified, mut originals, mut trials) =
        (List::new(), FxHashMap::default(), List::new());
    let outside = specify(cx, &mut specified);
    let outside = pair(cx, blamed, [outside, inside], seal, &mut originals, &mut trials);
    for specification in flattened(cx, &specified) {
        let found: Option<List<Name>> =
            cx.exports(specification).iter().map(|it| originals.get(it).copied()).collect();
        cx.origin = cx.span(blamed);
        match found.filter(|it| !it.is_empty()) {
            Some(originals) => items.push(cx.add(Revealed { specification, originals, seal })),
            // What a later item of the signature hides, or `:=` removes, matters only if it is a type.
            None if cx.is::<Value>(specification) => {}
            None => items.push(specification),
        }
    }
    items.extend(trials);
    outside
}

/// Finds the original of each member of a signature.
fn pair(
    cx: &mut Resolver,
    blamed: Node,
    [outside, inside]: [Name; 2],
    seal: i64,
    originals: &mut FxHashMap<Name, Name>,
    trials: &mut Items,
) -> Name {
    match (template(cx, outside), template(cx, inside)) {
        (None, None) => {}
        (Some(specified), Some(_)) => {
            return seal_functor(
                cx,
                blamed,
                Template { implementation: Some((inside, seal)), ..specified },
                trials,
            );
        }
        _ => refuse(cx, blamed, "only one of this module and its signature is a functor"),
    }
    let (mut members, present) =
        (FxHashMap::clone(cx.members(outside)), cx.members(inside).clone());
    let mut wanted: Vec<(Symbol, Name)> =
        members.iter().map(|(&spelling, &name)| (spelling, name)).collect();
    wanted.sort_unstable_by_key(|it| it.1);
    for (spelling, name) in wanted {
        let (kind, text) =
            spelling.as_str().split_once(' ').unwrap_or(("value", spelling.as_str()));
        match (present.get(&spelling), kind) {
            (None, _) => refuse(
                cx,
                blamed,
                format!("this module lacks the {kind} `{text}`, which its signature requires"),
            ),
            (Some(&original), "module") => {
                _ = members.insert(
                    spelling,
                    deep(|| pair(cx, blamed, [name, original], seal, originals, trials)),
                )
            }
            (Some(&original), _) => _ = originals.insert(name, original),
        }
    }
    with_members(cx, Members::new(members))
}

/// Whether a functor fits its signature shows when it is applied to an abstract argument.
fn seal_functor(cx: &mut Resolver, blamed: Node, template: Template, trials: &mut Items) -> Name {
    let (functor, mut items) = (with_template(cx, template.clone()), List::new());
    if !library::is_its_source(cx, blamed) {
        let argument = instantiate(cx, blamed, &template, |cx, copy| {
            evaluate(cx, cx.read::<Functor>(copy).signature, &mut items)
        });
        apply(cx, blamed, functor, argument, &mut items);
        trials.push(cx.add(Trial { items }));
    }
    functor
}

/// Gives a type of a signature the definition that `with` states.
fn equate(
    cx: &mut Resolver,
    signature: Name,
    constraint: Node,
    items: &[Node],
    removes: bool,
) -> Name {
    let Declaration { name: path, parameters, manifest, .. } = cx.read(constraint);
    let members = cx.members(signature).clone();
    let target = cx.within(Scope::default(), |cx| {
        members.iter().for_each(|(&spelling, &name)| cx.bind_as(spelling, name, true));
        cx.lookup(path)
    });
    let mut declarations = flattened(cx, items).into_iter().flat_map(|item| cx.children(item));
    match declarations
        .find(|&it| cx.get::<Declaration>(it).is_some_and(|it| Some(it.name) == target))
    {
        Some(node) if cx.read::<Declaration>(node).parameters.len() == parameters.len() => {
            let declaration = Declaration { parameters, manifest, ..cx.read(node) };
            cx.overwrite(node, declaration);
        }
        _ => refuse(
            cx,
            constraint,
            format!("the signature has no type `{}` with these parameters", cx.text(path)),
        ),
    }
    let kept = members
        .iter()
        .filter(|it| !removes || Some(*it.1) != target)
        .map(|(&spelling, &name)| (spelling, name));
    with_members(cx, Members::new(kept.collect()))
}

fn refuse(cx: &mut Resolver, node: Node, message: impl Into<String>) {
    let error = cx.error(node, message);
    cx.report(error);
}
