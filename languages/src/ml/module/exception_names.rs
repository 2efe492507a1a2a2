//! What exceptions are called when they are printed. As in OCaml, that depends only on where one is
//! written: `File.M.E`, `File.F(X).E` in a functor, and just `E` where no path leads to it.

use super::*;
use crate::variant::Exception;
use nanoc_core::Span;
use rustc_hash::FxHashMap;

/// The fact of each exception's path, by the place of its name, which its copies share.
#[derive(Clone, Default)]
struct Paths(FxHashMap<Span, String>);

pub(crate) fn exception_name(program: &Program, name: Name) -> &str {
    let (text, paths) = (program.text(name), program.fact::<Paths>());
    let Some(path) = paths.and_then(|it| it.0.get(&program.name_span(name))) else { return text };
    // OCaml's own exceptions are in no module, though the library declares them.
    let is_predefined = is_of_library(program, name) && path.strip_prefix("Stdlib.") == Some(text);
    if is_predefined && text != "Exit" { text } else { path }
}

/// Finds the exceptions of a file whose modules are still as they were written.
pub(super) fn record(program: &mut Program, library: &[Node], items: &[Node]) {
    library.iter().for_each(|&item| visit(program, item, ""));
    for &item in items {
        // What has no place is the module of one of several files.
        let file = program.sources().position(program.span(item)).map(|it| module_of(it.file));
        visit(program, item, &file.filter(|it| !it.starts_with('<')).unwrap_or_default());
    }
}

fn visit(program: &mut Program, node: Node, path: &str) {
    let within = |name: &str| if path.is_empty() { name.into() } else { format!("{path}.{name}") };
    if program.is::<Exception>(node) {
        let name = program.exports(node)[0];
        let (place, path) = (program.name_span(name), within(program.text(name)));
        program.fact_mut::<Paths>().0.insert(place, path);
    } else if let Some(Define { name, body }) = program.get(node) {
        if program.text(name) != "_" {
            deep(|| visit(program, body, &within(program.text(name))));
        }
    } else if let Some(Functor { parameter, signature, body }) = program.get(node) {
        let is_generative = program.text(parameter) == "_"
            && program.get::<Struct>(signature).is_some_and(|it| it.items.is_empty())
            && program.span(signature) == program.name_span(parameter);
        if !is_generative {
            deep(|| visit(program, body, &format!("{path}({})", program.text(parameter))));
        }
    } else if let Some(Struct { items }) = program.get(node) {
        items.into_iter().for_each(|item| visit(program, item, path));
    } else if let Some(Sealed { body, .. }) = program.get(node) {
        deep(|| visit(program, body, path));
    } else if let Some(Open { module }) = program.get(node) {
        // The library opens its own `Stdlib`, within the one that programs see.
        let path = if library::is_its_source(program, node) { "" } else { path };
        deep(|| visit(program, module, path));
    }
}
