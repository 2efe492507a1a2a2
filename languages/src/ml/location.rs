//! Variables that stand for their own place in the source, unless the program defines them.

use crate::prelude::*;
use crate::{string::Text, tuple::Tuple};
use nanoc_core::{RESOLVE, Resolver};

layer! {
    /// `__FILE__`, `__LINE__`, `__LOC__`, `__MODULE__` and `__POS__`.
    partial language location: tuple;
}

const NAMES: [&str; 5] = ["__FILE__", "__LINE__", "__LOC__", "__MODULE__", "__POS__"];

#[cases(RESOLVE, location)]
fn resolve(cx: &mut Resolver, node: Node) {
    match node {
        Variable { name } if NAMES.contains(&cx.text(name)) && cx.lookup(name).is_none() => {
            let place = cx
                .sources()
                .position(cx.span(node))
                .map(|it| (it.file.to_owned(), it.line as i64, it.column as i64 - 1));
            let (file, line, start) = place.unwrap_or_default();
            let end = start + cx.text(name).len() as i64;
            let text = |text: &str| Text::of(text.as_bytes());
            match cx.text(name) {
                "__FILE__" => cx.overwrite(node, text(&file)),
                "__LINE__" => cx.overwrite(node, Integer { value: line }),
                "__LOC__" => cx.overwrite(
                    node,
                    text(&format!("File \"{file}\", line {line}, characters {start}-{end}")),
                ),
                "__MODULE__" => cx.overwrite(node, text(&crate::module::module_of(&file))),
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
