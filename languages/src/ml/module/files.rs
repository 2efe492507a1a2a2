//! A program of several files. Each is a module, with its interface if it has one, and comes after
//! those that it names.

use super::*;
use crate::ml::{Original, module_of};
use nanoc_core::Identifier;
use rustc_hash::{FxHashMap, FxHashSet};

#[derive(Default)]
struct Unit<'a> {
    module: String,
    /// The implementation and the interface, each with its text.
    parts: [Option<(Node, &'a str)>; 2],
    needs: Vec<(&'static str, Name)>,
}

/// Reads `.ml` and `.mli` files, given as names and texts, and makes them the root.
pub fn read_files(program: &mut Program, files: &[(String, String)]) -> Result<(), Diagnostic> {
    let is_interface = |name: &str| name.ends_with(".mli");
    if let [(name, text)] = files
        && !is_interface(name)
    {
        program.parse(name, text)?;
        program.record(Original { root: program.root, text: text.clone() });
        return Ok(());
    }
    let language = program.language();
    if !language.includes("module") {
        let error = Diagnostic::error(format!("a program in `{language}` is one file"));
        return Err(error.help("several files, and interfaces, belong to layer `module`"));
    }
    let (mut units, mut places) = (Vec::<Unit>::new(), FxHashMap::default());
    let mut other_modules: FxHashSet<&str> =
        inventory::iter::<library::LibraryModule>.into_iter().map(|it| it.name).collect();
    for (name, text) in files {
        let module = module_of(name);
        let first = program.name_count();
        let mut node = match is_interface(name) {
            true => program.parse_as(&INTERFACE, name, text)?,
            false => program.parse(name, text).map(|()| program.root)?,
        };
        if let Some(File { items, .. }) = program.get(node) {
            program.origin = program.span(node);
            node = program.add(Struct { items });
        }
        let index = *places.entry(module.clone()).or_insert(units.len());
        units.extend((index == units.len()).then(|| Unit { module, ..Unit::default() }));
        let unit = &mut units[index];
        if unit.parts[usize::from(is_interface(name))].replace((node, text)).is_some() {
            return Err(Diagnostic::error(format!(
                "`{name}` is a second file for the module `{}`",
                unit.module
            )));
        }
        let declared: FxHashSet<&str> = program
            .descendants(node)
            .filter(|&it| program.is::<Define>(it) || program.is::<Functor>(it))
            .map(|it| program.text(program.binders(it)[0]))
            .collect();
        let outermost = library::mentioned(program, first)
            .into_iter()
            .map(|(module, mention)| (Identifier::of(module).text, mention))
            .filter(|it| program.text(it.1).split(['.', '(']).next() == Some(it.0));
        let mut seen = FxHashSet::default();
        unit.needs.extend(outermost.filter(|it| !declared.contains(it.0) && seen.insert(it.0)));
        other_modules.extend(declared);
    }
    let order = in_order(program, &units, &places, &other_modules)?;
    let (mut items, mut text) = (List::new(), String::new());
    for Unit { module, parts, .. } in order.into_iter().map(|index| &units[index]) {
        let body = match *parts {
            [Some((body, _)), Some((signature, _))] => program.add(Sealed { body, signature }),
            [Some((only, _)), None] => only,
            [None, Some((types, _))] if !has_values(program, types) => {
                check_written_out(program, types).and(Ok(types))?
            }
            _ => {
                return Err(Diagnostic::error(format!(
                    "the module `{module}` has an interface with values, and no `.ml` file"
                )));
            }
        };
        let origin = std::mem::take(&mut program.origin);
        items.push(define(program, MODULES, module.as_str().into(), body));
        program.origin = origin;
        let signature =
            parts[0].and(parts[1]).map(|it| format!(" : sig\n{}\nend", it.1.trim_end()));
        text += &format!(
            "module {module}{} = struct\n{}\nend\n",
            signature.unwrap_or_default(),
            parts[0].or(parts[1]).map_or("", |it| it.1.trim_end())
        );
    }
    program.root = program.add(File { library: List::new(), items });
    program.record(Original { root: program.root, text });
    Ok(())
}

/// Whether an interface promises values, outside the signatures that it only defines.
fn has_values(program: &Program, node: Node) -> bool {
    match program.get(node) {
        Some(Define { name, .. }) if program.namespace(name) == SIGNATURES => false,
        _ if program.is::<Value>(node) => true,
        _ => program.children(node).into_iter().any(|it| deep(|| has_values(program, it))),
    }
}

/// An interface without an implementation is read as a structure, and so is each signature that it
/// gives to a module.
fn check_written_out(program: &Program, node: Node) -> Result<(), Diagnostic> {
    let parts: Vec<Node> = if let Some(Struct { items }) = program.get(node) {
        let signature = |item| match program.get(item) {
            Some(Define { name, body }) => (program.namespace(name) == MODULES).then_some(body),
            None => program.get::<Include>(item).map(|it| it.module),
        };
        flattened(program, &items).into_iter().filter_map(signature).collect()
    } else if let Some(Functor { body, .. }) = program.get(node) {
        vec![body]
    } else if program
        .get::<ModulePath>(node)
        .is_some_and(|it| program.namespace(it.name) == MODULES)
    {
        Vec::new()
    } else {
        let error =
            program.error(node, "an interface without a `.ml` file cannot use a signature here");
        return Err(error.help("write it out as `sig ... end`, or add the `.ml` file"));
    };
    parts.into_iter().try_for_each(|it| deep(|| check_written_out(program, it)))
}

/// That one unit names another.
#[derive(Clone, Copy)]
struct Need {
    from: usize,
    to: usize,
    mention: Name,
}

/// The units, each after those that it names. Where that makes a cycle, the name of a later file is
/// taken to mean a module of the library, or one within some file, if there is one.
fn in_order(
    program: &Program,
    units: &[Unit],
    places: &FxHashMap<String, usize>,
    other_modules: &FxHashSet<&str>,
) -> Result<Vec<usize>, Diagnostic> {
    let mut needs: Vec<Vec<Need>> = Vec::new();
    for (from, unit) in units.iter().enumerate() {
        let need = |&(module, mention)| Some(Need { from, to: *places.get(module)?, mention });
        // A file that names its own module means the library's.
        needs.push(unit.needs.iter().filter_map(need).filter(|it| it.to != from).collect());
    }
    let mut search = Search { order: Vec::new(), is_done: vec![false; units.len()] };
    for first in 0..units.len() {
        let count = search.order.len();
        while let Err(cycle) = search.visit(&needs, first, &mut Vec::new()) {
            let is_doubtful =
                |it: &&Need| it.to > it.from && other_modules.contains(&*units[it.to].module);
            let Some(doubtful) = cycle.iter().find(is_doubtful) else {
                return Err(circular(program, units, &cycle));
            };
            needs[doubtful.from].retain(|it| it.to != doubtful.to);
            search.forget_after(count);
        }
    }
    Ok(search.order)
}

struct Search {
    order: Vec<usize>,
    is_done: Vec<bool>,
}

impl Search {
    /// Adds a unit after all that it needs, or returns a cycle.
    fn visit(
        &mut self,
        needs: &[Vec<Need>],
        unit: usize,
        path: &mut Vec<Need>,
    ) -> Result<(), Vec<Need>> {
        if self.is_done[unit] {
            return Ok(());
        } else if let Some(start) = path.iter().position(|it| it.from == unit) {
            return Err(path.split_off(start));
        }
        for &need in &needs[unit] {
            path.push(need);
            deep(|| self.visit(needs, need.to, path))?;
            path.pop();
        }
        self.is_done[unit] = true;
        self.order.push(unit);
        Ok(())
    }

    /// Takes back what was added for a visit that failed.
    fn forget_after(&mut self, count: usize) {
        self.order.drain(count..).for_each(|unit| self.is_done[unit] = false);
    }
}

fn circular(program: &Program, units: &[Unit], cycle: &[Need]) -> Diagnostic {
    let last = cycle[cycle.len() - 1];
    let members = cycle.iter().map(|it| it.from).chain([last.to]);
    let names: Vec<&str> = members.map(|it| units[it].module.as_str()).collect();
    Diagnostic::error(format!("these modules need each other: {}", names.join(" -> ")))
        .at(program.name_span(last.mention))
}
