//! Adds the library to a program: only the modules that it names are read, and only the
//! definitions that it can reach are checked and compiled.

use super::*;
use nanoc_core::Language;
use rustc_hash::{FxHashMap, FxHashSet};

/// A file of Mini-Caml's library. Names that start with `_` are its own, and those that start with
/// `__` are what passes refer to.
pub struct LibrarySource {
    /// The module that it belongs to. `Stdlib` holds the others.
    pub module: &'static str,
    /// Its place among the files of that module.
    pub order: u32,
    /// What messages call it.
    pub name: &'static str,
    /// Its text.
    pub text: &'static str,
}

inventory::collect!(LibrarySource);

/// The modules of OCaml's library.
const OCAML: &str = "Arg Array ArrayLabels Atomic Bigarray Bool Buffer Bytes BytesLabels Callback Char Complex Digest Either \
    Ephemeron Filename Float Format Fun Gc Genlex Graphics Hashtbl Int Int32 Int64 Lazy Lexing List ListLabels Map Marshal \
    MoreLabels Nativeint Obj Oo Option Parsing Pervasives Printexc Printf Queue Random Result Scanf Seq Set Stack StdLabels Str \
    Stream String StringLabels Sys Thread Uchar Unit Unix Weak";

/// The fact of which names the library's sources made. Those of the program come before them.
#[derive(Clone)]
struct LibraryNames(std::ops::Range<usize>);

/// Whether a name is made by a copy of a functor or a signature.
pub fn is_copied(program: &Program, name: Name) -> bool {
    program.fact::<LibraryNames>().is_some_and(|names| name.index() >= names.0.end)
}

fn is_library_span(program: &Program, span: nanoc_core::Span) -> bool {
    span != Default::default() && !program.sources().is_own(span)
}

/// Whether the library declares a name.
pub fn is_of_library(program: &Program, name: Name) -> bool {
    is_library_span(program, program.name_span(name))
}

pub fn is_its_source(program: &Program, node: Node) -> bool {
    is_library_span(program, program.span(node))
}

/// The modules that the names made since `first` mention, each with such a name.
pub fn mentioned(program: &Program, first: usize) -> Vec<(&'static str, Name)> {
    let modules = |name| {
        let (text, is_module) =
            (program.text(name), program.spelling(name).as_str().starts_with("module "));
        let path = if is_module { text } else { text.rsplit_once('.').map_or("", |it| it.0) };
        path.split('.')
            .filter(|it| it.starts_with(char::is_uppercase))
            .map(move |module| (module, name))
    };
    program.names_from(first).flat_map(modules).collect()
}

/// The items of a module, unless it has no sources.
fn read(program: &mut Program, module: &str) -> Result<Option<List<Node>>, Diagnostic> {
    let mut sources: Vec<_> =
        inventory::iter::<LibrarySource>.into_iter().filter(|it| it.module == module).collect();
    sources.sort_by_key(|source| (source.order, source.name));
    let mut items = List::new();
    for source in &sources {
        program.parse(source.name, source.text)?;
        items.extend(program.read::<File>(program.root).items);
    }
    Ok(Some(items).filter(|_| !sources.is_empty()))
}

/// Adds a module to `items`, after those that it needs.
fn load(
    program: &mut Program,
    module: &'static str,
    seen: &mut FxHashSet<&'static str>,
    items: &mut List<Node>,
) -> Result<(), Diagnostic> {
    let first = program.name_count();
    if let Some(own) = seen.insert(module).then(|| read(program, module)).transpose()?.flatten() {
        mentioned(program, first)
            .into_iter()
            .try_for_each(|(needed, _)| load(program, needed, seen, items))?;
        let body = program.add(Struct { items: own });
        items.push(define(program, "module", module.into(), body));
    }
    Ok(())
}

/// `open struct module Stdlib = ... end include Stdlib`, so that the other modules can name it too.
fn pervasive(program: &mut Program) -> Result<List<Node>, Diagnostic> {
    let items = read(program, "Stdlib")?.unwrap_or_default();
    let body = program.add(Struct { items });
    let items = List::from_elem(define(program, "module", "Stdlib".into(), body), 1);
    let (holder, name) = (program.add(Struct { items }), spelled(program, "module", "Stdlib"));
    let module = program.add(ModulePath { name });
    Ok(List::from_slice(&[program.add(Open { module: holder }), program.add(Include { module })]))
}

