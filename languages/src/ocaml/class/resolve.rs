//! Finds the classes that names mean, and the variables that `inherit` brings into scope. No types
//! are needed for that: the text of a class shows its variables.

use super::*;
use crate::object::State;
use nanoc_core::{RESOLVE, Resolver};
use rustc_hash::FxHashMap;

/// The fact of the variables of each class and class type.
#[derive(Clone, Default)]
struct Variables(FxHashMap<Name, Vec<Symbol>>);

#[cases(RESOLVE, class)]
fn resolve(cx: &mut Resolver, node: Node) {
    match node {
        Classes { definitions } => {
            cx.bind_all(&cx.exports(node));
            for definition in definitions {
                cx.resolve(definition);
                let labels = variables(cx, cx.read::<ClassDefinition>(definition).body);
                for name in cx.exports(definition) {
                    cx.fact_mut::<Variables>().0.insert(name, labels.clone());
                }
            }
        }
        Opening { item, body } => {
            cx.scoped(|cx| [item, body].into_iter().for_each(|it| cx.resolve(it)))
        }
        Inherit { parent, ancestor, methods, .. } => {
            cx.resolve(parent);
            cx.origin = cx.span(node);
            let variables = variables(cx, parent).into_iter().map(|it| cx.fresh(it)).collect();
            cx.overwrite(node, Inherit { parent, variables, ancestor, methods })
        }
        New { name } | ClassPath { name, .. } | InterfacePath { name, .. } | Heirs { name, .. } => {
            let spelling = cx.spelling(name);
            if cx.is_member(name) || cx.find(spelling).is_some() {
                return next!();
            }
            let kind = if cx.is::<Type>(node) { "class type" } else { "class" };
            let error = cx.error(node, format!("unbound {kind} `{}`", class_text(cx, name)));
            cx.report(error)
        }
    }
}

/// The variables of a class or of a class type, each once.
fn variables(cx: &Program, class: Node) -> Vec<Symbol> {
    let (mut labels, mut pending) = (Vec::new(), vec![class]);
    while let Some(node) = pending.pop() {
        if cx.is::<ClassPath>(node) || cx.is::<InterfacePath>(node) {
            let name = cx.original(cx.uses(node)[0]);
            labels.extend(
                cx.fact::<Variables>().and_then(|it| it.0.get(&name)).into_iter().flatten(),
            );
        } else if let Some(member) = cx.get::<Member>(node) {
            labels.extend(member.is_variable.then_some(member.label));
        } else if let Some(Object { components, .. }) = cx.get(node) {
            pending.extend(components.iter().filter_map(|&it| Some(cx.get::<State>(it)?.stated)));
            pending.extend(components.iter().filter_map(|&it| Some(cx.get::<Inherit>(it)?.parent)));
        } else if let Some(Interface { entries, .. }) = cx.get(node) {
            pending.extend(entries.into_iter().filter(|&it| !cx.is::<Equation>(it)));
        } else if let Some(Apply { function, .. }) = cx.get(node) {
            pending.push(function);
        } else {
            // That is the body of a function or a `let`, the result of an arrow, or a constraint.
            pending.extend(cx.children(node).last());
        }
    }
    labels.sort_by_key(|it| it.as_str());
    labels.dedup();
    labels
}
