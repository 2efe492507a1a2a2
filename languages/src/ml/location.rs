//! Variables that stand for their own place in the source, unless the program defines them.

use crate::definition::Binding;
use crate::lc::{Apply, Fun};
use crate::ml::{Part, module_of};
use crate::pair::Pair;
use crate::prelude::*;
use crate::string::Text;
use crate::tuple::Tuple;
use nanoc_core::{Namespace, RESOLVE, Resolver};

layer! {
    /// `__FILE__`, `__LINE__`, `__LOC__`, `__MODULE__`, `__POS__` and `__FUNCTION__`.
    language location: definition + typedtuple;
}

type Naming = fn(&Program, Node, &mut Path);

/// Adds to `__FUNCTION__` what a node that encloses it is called. By default that is nothing.
pub(crate) static NAME_PLACE: Operator<Naming> =
    Operator::<Naming>::new("name-place", "location", Part::class).with_default(|_, _, _| ());

/// The value of `__FUNCTION__`, as far as it is known.
#[derive(Default)]
pub(crate) struct Path {
    pub text: String,
    /// What follows the last name: the function that this names, or the body of a class.
    pub named: Option<Node>,
    /// Whether it is in a class, and in none of its methods.
    pub is_in_class: bool,
    is_in_definition: bool,
}

impl Path {
    pub fn enter(&mut self, separator: char, name: &str, named: Option<Node>) {
        self.text.extend((!self.text.is_empty()).then_some(separator));
        self.text += name;
        (self.named, self.is_in_class, self.is_in_definition) = (named, false, true);
    }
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
            let word = cx.text(name);
            describe(cx, node, word, node);
            cx.resolve(node)
        }
        Apply { function: function @ Variable { name }, argument } if is_place_of(cx, name) => {
            let word = cx.text(name).replace("_OF_", "_");
            describe(cx, function, &word, node);
            cx.overwrite(node, Pair { first: function, second: argument });
            cx.resolve(node)
        }
    }
}

/// Makes a node what one of [`NAMES`] says of the place of `subject`.
fn describe(cx: &mut Program, node: Node, word: &str, subject: Node) {
    let place = cx.sources().stated_position(cx.span(subject));
    let (file, line, start) = place
        .map(|it| (it.file.to_owned(), it.line as i64, it.column as i64 - 1))
        .unwrap_or_default();
    let length = if node == subject { word.len() } else { cx.span(subject).range().len() };
    let (before, after) = parentheses(cx, subject).unwrap_or_default();
    let (start, end) = (start - before as i64, start + (length + after) as i64);
    let text = |text: &str| Text::of(text.as_bytes());
    match word {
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
}

/// The place of a phrase takes in its parentheses. These are their widths on either side.
fn parentheses(cx: &Program, node: Node) -> Option<(usize, usize)> {
    let span = cx.span(node);
    let (file, rest) = (cx.sources().position(span)?.file, cx.sources().after(span)?.0);
    let (_, text) = cx.sources().texts().find(|it| it.0 == file)?;
    let earlier = text.get(..text.len().checked_sub(rest.len() + span.range().len())?)?;
    let (mut left, mut right) = (earlier, rest);
    while let Some(opened) = left.trim_end_matches(' ').strip_suffix('(')
        && let Some(closed) = right.trim_start().strip_prefix(')')
    {
        (left, right) = (opened, closed);
    }
    Some((earlier.len() - left.len(), rest.len() - right.len()))
}

/// `__LINE_OF__ e` is the line of that call, and `e`.
fn is_place_of(cx: &mut Resolver, name: Name) -> bool {
    ["__LINE_OF__", "__LOC_OF__", "__POS_OF__"].contains(&cx.text(name))
        && cx.written_in().includes("location")
        && cx.find(cx.spelling(name)).is_none()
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
    let mut path = Path { text: file.unwrap_or_default(), ..Path::default() };
    let mut pending = vec![cx.root];
    while let Some(node) = pending.pop().filter(|&it| it != goal) {
        enter(cx, node, &mut path);
        // What stands for one of several files has no place.
        let children = cx.children(node).into_iter();
        pending.extend(children.filter(|&it| holds(it) || cx.span(it).is_empty()));
    }
    path.text
}

fn enter(cx: &Program, node: Node, path: &mut Path) {
    if let Some(Binding { pattern, value }) = cx.get(node) {
        let is_named = !path.is_in_definition || cx.is::<Fun>(value);
        match cx.get::<Bind>(pattern).map(|it| cx.text(it.name)).filter(|_| is_named) {
            None | Some("_") => path.is_in_definition = true,
            Some(word) if word.starts_with(|it: char| it.is_alphabetic() || it == '_') => {
                path.enter('.', word, Some(value))
            }
            Some(operator) => path.enter('.', &format!("({operator})"), Some(value)),
        }
    } else if let Some(Fun { body, .. }) = cx.get(node) {
        if path.named != Some(node) && !path.text.ends_with(".(fun)") {
            path.enter('.', "(fun)", None);
        }
        path.named = Some(body);
    } else if cx.is::<crate::ml::Item>(node) && !cx.span(node).is_empty() {
        let is_module = |&name: &Name| cx.namespace(name) == Namespace::MODULE;
        if let Some(module) = cx.binders(node).into_iter().find(is_module) {
            path.enter('.', cx.text(module), None);
            path.is_in_definition = false;
        }
    } else if cx.is::<Part>(node) {
        NAME_PLACE.case(cx, node)(cx, node, path);
    }
}
