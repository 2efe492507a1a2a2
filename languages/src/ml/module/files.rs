//! A program of several files. Each is a module, with its interface if it has one, and comes after
//! those that it names.

use super::*;
use crate::ml::{Original, module_of};
use nanoc_core::Identifier;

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
    let mut units: Vec<Unit> = Vec::new();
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
        let index = units.iter().position(|it| it.module == module).unwrap_or(units.len());
        units.extend((index == units.len()).then(|| Unit {
            module,
            parts: [None; 2],
            needs: Vec::new(),
        }));
        let unit = &mut units[index];
        if unit.parts[usize::from(is_interface(name))].replace((node, text)).is_some() {
            return Err(Diagnostic::error(format!(
                "`{name}` is a second file for the module `{}`",
                unit.module
            )));
        }
        let declared: Vec<&str> = program
            .descendants(node)
            .filter(|&it| program.is::<Define>(it) || program.is::<Functor>(it))
            .map(|it| program.text(program.binders(it)[0]))
            .collect();
        let outermost = library::mentioned(program, first)
            .into_iter()
            .map(|(module, mention)| (Identifier::of(module).text, mention))
            .filter(|it| program.text(it.1).split(['.', '(']).next() == Some(it.0));
        unit.needs.extend(outermost.filter(|it| !declared.contains(&it.0)));
    }
    let mut order = Vec::new();
    (0..units.len())
        .try_for_each(|index| visit(program, &units, index, &mut Vec::new(), &mut order))?;
    let (mut items, mut text) = (List::new(), String::new());
    for Unit { module, parts, .. } in order.into_iter().map(|index| &units[index]) {
        let body = match *parts {
            [Some((body, _)), Some((signature, _))] => program.add(Sealed { body, signature }),
            [Some((only, _)), None] => only,
            [None, Some((types, _))]
                if !program.descendants(types).any(|it| program.is::<Value>(it)) =>
            {
                types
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

fn visit(
    program: &Program,
    units: &[Unit],
    index: usize,
    path: &mut Vec<usize>,
    order: &mut Vec<usize>,
) -> Result<(), Diagnostic> {
    if order.contains(&index) {
        return Ok(());
    }
    path.push(index);
    for &(needed, mention) in &units[index].needs {
        // A file that names its own module means the library's.
        let Some(next) = units.iter().position(|it| it.module == needed).filter(|&it| it != index)
        else {
            continue;
        };
        if let Some(start) = path.iter().position(|&it| it == next) {
            let cycle: Vec<&str> =
                path[start..].iter().chain([&next]).map(|&it| units[it].module.as_str()).collect();
            return Err(Diagnostic::error(format!(
                "these modules need each other: {}",
                cycle.join(" -> ")
            ))
            .at(program.name_span(mention)));
        }
        visit(program, units, next, path, order)?;
    }
    order.extend(path.pop());
    Ok(())
}
