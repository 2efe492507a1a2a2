//! The library. A module of it is read when a program names it, and a definition is resolved and
//! checked when something needs it. A program is checked against the interfaces alone.

mod layers;
mod marks;
mod postponed;
mod surroundings;
mod versions;

pub(super) use layers::around_program;
pub(crate) use layers::try_definitions;
pub(super) use postponed::{check_item, force_name, is_being_read, postpone, postpone_constraint};
pub use postponed::{force, is_postponed};
pub(super) use versions::{absent_member, yields_to};

use super::graph::{self, Shape};
use super::resolve::Side;
use super::structure::{self, Builder};
use super::*;
use crate::ml::names::LIBRARY;
use nanoc_core::{Identifier, Language, Path};
use rustc_hash::{FxHashMap, FxHashSet};
use surroundings::Reach;

/// A file that an extension adds to a module of Mini-Caml's library, for every language. The
/// `definitions` of a layer belong to that layer, and are usually the better way.
///
/// Names that start with `_` are its own, and those that start with `__` are what passes refer to.
/// One that hides a name of nanoc's does so only from programs and from other extensions.
pub struct LibrarySource {
    /// The module that it belongs to. `Stdlib` holds the others.
    pub module: &'static str,
    /// Its place among the files that extensions add to that module.
    pub order: u32,
    /// What messages call it.
    pub name: &'static str,
    /// Its text.
    pub text: &'static str,
}

inventory::collect!(LibrarySource);

/// A module of nanoc's own library.
pub struct LibraryModule {
    /// Its name.
    pub name: &'static str,
    /// Who can name it.
    pub role: Role,
    /// Without one, all that it defines can be named.
    pub interface: Option<LibraryFile>,
    /// Its implementation.
    pub files: &'static [LibraryFile],
}

inventory::collect!(LibraryModule);

/// What messages call a file, and its text.
pub type LibraryFile = (&'static str, &'static str);

/// What a module of the library is for.
#[derive(Clone, Copy, PartialEq)]
pub enum Role {
    /// Programs can name it.
    Public,
    /// Only the library can.
    Internal,
    /// Passes refer to each of its values, with `__` in front, once a program uses the module.
    Support,
    /// Its types and exceptions are the language's own, and are part of `Stdlib`.
    Predefined,
    /// It holds the `definitions` of a layer.
    Layer,
}

const STDLIB: &str = "Stdlib";
/// The one module with that role that every program uses.
const SUPPORT: &str = "Support";
const HOOK: &str = "__";

/// The fact of the library's modules.
#[derive(Clone)]
struct Library {
    language: &'static Language,
    /// That of the program, which decides among the alternatives in a file.
    host: &'static Language,
    /// Whether interfaces are read as their implementations have to meet them.
    is_under_check: bool,
    stdlib: Name,
    /// What [`LIBRARY`] means. It holds all that the library itself can name.
    whole: Name,
    /// Of two modules with one spelling, it has the internal one.
    by_spelling: FxHashMap<Symbol, Name>,
    units: FxHashMap<Name, Unit>,
    /// The values that passes refer to, each with its spelling for that.
    hooks: Vec<(Symbol, Name)>,
    /// The modules of layers, as far as they are read.
    layers: Vec<layers::Addition>,
    /// The names of a [`LibrarySource`] that hide one of nanoc's, each with that one.
    hidden: FxHashMap<Name, Name>,
}

/// One module of the library.
#[derive(Clone)]
pub struct Unit {
    /// What it is for.
    pub role: Role,
    /// The definitions that belong to its own name, once it is read.
    pub items: Vec<Node>,
    /// If it has an interface, the module behind that and its definitions, once they are read.
    pub implementation: Option<(Name, Vec<Node>)>,
    own: Option<&'static LibraryModule>,
}

fn library(program: &Program) -> &Library {
    program.fact().unwrap_or_else(|| fault("the library is not linked"))
}

fn library_mut(program: &mut Program) -> &mut Library {
    program.recorded_mut().unwrap_or_else(|| fault("the library is not linked"))
}

/// Makes the modules of the library known, and reads those that the program names.
#[pass(module, check, before = "resolve-names")]
fn link_library(program: &mut Program) -> Result<(), Diagnostic> {
    let (root, language) = (program.root, program.language());
    let File { items, .. } = program
        .get(root)
        .ok_or_else(|| Diagnostic::error(format!("`{language}` takes whole files only")))?;
    if is_interactive(program) {
        session::name_answers(program, &items);
    }
    if program.fact::<Library>().is_some() {
        return Ok(());
    }
    let named = mentioned(program, 0);
    open(program);
    let mut seen = FxHashSet::default();
    for (spelling, mention) in named.into_iter().filter(|it| seen.insert(it.0)) {
        match library(program).by_spelling.get(&spelling) {
            Some(&module) if is_public(program, module) => _ = graph::shape(program, module),
            _ => report_if_absent(program, spelling, mention),
        }
    }
    Ok(())
}

