//! A whole program: a series of items, each checked as a phrase of its own.

use super::*;
use nanoc_core::{Namespace, Span};
use std::path::Path;

/// The fact of how the program was written, as one file.
#[derive(Clone)]
pub(crate) struct Original {
    pub root: Node,
    pub text: String,
}

/// Whether a program is still made of files. Once it is changed, it has no text until it is flattened.
pub fn has_modules(program: &Program) -> bool {
    program.is::<File>(program.root)
}

/// Whether only checks have run on a program of files. It is then shown and saved as it was written.
pub fn is_as_written(program: &Program) -> bool {
    program.fact::<Original>().is_some_and(|it| it.root == program.root)
}

/// An expression among the items.
pub(super) fn evaluation(program: &mut Program, value: Node, tail: Option<Node>) -> Node {
    let whole = std::mem::take(&mut program.origin);
    program.origin = program.span(value);
    let name = program.unresolved("_");
    let head = program.add(Evaluation { name, value, is_answer: false });
    program.origin = whole;
    link(program, head, tail)
}

/// A program that prints the value of its last item, if that is an expression.
pub(super) fn with_answer(program: &mut Program, chain: Option<Node>) -> Node {
    let items = elements(program, chain);
    if let Some(&last) = flattened(program, &items).last()
        && let Some(evaluation) = program.get(last)
    {
        program.overwrite(last, Evaluation { is_answer: true, ..evaluation });
    }
    program.add(File { library: List::new(), items })
}

/// The items of a program, without those of the library.
pub fn own_items(program: &Program) -> List<Node> {
    program.get::<File>(program.root).map_or(List::from_elem(program.root, 1), |it| it.items)
}

/// The items that these stand for, with groups taken apart.
pub fn flattened(program: &Program, items: &[Node]) -> Vec<Node> {
    let mut pending: Vec<Node> = items.iter().rev().copied().collect();
    let mut flat = Vec::new();
    while let Some(item) = pending.pop() {
        match program.get(item) {
            Some(Group { items }) => pending.extend(items.into_iter().rev()),
            None => flat.push(item),
        }
    }
    flat
}

/// Whether the library declares a name.
pub fn is_of_library(program: &Program, name: Name) -> bool {
    let span = program.name_span(name);
    span != Span::default() && !program.sources().is_own(span)
}

/// The name of the module that a file holds.
pub fn module_of(file: &str) -> String {
    let mut module = Path::new(file).file_stem().unwrap_or_default().to_string_lossy().into_owned();
    module.get_mut(..1).into_iter().for_each(str::make_ascii_uppercase);
    module
}

#[cases(TYPE_OF, ml)]
fn type_of(cx: &mut Checker, node: Node) -> Typing {
    match node {
        File { items, .. } => {
            cx.types.signature = Some(Vec::new());
            cx.items(&items).map(|()| cx.named("unit", &[]))
        }
    }
}

#[cases(DECLARE, ml)]
fn declare(cx: &mut Checker, node: Node) -> Result<(), Diagnostic> {
    match node {
        Group { items } => deep(|| cx.items(&items)),
        Evaluation { name, value, .. } => cx.definitions(node, |cx| {
            let found = cx.infer(value)?;
            cx.restrict(value, found);
            cx.declare(name, found);
            Ok(List::from_elem(found, 1))
        }),
    }
}

impl Checker<'_> {
    /// Checks items in turn. After a mistake in the definition of a value it goes on.
    pub(crate) fn items(&mut self, items: &[Node]) -> Result<(), Diagnostic> {
        for item in flattened(self, items) {
            let names = self.exports(item);
            let is_variable = |&name: &Name| self.namespace(name) == Namespace::VARIABLE;
            if names.is_empty() || !names.iter().all(is_variable) {
                self.phrase(|cx| cx.item(item))?;
                continue;
            }
            if let Err(error) = self.unlisted(|cx| cx.phrase(|cx| cx.item(item))) {
                self.report(error);
                self.give_every_type(item, &names)?;
            }
            let shown: List<Name> = names.into_iter().filter(|&it| self.text(it) != "_").collect();
            self.types.signature.iter_mut().for_each(|listed| listed.extend(&shown));
        }
        Ok(())
    }

    /// Runs `check`, and leaves what it defines out of the answer of `nanoc check --types`.
    pub(crate) fn unlisted<T>(&mut self, check: impl FnOnce(&mut Self) -> T) -> T {
        let listed = self.types.signature.take();
        let result = check(self);
        self.types.signature = listed;
        result
    }

    /// So the rest of the program is checked without an echo of the mistake.
    fn give_every_type(&mut self, item: Node, names: &[Name]) -> Result<(), Diagnostic> {
        self.definitions(item, |cx| {
            let anything = cx.unknown();
            names.iter().for_each(|&name| cx.declare(name, anything));
            Ok(List::from_elem(anything, 1))
        })
    }
}

#[cases(IS_VALUE, ml)]
fn is_value(cx: &Program, node: Node) -> bool {
    match node {
        Group { items } => are_values(cx, &items),
        Evaluation { value, .. } => are_values(cx, &[value]),
    }
}

#[cases(PRINT, ml)]
fn print(cx: &mut Printer, node: Node, slot: Slot) {
    match node {
        File { .. } => match cx.fact::<Original>().cloned() {
            Some(original) => cx.token(original.text.trim_end()),
            // A dump holds the text that its tree was read from.
            None => {
                let text = cx.sources().texts().next().map(|it| it.1.trim_end().to_owned());
                cx.token(&text.unwrap_or_default())
            }
        },
    }
}
