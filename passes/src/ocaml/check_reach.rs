//! Refuses a program that can reach an extension node or a C binding. All that is evaluated counts
//! as reached, but for definitions that only make functions or data: those wait to be named.

use super::lower_extension_nodes::Gaps;
use nanoc_languages::atom::Atom;
use nanoc_languages::definition::Binding;
use nanoc_languages::external::External;
use nanoc_languages::lc::Fun;
use nanoc_languages::ml::{BLOCK_SHAPE, Former, Local, has_modules};
use nanoc_languages::prelude::*;
use nanoc_languages::{array::Array, record::Entry, string::Text};
use rustc_hash::FxHashMap;

/// Refuses the extension nodes and C bindings that the program can reach.
#[pass(
    definition,
    when = extension-node,
    after = "flatten-modules",
    before = "expand-formats",
    before = "lower-labels"
)]
fn check_reach(cx: &mut Program) -> Result<(), Diagnostic> {
    let Some(Gaps(gaps)) = cx.fact().filter(|_| !has_modules(cx)) else { return Ok(()) };
    // Each node comes with the variable that led to it.
    let (mut pending, mut waiting) = (vec![(cx.root, None)], FxHashMap::default());
    while let Some((node, mention)) = pending.pop() {
        if let Some(Local { item, body }) = cx.get(node) {
            pending.push((body, mention));
            waiting.extend(cx.get::<External>(item).map(|it| (it.name, item)));
            for part in cx.children(item) {
                match inert_definition(cx, part) {
                    Some((name, value)) => _ = waiting.insert(name, value),
                    None => pending.push((part, mention)),
                }
            }
            continue;
        }
        let may_be_gap = cx.is::<Text>(node) || cx.is::<Bind>(node) || cx.is::<External>(node);
        if let Some(message) = gaps.get(&cx.span(node)).filter(|_| may_be_gap) {
            return Err(refusal(cx, message, node, mention));
        }
        let named = cx.uses(node).into_iter().filter_map(|name| waiting.remove(&name));
        pending.extend(named.map(|value| (value, Some(node))));
        pending.extend(cx.children(node).into_iter().rev().map(|child| (child, mention)));
    }
    Ok(())
}

fn inert_definition(cx: &Program, node: Node) -> Option<(Name, Node)> {
    let Binding { pattern, value } = cx.get(node)?;
    let Bind { name } = cx.get(pattern)?;
    // An extension node in the place of the pattern is reached at once.
    let is_gap = cx.fact::<Gaps>().is_some_and(|it| it.0.contains_key(&cx.span(pattern)));
    (!is_gap && is_inert(cx, value)).then_some((name, value))
}

fn is_inert(cx: &Program, node: Node) -> bool {
    if cx.is::<Fun>(node) || cx.is::<Atom>(node) || cx.is::<Former>(node) {
        return true;
    }
    let is_data = cx.is::<Entry>(node)
        || cx.is::<Array>(node)
        || cx.children(node).is_empty()
        || cx.is::<Expr>(node) && BLOCK_SHAPE.case(cx, node)(cx, node).is_some();
    is_data && cx.children(node).into_iter().all(|part| deep(|| is_inert(cx, part)))
}

fn refusal(cx: &Program, message: &str, node: Node, mention: Option<Node>) -> Diagnostic {
    match mention.filter(|&it| !cx.span(it).is_empty()) {
        Some(mention) if cx.is::<External>(node) => {
            cx.error(mention, message).label(cx.span(node), "it is declared here")
        }
        Some(mention) => {
            cx.error(node, message).label(cx.span(mention), "the program reaches it from here")
        }
        None => cx.error(node, message),
    }
}