/// Reads the modules of the library that the program names.
#[pass(module, check, before = "resolve-names")]
fn link_library(program: &mut Program) -> Result<(), Diagnostic> {
    let (root, language) = (program.root, program.language());
    let File { library, items: own } = program
        .get(root)
        .ok_or_else(|| Diagnostic::error(format!("`{language}` takes whole files only")))?;
    if is_interactive(program) {
        session::name_answers(program, &own);
    }
    if !library.is_empty() || is_interactive(program) && program.fact::<LibraryNames>().is_some() {
        return Ok(());
    }
    let (needed, first) = (mentioned(program, 0), program.name_count());
    let declared: FxHashSet<&str> = program
        .descendants(root)
        .flat_map(|it| program.binders(it))
        .map(|it| program.spelling(it).as_str())
        .collect();
    program.begin_library();
    // The keywords of an extension are not the library's concern.
    program.set_language(Language::named("minicaml")?);
    let (mut items, mut seen) = (pervasive(program)?, FxHashSet::from_iter(["Stdlib"]));
    for (module, name) in needed {
        let is_new = !seen.contains(module);
        load(program, module, &mut seen, &mut items)?;
        let is_missing =
            || inventory::iter::<LibrarySource>.into_iter().all(|it| it.module != module);
        if is_new
            && OCAML.split(' ').any(|it| it == module)
            && is_missing()
            && !declared.contains(format!("module {module}").as_str())
        {
            let error =
                Diagnostic::error(format!("the library module `{module}` is not supported"))
                    .at(program.name_span(name));
            program.report(error);
        }
    }
    if is_interactive(program) {
        OCAML
            .split_whitespace()
            .try_for_each(|module| load(program, module, &mut seen, &mut items))?;
        program.end_library();
    }
    let body = program.add(Struct { items });
    let defined = define(program, "module", "Stdlib".into(), body);
    // It is the program that opens it, so the library's own names stay hidden.
    program.origin = program.span(root);
    let library = List::from_slice(&[defined, open(program, "Stdlib")]);
    let names = LibraryNames(first..program.name_count());
    program.record(names);
    program.set_language(language);
    program.root = root;
    program.overwrite(root, File { library, items: own });
    Ok(())
}

/// Drops the definitions of the library that the program cannot reach.
#[pass(module, check, after = "resolve-names", before = "check-types")]
fn prune_library(program: &mut Program) -> Result<(), Diagnostic> {
    let (root, File { library, items }) = (program.root, program.read(program.root));
    let (mut predefined, mut needed, mut kept) =
        (FxHashMap::default(), FxHashSet::default(), [List::new(), List::new()]);
    let uses = |item| program.descendants(item).flat_map(|node| program.uses(node));
    let both = [library, items].map(|it| flattened(program, &it));
    for (part, &item) in both
        .iter()
        .enumerate()
        .flat_map(|(part, items)| items.iter().map(move |it| (part, it)))
        .rev()
    {
        let names = program.exports(item);
        let is_lasting = |&name: &Name| {
            program.spelling(name).as_str().contains(' ') || program.text(name).starts_with("__")
        };
        predefined.extend(
            names.iter().filter(|it| is_lasting(it)).map(|&name| (program.spelling(name), name)),
        );
        // What the program's applications of the library's functors made is the library's too.
        let is_optional = !names.is_empty()
            && !is_interactive(program)
            && names.iter().all(|&name| is_of_library(program, name))
            && (!program.is::<Revealed>(item) || is_its_source(program, item));
        if !is_optional || names.iter().any(|name| needed.contains(name) || is_lasting(name)) {
            needed.extend(uses(item));
            kept[part].push(item);
        }
    }
    let [library, items] = kept.map(|it| it.into_iter().rev().collect());
    program.overwrite(root, File { library, items });
    let known = &mut program.fact_mut::<Declarations>().predefined;
    if known.is_empty() {
        *known = predefined;
    }
    Ok(())
}