/// Reads what every program needs.
fn open(program: &mut Program) {
    let (language, origin) = (program.language(), program.origin);
    announce(program, language);
    program.fact_mut::<crate::typed::Types>().supplier = Some(derive::supply);
    for always in [STDLIB, SUPPORT] {
        let module = library(program).by_spelling.get(&MODULES.spell(always)).copied();
        module.into_iter().for_each(|module| _ = graph::shape(program, module));
    }
    program.origin = origin;
}

fn report_if_absent(program: &mut Program, spelling: Symbol, mention: Name) {
    let declares = |node| program.binders(node).iter().any(|&it| program.spelling(it) == spelling);
    if let Some(error) = versions::absent_module(spelling)
        && !program.descendants(program.root).any(declares)
    {
        program.report(error.at(program.name_span(mention)));
    }
}

/// The modules that the names made since `first` mention, each with such a name.
pub(super) fn mentioned(program: &Program, first: usize) -> Vec<(Symbol, Name)> {
    let mut found = Vec::new();
    for name in program.names_from(first) {
        let mut next = Some(program.spelling(name));
        while let Some(spelling) = next {
            let Identifier { namespace, path, .. } = Identifier::of(spelling);
            found.extend((namespace == MODULES).then(|| (Identifier::last(spelling), name)));
            next = if let Path::Member { module, .. } = path { Some(module) } else { None };
        }
    }
    found
}

/// Gives each module a name, and reads nothing.
fn announce(program: &mut Program, host: &'static Language) {
    let own = inventory::iter::<LibraryModule>.into_iter().map(|it| (it.name, Some(it)));
    let added = inventory::iter::<LibrarySource>.into_iter().map(|it| (it.module, None));
    let mut all: Vec<(&str, Option<&LibraryModule>)> = own.chain(added).collect();
    all.sort_by_key(|&(text, own)| (text, own.is_none()));
    // An extension's module is apart from an internal one of the same name.
    let role = |own: Option<&LibraryModule>| own.map_or(Role::Public, |it| it.role);
    all.dedup_by_key(|it| (it.0, role(it.1)));
    program.origin = Default::default();
    let (mut by_spelling, mut units) = (FxHashMap::default(), FxHashMap::default());
    for (text, own) in all {
        let (name, role) = (program.fresh(MODULES.spell(text)), role(own));
        program.set_member(name, true);
        by_spelling.entry(program.spelling(name)).or_insert(name);
        units.insert(name, Unit { role, own, items: Vec::new(), implementation: None });
    }
    let (stdlib, whole) =
        (by_spelling[&MODULES.spell(STDLIB)], program.fresh(MODULES.spell(LIBRARY)));
    let (hooks, layers, hidden) = Default::default();
    program.record(Library {
        language: host.library().unwrap_or(host),
        host,
        is_under_check: false,
        stdlib,
        whole,
        by_spelling,
        units,
        hooks,
        layers,
        hidden,
    });
}

/// Works out a module that has no shape yet, and returns whether it is the library's.
pub(super) fn load(program: &mut Program, module: Name) -> bool {
    let Some(unit) = program.fact::<Library>().and_then(|it| it.units.get(&module)).cloned() else {
        return postponed::force_module(program, module);
    };
    let mut builder = Builder::new(module);
    // Only an `open` or an `include` that leads back to it finds it so.
    graph::entry(program, module).shape = Some(Shape::Structure(Default::default()));
    if module == library(program).stdlib {
        add_standard_members(program, &mut builder);
    }
    let (mut specified, mut items) = (Vec::new(), Vec::new());
    match unit.own {
        Some(LibraryModule { interface: Some(file), .. }) => {
            specified = read_interface(program, *file)
        }
        Some(LibraryModule { files, .. }) => items = read(program, files),
        None => {}
    }
    let (text, is_public) = (program.text(module), unit.role == Role::Public);
    let sources = inventory::iter::<LibrarySource>.into_iter();
    let mut added: Vec<_> = sources.filter(|it| is_public && it.module == text).collect();
    added.sort_by_key(|source| (source.order, source.name));
    let added = read(program, &added.iter().map(|it| (it.name, it.text)).collect::<Vec<_>>());
    note_hidden(program, &[&specified[..], &items].concat(), &added);
    items.extend(added);
    postponed::read_unit(
        program,
        builder,
        &[(&specified, Side::Signature), (&items, Side::Module)],
        (if is_public { Reach::Extension } else { Reach::Internal }, &[]),
    );
    predefine(program, &[specified, items.clone()].concat(), unit.role);
    library_mut(program).units.insert(module, Unit { items, ..unit });
    true
}

