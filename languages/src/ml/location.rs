//! Variables that stand for their own place in the source, unless the program defines them.

use crate::definition::Binding;
use crate::ml::module_of;
use crate::prelude::*;
use crate::string::Text;
use crate::tuple::Tuple;
use nanoc_core::{Namespace, RESOLVE, Resolver};

layer! {
    /// `__FILE__`, `__LINE__`, `__LOC__`, `__MODULE__`, `__POS__` and `__FUNCTION__`.
    language location: definition + typedtuple;
}

const NAMES: [&str; 6] =
    ["__FILE__", "__LINE__", "__LOC__", "__MODULE__", "__POS__", "__FUNCTION__"];

#[cases(RESOLVE, location)]
fn resolve(cx: &mut Resolver, node: Node) {
    match node {
        Variable { name } if is_place(cx, name) && !cx.written_in().includes("location") => {
            let error =
                cx.error(node, "this belongs to layer `location`, which is not in the language");
            cx.report(error)
        }
        Variable { name } if is_place(cx, name) => {
            let place = cx.sources().stated_position(cx.span(node));
            let (file, line, start) = place
                .map(|it| (it.file.to_owned(), it.line as i64, it.column as i64 - 1))
                .unwrap_or_default();
            let end = start + cx.text(name).len() as i64;
            let text = |text: &str| Text::of(text.as_bytes());
            match cx.text(name) {
                "__FILE__" => cx.overwrite(node, text(&file)),
                "__LINE__" => cx.overwrite(node, Integer { value: line }),
                "__LOC__" => {
                    let place = format!("File \"{file}\", line {line}, characters {start}-{end}");
                    cx.overwrite(node, text(&place))
                }
                "__MODULE__" => cx.overwrite(node, text(&module_of(&file))),
                "__FUNCTION__" => {
                    let path = enclosing(cx, node);
                    cx.overwrite(node, text(&path))
                }
                _ => {
                    let file = cx.add(text(&file));
                    let numbers = [line, start, end].map(|value| cx.add(Integer { value }));
                    cx.overwrite(node, Tuple { parts: [file].into_iter().chain(numbers).collect() })
                }
            }
            cx.resolve(node)
        }
    }
}

fn is_place(cx: &mut Resolver, name: Name) -> bool {
    NAMES.contains(&cx.text(name)) && cx.find(cx.spelling(name)).is_none()
}

/// The file, and the modules and definitions that lead from it to a node.
fn enclosing(cx: &Program, goal: Node) -> String {
    let holds = |node: Node| {
        let (outer, inner) = (cx.span(node).range(), cx.span(goal).range());
        outer.start <= inner.start && inner.end <= outer.end
    };
    let file = cx.sources().position(cx.span(goal)).map(|it| module_of(it.file));
    let (mut path, mut pending) = (Vec::from_iter(file), vec![cx.root]);
    let mut is_in_definition = false;
    while let Some(node) = pending.pop().filter(|&it| it != goal) {
        let is_module = |&name: &Name| cx.namespace(name) == Namespace::MODULE;
        if let Some(Binding { pattern, value }) = cx.get(node) {
            let is_named = !is_in_definition || cx.is::<crate::lc::Fun>(value);
            let name = cx.get::<Bind>(pattern).filter(|it| is_named && cx.text(it.name) != "_");
            path.extend(name.map(|it| cx.text(it.name).to_owned()));
            is_in_definition = true;
        } else if cx.is::<crate::ml::Item>(node) && !cx.span(node).is_empty() {
            path.extend(
                cx.binders(node).into_iter().find(is_module).map(|it| cx.text(it).to_owned()),
            );
        }
        // What stands for one of several files has no place.
        let children = cx.children(node).into_iter();
        pending.extend(children.filter(|&it| holds(it) || cx.span(it).is_empty()));
    }
    path.join(".")
}
