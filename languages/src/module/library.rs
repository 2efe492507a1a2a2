//! Adds the library to a program: only the modules that it names are read, and only the
//! definitions that it can reach are checked and compiled.

use super::*;
use nanoc_core::{FixedSpellings, Language};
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

/// The fact of how many names the program had before the library came.
#[derive(Clone)]
struct FirstLibraryName(usize);

/// Whether the library declares a name.
pub fn is_of_library(program: &Program, name: Name) -> bool {
    program.fact::<FirstLibraryName>().is_some_and(|first| name.index() >= first.0)
}

/// The modules that the names made since `first` mention, each with such a name.
fn mentioned(program: &Program, first: usize) -> Vec<(&'static str, Name)> {
    let modules = |name| {
        let (text, is_module) = (program.text(name), program.spelling(name).as_str().starts_with("module "));
        let path = if is_module { text } else { text.rsplit_once('.').map_or("", |it| it.0) };
        path.split('.').filter(|it| it.starts_with(char::is_uppercase)).map(move |module| (module, name))
    };
    program.names_from(first).flat_map(modules).collect()
}

/// The items of a module, unless it has no sources.
fn read(program: &mut Program, module: &str) -> Result<Option<List<Node>>, Diagnostic> {
    let mut sources: Vec<_> = inventory::iter::<LibrarySource>.into_iter().filter(|it| it.module == module).collect();
    sources.sort_by_key(|source| (source.order, source.name));
    let mut items = List::new();
    for source in &sources {
        program.parse(source.name, source.text)?;
        items.extend(program.read::<File>(program.root).items);
    }
    Ok(Some(items).filter(|_| !sources.is_empty()))
}

/// Adds a module to `items`, after those that it needs.
fn load(program: &mut Program, module: &'static str, seen: &mut FxHashSet<&'static str>, items: &mut List<Node>) -> Result<(), Diagnostic> {
    let first = program.name_count();
    if let Some(own) = seen.insert(module).then(|| read(program, module)).transpose()?.flatten() {
        mentioned(program, first).into_iter().try_for_each(|(needed, _)| load(program, needed, seen, items))?;
        let name = spelled(program, "module", module);
        items.push(program.add(Structure { name, items: own }));
    }
    Ok(())
}

/// Reads the modules of the library that the program names.
#[pass(module, check, before = "resolve-names")]
fn link_library(program: &mut Program) -> Result<(), Diagnostic> {
    let (root, language) = (program.root, program.language());
    let File { library, items: own } = program.get(root).ok_or_else(|| Diagnostic::error(format!("`{language}` takes whole files only")))?;
    if !library.is_empty() {
        return Ok(());
    }
    let (needed, first) = (mentioned(program, 0), program.name_count());
    let declared: FxHashSet<&str> = program.descendants(root).flat_map(|it| program.binders(it)).map(|it| program.spelling(it).as_str()).collect();
    program.record(FirstLibraryName(first));
    // The keywords of an extension are not the library's concern.
    program.set_language(Language::named("minicaml")?);
    let (mut items, mut seen) = (read(program, "Stdlib")?.unwrap_or_default(), FxHashSet::from_iter(["Stdlib"]));
    for (module, name) in needed {
        let is_new = !seen.contains(module);
        load(program, module, &mut seen, &mut items)?;
        let is_missing = || inventory::iter::<LibrarySource>.into_iter().all(|it| it.module != module);
        if is_new && OCAML.split(' ').any(|it| it == module) && is_missing() && !declared.contains(format!("module {module}").as_str()) {
            let error = Diagnostic::error(format!("the library module `{module}` is not supported")).at(program.name_span(name));
            program.report(error);
        }
    }
    let [name, module] = [(); 2].map(|()| spelled(program, "module", "Stdlib"));
    let library = List::from_slice(&[program.add(Structure { name, items }), program.add(Open { module })]);
    program.set_language(language);
    program.root = root;
    program.overwrite(root, File { library, items: own });
    Ok(())
}

/// Drops the definitions of the library that the program cannot reach.
#[pass(module, check, after = "resolve-names", before = "check-types")]
fn prune_library(program: &mut Program) -> Result<(), Diagnostic> {
    let (root, File { library, items }) = (program.root, program.read(program.root));
    if program.fact::<FixedSpellings>().is_some() {
        return Ok(());
    }
    let (all, mut predefined, mut paths) = (flattened(program, &library), FxHashMap::default(), FxHashMap::default());
    record_paths(program, &library, "", &mut paths);
    let uses = |item| program.descendants(item).flat_map(|node| program.uses(node));
    let mut needed: FxHashSet<Name> = items.iter().flat_map(|&item| uses(item)).collect();
    let mut kept = List::new();
    for &item in all.iter().rev() {
        let names = program.exports(item);
        let is_lasting = |&name: &Name| program.spelling(name).as_str().contains(' ') || program.text(name).starts_with("__");
        predefined.extend(names.iter().filter(|it| is_lasting(it)).map(|&name| (program.spelling(name), name)));
        if names.iter().any(|name| needed.contains(name) || is_lasting(name)) {
            needed.extend(uses(item));
            kept.push(item);
        }
    }
    kept.reverse();
    program.overwrite(root, File { library: kept, items });
    program.fact_mut::<Declarations>().predefined = predefined;
    program.record(FixedSpellings(paths));
    Ok(())
}

/// The library is not printed with a program, so its names are printed with their paths.
fn record_paths(program: &Program, items: &[Node], path: &str, paths: &mut FxHashMap<Name, Symbol>) {
    for &item in items {
        if let Some(Structure { name, items }) = program.get(item) {
            record_paths(program, &items, &format!("{path}{}.", program.text(name)), paths);
            continue;
        }
        for name in program.exports(item) {
            let text = program.text(name);
            let is_word = text.starts_with(|it: char| it.is_alphabetic() || it == '_') && !["mod", "land", "lor", "lxor", "lsl", "lsr", "asr", "or"].contains(&text);
            let spelling = match text {
                "[]" => text.to_owned(),
                "::" => "( :: )".to_owned(),
                _ if is_word => format!("{path}{text}"),
                _ => format!("{path}( {text} )"),
            };
            paths.insert(name, spelling.as_str().into());
        }
    }
}