fn note_hidden(program: &mut Program, own: &[Node], added: &[Node]) {
    for name in added.iter().flat_map(|&it| program.exports(it)).collect::<Vec<_>>() {
        let mut older = own.iter().rev().flat_map(|&it| program.exports(it));
        let hidden = older.find(|&it| program.spelling(it) == program.spelling(name));
        library_mut(program).hidden.extend(hidden.map(|it| (name, it)));
    }
}

/// What nanoc itself means, where an extension hides that.
fn unhidden(program: &Program, name: Name) -> Name {
    library(program).hidden.get(&name).copied().unwrap_or(name)
}

/// `Stdlib` holds what is predefined, and the public modules.
fn add_standard_members(program: &mut Program, stdlib: &mut Builder) {
    let mut units: Vec<(Name, Role)> =
        library(program).units.iter().map(|(&it, unit)| (it, unit.role)).collect();
    units.sort_by_key(|it| it.0);
    for (module, role) in units.into_iter().filter(|it| it.0 != stdlib.module).collect::<Vec<_>>() {
        let members = match role {
            Role::Predefined => structure::contents(program, module),
            Role::Public => vec![module],
            Role::Internal | Role::Support | Role::Layer => Vec::new(),
        };
        members.into_iter().for_each(|name| _ = stdlib.add(program, name, None));
    }
}

/// Notes the names that the compiler may ask for.
fn predefine(program: &mut Program, items: &[Node], role: Role) {
    for name in items.iter().flat_map(|&it| program.exports(it)).collect::<Vec<_>>() {
        let (mut spelling, is_value) =
            (program.spelling(name), program.namespace(name) == Namespace::VARIABLE);
        if is_value && role == Role::Support {
            spelling = format!("{HOOK}{spelling}").as_str().into();
        }
        let is_hook = is_value && spelling.as_str().starts_with(HOOK);
        if (is_hook || !is_value) && Declarations::find(program, spelling.as_str()).is_none() {
            Declarations::predefine(program, spelling, name);
            if is_hook {
                library_mut(program).hooks.push((spelling, name));
            }
        }
    }
}

fn read(program: &mut Program, files: &[(&str, &str)]) -> Vec<Node> {
    let mut items = Vec::new();
    for (name, text) in files {
        let file = parse(program, name, text);
        items.extend(flattened(program, &program.read::<File>(file).items));
    }
    items
}

/// An interface is read as the signature in a file, so that one parser does for both.
fn read_interface(program: &mut Program, (name, text): LibraryFile) -> Vec<Node> {
    let implemented = library(program).is_under_check.then(|| marks::as_implemented(text));
    let text = implemented.as_deref().unwrap_or(text);
    let file = parse(program, name, &format!("module type T = sig {text}end"));
    let Define { body, .. } = program.read(program.read::<File>(file).items[0]);
    flattened(program, &program.read::<Struct>(body).items)
}

/// A file may use a further layer where the program's language has it, so no route gets longer.
fn parse(program: &mut Program, name: &str, text: &str) -> Node {
    let Library { mut language, host, .. } = *library(program);
    let text = marks::chosen(text, |layer| {
        let further = Language::named(&format!("nanoc.{layer}"));
        let further = further.ok().filter(|&it| host.with(it) == host);
        language = further.map_or(language, |it| language.with(it));
        further.is_some()
    });
    let parsed = program.parse_library(language, name, &text);
    parsed.unwrap_or_else(|error| broken(program, &error))
}

/// A mistake in the library is no fault of the program's.
fn broken(program: &mut Program, error: &Diagnostic) -> ! {
    program.record(layers::Mistake(error.clone()));
    let place = program.sources().position(error.span()).map(|it| format!("{it}: "));
    fault(format!("the library is wrong: {}{error}", place.unwrap_or_default()))
}

/// Whether a name is one of the library's modules.
pub fn is_unit(program: &Program, module: Name) -> bool {
    library(program).units.contains_key(&module)
}

