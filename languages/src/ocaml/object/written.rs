//! Object types as they are written, from that form and back to it.

use super::row::{Row, unify_methods};
use super::*;
use crate::private_row::LOOKS_OPEN;
use crate::typed::{ELABORATE, OUTLINE, Placeholder};

/// A message shows a longer type only around the method at fault.
const MOST_METHODS: usize = 8;

#[cases(ELABORATE, object)]
fn elaborate(cx: &mut Checker, node: Node) -> Typing {
    match node {
        Angled { entries, is_open } => {
            let mut methods: Vec<(Symbol, Node)> = Vec::new();
            for entry in entries {
                for (label, inner) in methods_of(cx, entry)? {
                    match methods.iter().find(|it| it.0 == label) {
                        None => methods.push((label, inner)),
                        Some(&(_, earlier)) if unify_methods(cx, inner, earlier) => {}
                        Some(_) => {
                            let message = format!("the method `{label}` has two different types");
                            return Err(cx.error(entry, message));
                        }
                    }
                }
            }
            let rest = if is_open { cx.anonymous() } else { cx.add(NoMethods {}) };
            Ok(Row { methods, rest }.node(cx))
        }
    }
}

/// The method of an entry, or all those of a type that it names.
fn methods_of(cx: &mut Checker, entry: Node) -> Result<Vec<(Symbol, Node)>, Diagnostic> {
    if let Some(Labelled { label, inner }) = cx.get(entry) {
        return Ok(vec![(label, cx.elaborate(inner)?)]);
    }
    let inherited = cx.elaborate(entry)?;
    Row::of(cx, inherited).filter(|it| it.is_closed(cx)).map(|it| it.methods).ok_or_else(|| {
        let text = cx.describe(inherited);
        cx.error(entry, format!("`{text}` is not known here as an object type without `..`"))
    })
}

#[cases(LOOKS_OPEN, object)]
fn looks_open(cx: &Program, node: Node) -> bool {
    match node {
        Angled { is_open, .. } => is_open,
    }
}

#[cases(OUTLINE, object)]
fn outline(cx: &mut Checker, node: Node, focus: Option<Symbol>) -> Node {
    match node {
        Methods { .. } => {
            let (row, mut entries) = (Row::read(cx, node), List::new());
            let is_long = focus.is_some() && row.methods.len() > MOST_METHODS;
            for (position, &(label, inner)) in row.methods.iter().enumerate() {
                if !is_long || position < 2 || Some(label) == focus {
                    entries.push(cx.add(Labelled { label, inner }));
                }
            }
            entries.extend(is_long.then(|| cx.add(Placeholder { spelling: "...".into() })));
            let is_open = !row.is_closed(cx);
            cx.add(Angled { entries, is_open })
        }
    }
}

#[cases(PRINT, object)]
fn print(cx: &mut Printer, node: Node, slot: Slot) {
    match node {
        Angled { entries, is_open } => cx.phrase(&SIMPLE_TYPE, slot, &mut |cx| {
            cx.token("<");
            for (position, &entry) in entries.iter().enumerate() {
                cx.print(entry, cx.slot(&TYPE));
                if is_open || position + 1 < entries.len() {
                    cx.glue();
                    cx.token(";");
                }
            }
            cx.token(if is_open { ".. >" } else { ">" });
        }),
        Labelled { label, inner } => {
            cx.token(&format!("{label} :"));
            cx.print(inner, cx.slot(&TYPE))
        }
        NoMethods {} => cx.token("< >"),
        Blueprint { members, .. } => {
            cx.token("object");
            members.iter().for_each(|&it| cx.print(it, cx.slot(&TYPE)));
            cx.token("end")
        }
        Member { label, is_variable, is_mutable, is_private, is_virtual, inner } => {
            cx.token(if is_variable { "val" } else { "method" });
            let words = [(is_mutable, "mutable"), (is_private, "private"), (is_virtual, "virtual")];
            words.iter().filter(|it| it.0).for_each(|it| cx.token(it.1));
            cx.token(&format!("{label} :"));
            inner.into_iter().for_each(|it| cx.print(it, cx.slot(&TYPE)))
        }
    }
}
