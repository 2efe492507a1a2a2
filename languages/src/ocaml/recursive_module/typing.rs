//! Checks recursive modules, after Leroy's "A proposal for recursive modules in Objective Caml".
//! The signatures are read while all their types are abstract, and the bodies are checked against
//! the signatures. Then each body is compared with its own, while the types of all are revealed.

use super::*;
use crate::datatype::Declaration;
use crate::ml::{DECLARE, IS_VALUE, Named, TYPES, TypeInfo, are_values};
use crate::module::graph::{self, Key, Shape};
use crate::module::resolve::meaning;
use crate::module::typing::{CHECK_INSTANCE, check};
use crate::module::{ModuleExpr, ModulePath, Struct, derive, escape, inclusion, structure};
use crate::typed::{GENERIC, GUARDS, Variance};
use rustc_hash::FxHashSet;

type Checked = Result<(), Diagnostic>;

/// Functors can make a chain of abbreviations that never repeats and never ends.
const LONGEST_CHAIN: usize = 1000;

#[cases(DECLARE, recursive-module)]
fn declare(cx: &mut Checker, node: Node) -> Checked {
    match node {
        RecursiveModules { definitions } => {
            let group = members(cx, &definitions);
            cx.unlisted(|cx| inclusion::deferring(cx, |cx| check_signatures(cx, node, &group)))?;
            if group[0].body.is_some() {
                cx.unlisted(|cx| check_bodies(cx, &group))?;
                let definitions = order::of_evaluation(cx, &group)?;
                cx.overwrite(node, RecursiveModules { definitions });
            }
            Ok(())
        }
    }
}

fn check_signatures(cx: &mut Checker, node: Node, group: &[Member]) -> Checked {
    let (scope, mut types) = (cx.new_scope(group[0].name), Vec::new());
    for member in group {
        graph::entry(cx, member.name).scope = Some(scope);
        collect_types(cx, member.name, &mut types);
    }
    types.iter().for_each(|&it| approximate(cx, it, scope));
    group.iter().try_for_each(|it| check(cx, it.signature))?;
    types.iter().for_each(|&it| derive::supply(cx, it));
    check_cycles(cx, node, &types, true)?;
    cx.record(HasKnots);
    // A constraint may have separated a type from the one whose definition it repeats.
    types.iter().try_for_each(|&it| cx.check_repetition(node, it))
}

/// The fact that there are recursive modules, through which an argument could close a cycle.
#[derive(Clone, Default)]
struct HasKnots;

#[cases(CHECK_INSTANCE, recursive-module)]
fn check_instance(cx: &mut Checker, node: Node) -> Checked {
    match node {
        ModuleExpr {} if cx.fact::<HasKnots>().is_some() && !cx.is::<ModulePath>(node) => {
            let (module, mut types) = (meaning(cx, node), Vec::new());
            collect_types(cx, module, &mut types);
            escape::each_member(cx, module, &mut |cx, member| {
                if cx.namespace(member) != TYPES {
                    let scheme = cx.scheme(member);
                    types.extend(mentioned(cx, scheme, true));
                }
                true
            });
            check_cycles(cx, node, &types, false)
        }
    }
}

/// Types that are `new` are not known to be regular yet.
fn check_cycles(cx: &mut Checker, node: Node, types: &[Name], are_new: bool) -> Checked {
    let mut finished = FxHashSet::default();
    let is_wrong = |&&it: &&Name| is_cyclic(cx, it, are_new, &mut Vec::new(), &mut finished);
    let Some(&cyclic) = types.iter().find(is_wrong) else { return Ok(()) };
    // The rest of the program must be able to expand them.
    for &name in types {
        if !are_new && !is_cyclic(cx, name, are_new, &mut Vec::new(), &mut FxHashSet::default()) {
            continue;
        }
        let scope = cx.declaration(name).scope;
        approximate(cx, name, scope);
    }
    Err(cx.error(node, format!("the abbreviation `{}` stands for itself", cx.text(cyclic))))
}

fn collect_types(program: &mut Program, module: Name, types: &mut Vec<Name>) {
    let members = match graph::shape(program, module) {
        Shape::Structure(_) => structure::components(program, module),
        Shape::Functor { .. } => Vec::from_iter(graph::component(program, module, Key::Result)),
        _ => Vec::new(),
    };
    for member in members {
        match program.namespace(member) {
            TYPES => types.push(member),
            MODULES => deep(|| collect_types(program, member, types)),
            _ => {}
        }
    }
}