fn is_public(program: &Program, module: Name) -> bool {
    library(program).units[&module].role == Role::Public
}

/// A value of any module of the library.
pub fn library_value(program: &mut Program, module: &str, value: &str) -> Name {
    let module = library(program).by_spelling[&MODULES.spell(module)];
    let found = structure::member(program, module, value.into()).map(|it| unhidden(program, it));
    found.unwrap_or_else(|| fault(format!("the library does not define `{value}`")))
}

/// The constructors and exceptions that are the language's own.
pub fn predefined_constructors(program: &mut Program) -> Vec<Name> {
    let units = library(program).units.iter();
    let modules: Vec<Name> =
        units.filter(|it| it.1.role == Role::Predefined).map(|it| *it.0).collect();
    let mut names: Vec<Name> =
        modules.into_iter().flat_map(|it| structure::contents(program, it)).collect();
    names.retain(|&name| program.namespace(name) == CONSTRUCTORS);
    names
}

/// A module of the library with all its definitions read, if a name is one.
pub fn unit(program: &mut Program, module: Name) -> Option<Unit> {
    library(program).units.get(&module)?;
    graph::shape(program, module);
    let mut unit = library(program).units[&module].clone();
    if let Some(LibraryModule { interface: Some(_), files, .. }) = unit.own
        && unit.implementation.is_none()
    {
        let (hidden, items) = (graph::anonymous(program), read(program, files));
        postponed::read_unit(
            program,
            Builder::new(hidden),
            &[(&items, Side::Module)],
            (Reach::Internal, &[]),
        );
        unit.implementation = Some((hidden, items));
        library_mut(program).units.insert(module, unit.clone());
    }
    Some(unit)
}

/// One of the values that passes may refer to, with its spelling for that. More come as modules are
/// read.
pub fn hook(program: &Program, index: usize) -> Option<(Symbol, Name)> {
    library(program).hooks.get(index).copied()
}

/// Whether a name is the language's own.
pub fn is_predefined(program: &Program, name: Name) -> bool {
    let Some(graph::Owner::Member(module, _)) = graph::owner(program, name) else { return false };
    library(program).units.get(&module).is_some_and(|it| it.role == Role::Predefined)
}

pub(super) fn is_always_open(program: &Program, module: Name) -> bool {
    let Library { stdlib, units, .. } = library(program);
    module == *stdlib
        || units.get(&module).is_some_and(|it| matches!(it.role, Role::Predefined | Role::Layer))
}

/// What an interface lists is public, as `Unix._exit` is.
pub(super) fn is_private(program: &Program, name: Name) -> bool {
    let place = || program.sources().position(program.name_span(name));
    program.text(name).starts_with('_')
        && is_of_library(program, name)
        && !place().is_some_and(|it| it.file.ends_with(".mli"))
}

/// Checks all of the library, and each module against its interface. A compilation trusts that.
pub fn check_library(program: &mut Program) -> Result<(), Diagnostic> {
    library_mut(program).is_under_check = true;
    let mut modules: Vec<Name> = library(program).units.keys().copied().collect();
    modules.sort_unstable();
    for module in modules {
        let Some(Unit { items, implementation, .. }) = unit(program, module) else { continue };
        let mut cx = Checker::new(program);
        let (hidden, hidden_items) = implementation.unzip();
        for item in items.into_iter().chain(hidden_items.into_iter().flatten()) {
            if !check_item(&mut cx, item) {
                cx.items(&[item])?;
            }
        }
        if let Some(hidden) = hidden {
            let text = cx.text(module);
            let checked = check_interface(&mut cx, hidden, module);
            checked.map_err(|error| error.note(format!("the module is `{text}`")))?;
        }
    }
    Ok(())
}

/// The implementation lacks what `Stdlib` has from elsewhere, and what extensions add.
fn check_interface(cx: &mut Checker, hidden: Name, module: Name) -> Result<(), Diagnostic> {
    let whole = graph::anonymous(cx);
    let mut builder = Builder::new(whole);
    let added: FxHashSet<Name> =
        library(cx).units[&module].items.iter().flat_map(|&it| cx.exports(it)).collect();
    let mut members = structure::contents(cx, module);
    members.retain(|it| {
        added.contains(it)
            || library(cx).units.contains_key(it)
            || !escape::is_within(cx, *it, module)
    });
    for name in members.into_iter().chain(structure::contents(cx, hidden)) {
        builder.add(cx, name, None);
    }
    builder.finish(cx);
    inclusion::check(cx, Default::default(), whole, module)
}
