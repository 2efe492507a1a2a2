//! Where the library differs from that of OCaml 4.13: what it lacks is refused as such, and what it
//! has from later versions hides nothing that a program for 4.13 could name.

use super::*;

/// The modules of OCaml's libraries that are not here, by reason.
const ABSENT: [(&str, &str); 5] = [
    ("a program has one thread", "Condition Domain Event Mutex Semaphore Thread ThreadUnix"),
    ("a program has one stack, so there are no effect handlers", "Effect"),
    ("a program is linked statically", "Dynlink"),
    ("it needs a C library", "Graphics GraphicsX11"),
    (
        "it belongs to OCaml's own compiler or run-time system",
        "CamlinternalAtomic CamlinternalMod Runtime_events Std_exit",
    ),
];

fn refusal(subject: String, reason: &str) -> Diagnostic {
    let error = Diagnostic::error(format!("{subject} is not supported"));
    if reason.is_empty() { error } else { error.note(reason.to_owned()) }
}

/// The error for a module of OCaml's that is not here.
pub(super) fn absent_module(spelling: Symbol) -> Option<Diagnostic> {
    let Identifier { namespace, text, .. } = Identifier::of(spelling);
    let lists = |names: &str| namespace == MODULES && names.split(' ').any(|it| it == text);
    let (reason, _) = ABSENT.iter().find(|it| lists(it.1))?;
    Some(refusal(format!("the library module `{text}`"), reason))
}

/// The interface that a module is or is written in, and the path to the module, outermost first.
fn home(program: &Program, module: Name) -> Option<(&'static str, Vec<&'static str>)> {
    let units = &program.fact::<Library>()?.units;
    let (mut path, mut next) = (Vec::new(), module);
    loop {
        // The result of a functor has no name of its own.
        path.extend(Some(program.text(next)).filter(|&it| it != "_"));
        if let Some(unit) = units.get(&next) {
            path.reverse();
            return Some((unit.own?.interface?.1, path));
        }
        next = graph::ancestry(program, next).next()?.1;
    }
}

/// The module or the signature that a member, or the member that it is made from, is written in.
fn declaring(program: &Program, member: Name) -> Option<Name> {
    graph::ancestry(program, program.original(member)).next().map(|it| it.1)
}

/// The error for a member that OCaml would have in a module, or else beside some names in scope.
/// Through these it is found in whatever opens, includes or instantiates a module of the library.
pub fn absent_member(
    program: &mut Program,
    module: Option<Name>,
    in_scope: &[Name],
    spelling: Symbol,
) -> Option<Diagnostic> {
    let stdlib = program.fact::<Library>()?.stdlib;
    let whole = graph::canonical(program, module.unwrap_or(stdlib));
    let neighbours = module.map_or(in_scope.to_vec(), |_| structure::components(program, whole));
    let sources = neighbours.into_iter().rev().filter_map(|it| declaring(program, it));
    let mut seen = FxHashSet::default();
    let listed = [whole].into_iter().chain(sources).filter(|&it| seen.insert(it)).find_map(|it| {
        let (interface, mut path) = home(program, it)?;
        path.push(Identifier::of(spelling).text);
        let reason = marks::absence(interface, &path[1..].join("."))?;
        Some(refusal(format!("`{}` of the library", path.join(".")), &reason))
    });
    listed.or_else(|| absent_module(spelling).filter(|_| whole == stdlib))
}

/// Whether a value has been added since OCaml 4.13 to a module that was there before.
fn is_newer(program: &Program, name: Name) -> bool {
    let original = program.original(name);
    let is_marked = || {
        let (interface, _) = home(program, declaring(program, original)?)?;
        let position = program.sources().position(program.name_span(original))?;
        Some(marks::is_newer(interface, position.line))
    };
    program.namespace(name) == Namespace::VARIABLE
        && is_of_library(program, original)
        && is_marked() == Some(true)
}

/// Whether a name must leave its spelling to an earlier one.
pub fn yields_to(program: &Program, name: Name, earlier: Name) -> bool {
    name != earlier && is_newer(program, name) && !is_newer(program, earlier)
}