/// Declares a type by its number of parameters alone.
fn approximate(cx: &mut Checker, name: Name, scope: u32) {
    let declaration = graph::declarer(cx, name).and_then(|it| cx.get::<Declaration>(it));
    let count = declaration.map_or(0, |it| it.parameters.len());
    let parameters = (0..count).map(|_| cx.unknown_at(GENERIC)).collect();
    let variances = List::from_elem(Variance::UNKNOWN, count);
    cx.declare_type(name, TypeInfo { parameters, variances, scope, ..TypeInfo::default() });
}

fn is_cyclic(
    cx: &mut Checker,
    name: Name,
    is_new: bool,
    path: &mut Vec<Name>,
    finished: &mut FxHashSet<Name>,
) -> bool {
    if path.contains(&name) || path.len() > LONGEST_CHAIN {
        return true;
    }
    let info = cx.declaration(name);
    let Some(manifest) = info.manifest.filter(|_| !finished.contains(&name)) else { return false };
    // With parameters, even a cycle through a row might never repeat.
    let mut mentioned = mentioned(cx, manifest, false);
    if is_new && !info.parameters.is_empty() {
        mentioned.extend(mentioned_otherwise(cx, manifest, name, &info.parameters));
    }
    path.push(name);
    let found = mentioned.into_iter().any(|it| deep(|| is_cyclic(cx, it, is_new, path, finished)));
    finished.extend(path.pop());
    found
}

/// The names in a type, but for `own` where it has just its own parameters.
fn mentioned_otherwise(
    cx: &mut Checker,
    its_type: Node,
    own: Name,
    parameters: &[Node],
) -> Vec<Name> {
    let mut names = Vec::new();
    cx.each_part(its_type, |cx, part| {
        if let Some(Named { name, arguments }) = cx.get(part) {
            let mut pairs = arguments.iter().zip(parameters);
            let is_regular =
                pairs.all(|(&it, &own)| cx.representative(it) == cx.representative(own));
            names.extend((name != own || !is_regular).then_some(name));
        }
        true
    });
    names
}

fn mentioned(cx: &mut Checker, its_type: Node, enters_rows: bool) -> Vec<Name> {
    let mut names = Vec::new();
    cx.each_part(its_type, |cx, part| {
        names.extend(cx.get::<Named>(part).map(|it| it.name));
        enters_rows || !GUARDS.case(cx, part)(cx, part)
    });
    names
}

fn check_bodies(cx: &mut Checker, group: &[Member]) -> Checked {
    let bodies: Vec<(Member, Node)> = group.iter().filter_map(|it| Some((*it, it.body?))).collect();
    let mut implementations = Vec::new();
    for &(member, body) in &bodies {
        let (first, module) = (implementations.len(), meaning(cx, body));
        pair_types(cx, member.name, module, &mut implementations);
        if cx.is::<Struct>(body) {
            anchor(cx, module, &implementations[first..]);
        }
        check(cx, body)?;
    }
    let known = cx.types.equations.len();
    implementations.into_iter().for_each(|(said, own)| reveal(cx, said, own));
    let verdict = bodies.iter().try_for_each(|&(member, body)| {
        inclusion::check(cx, cx.span(body), meaning(cx, body), meaning(cx, member.signature))
    });
    cx.types.equations.truncate(known);
    verdict
}

/// Finds each type of a signature, with the one that a module has for it.
fn pair_types(program: &mut Program, said: Name, own: Name, pairs: &mut Vec<(Name, Name)>) {
    for member in structure::components(program, said) {
        let namespace = program.namespace(member);
        if ![TYPES, MODULES].contains(&namespace) || awaited::is_awaited(program, own) {
            continue;
        }
        match graph::component(program, own, Key::Visible(program.spelling(member))) {
            Some(found) if namespace == TYPES => pairs.push((member, found)),
            Some(found) if graph::canonical(program, member) == member => {
                deep(|| pair_types(program, member, found, pairs))
            }
            _ => {}
        }
    }
}

/// Has the types that a structure declares know those that they implement.
fn anchor(program: &mut Program, module: Name, pairs: &[(Name, Name)]) {
    for &(said, own) in pairs {
        if escape::is_within(program, own, module) {
            graph::entry(program, own).anchor = Some(said);
        }
    }
}

/// Equates a type with its implementation, unless they are one already.
fn reveal(cx: &mut Checker, said: Name, own: Name) {
    let [info, implementation] = [said, own].map(|it| cx.declaration(it));
    let have_parameters = !info.parameters.is_empty() || !implementation.parameters.is_empty();
    if have_parameters || info.manifest.is_some() {
        return;
    }
    let own = cx.applied(own, &[]);
    if cx.head(own) != Some(said) {
        cx.types.equations.push(crate::typed::Equality { name: said, meaning: own, level: 0 });
    }
}

#[cases(IS_VALUE, recursive-module)]
fn is_value(cx: &Program, node: Node) -> bool {
    match node {
        RecursiveModules { definitions } => are_values(cx, &definitions),
    }
}
