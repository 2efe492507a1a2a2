//! A view is written as a constructor. Once its name is resolved, its uses get classes of their own,
//! and each pattern that holds one moves into a [`ViewMatch`].

use crate::syntax::*;
use nanoc_core::{RESOLVE, Resolver};
use nanoc_languages::definition::Binding;
use nanoc_languages::lc::{Apply, Fun};
use nanoc_languages::matching::{Arm, Either, Handle, Match, SHAPE, Shape};
use nanoc_languages::prelude::*;
use nanoc_languages::tuple::{Tuple, TuplePattern};
use nanoc_languages::variant::{Constructor, Tagged};
use rustc_hash::FxHashSet;

#[derive(Clone, Default)]
struct Known(FxHashSet<Name>);

pub fn is_view(cx: &Program, name: Name) -> bool {
    cx.fact::<Known>().is_some_and(|it| it.0.contains(&name) || it.0.contains(&cx.original(name)))
}

pub fn has_views(cx: &Program, pattern: Node) -> bool {
    let is_ours = |it| cx.is::<Viewed>(it) || cx.is::<Embedded>(it);
    is_ours(pattern) || parts(cx, pattern).any(|it| deep(|| has_views(cx, it)))
}

/// The default of an optional parameter is no part of its pattern.
fn parts(cx: &Program, pattern: Node) -> impl Iterator<Item = Node> {
    cx.children(pattern).into_iter().filter(|&it| !cx.is::<Expr>(it))
}

/// An ordinary pattern with a new variable in the place of each part that needs a view.
pub fn outline(cx: &mut Program, pattern: Node, holes: &mut Vec<(Name, Node)>) -> Node {
    if cx.is::<Viewed>(pattern)
        || cx.is::<Embedded>(pattern)
        || cx.is::<Either>(pattern) && has_views(cx, pattern)
    {
        cx.origin = cx.span(pattern);
        let name = cx.fresh("viewed");
        holes.push((name, pattern));
        return cx.add(Bind { name });
    } else if cx.is::<Expr>(pattern) {
        return pattern;
    }
    Program::map_children(&mut &mut *cx, pattern, |cx, part| deep(|| outline(cx, part, holes)))
}

fn gathered(cx: &mut Program, parts: List<Node>, is_pattern: bool) -> Node {
    match (&parts[..], is_pattern) {
        (&[only], _) => only,
        ([], false) => cx.add(nanoc_languages::unit::Unit {}),
        ([], true) => cx.add(nanoc_languages::unit::UnitPattern {}),
        (&[first, second], false) => cx.add(nanoc_languages::pair::Pair { first, second }),
        (_, false) => cx.add(Tuple { parts }),
        (_, true) => cx.add(TuplePattern { parts }),
    }
}

fn variables(cx: &mut Program, names: impl IntoIterator<Item = Name>) -> Node {
    let parts = names.into_iter().map(|name| cx.add(Variable { name })).collect();
    gathered(cx, parts, false)
}

fn take_over(cx: &mut Program, node: Node, is_handler: bool) {
    let [subject, ref arms @ ..] = cx.children(node)[..] else { return };
    if arms.iter().any(|&arm| has_views(cx, cx.read::<Arm>(arm).pattern)) {
        cx.overwrite(node, ViewMatch { is_handler, subject, arms: arms.into() });
    }
}

#[cases(RESOLVE, view-terms)]
fn resolve(cx: &mut Resolver, node: Node) {
    match node {
        Views { .. } => {
            let names = cx.exports(node);
            cx.fact_mut::<Known>().0.extend(names);
            next!()
        }
        Tagged { .. } => {
            next!();
            if let Some(Tagged { name, argument }) =
                cx.get::<Tagged>(node).filter(|it| is_view(cx, it.name))
            {
                cx.overwrite(node, Viewed { name, argument });
            }
        }
        Constructor { .. } => {
            next!();
            if let Some(Constructor { name }) =
                cx.get::<Constructor>(node).filter(|it| is_view(cx, it.name))
            {
                cx.overwrite(node, Viewing { name, argument: None });
            }
        }
        Apply { function: function @ Constructor { .. }, argument } => {
            next!();
            if let Some(Viewing { name, .. }) = cx.get(function) {
                cx.overwrite(node, Viewing { name, argument: Some(argument) });
            }
        }
        Match { .. } | Handle { .. } => {
            next!();
            let is_handler = cx.is::<Handle>(node);
            take_over(cx, node, is_handler)
        }
        Fun { parameter, body } => {
            next!();
            if has_views(cx, parameter) {
                let mut holes = Vec::new();
                let plain = outline(cx, parameter, &mut holes);
                cx.origin = cx.span(parameter);
                let subject = variables(cx, holes.iter().map(|it| it.0));
                let pattern = gathered(cx, holes.iter().map(|it| it.1).collect(), true);
                let arms = List::from_elem(cx.add(Arm { pattern, guard: None, body }), 1);
                let body = cx.add(ViewMatch { is_handler: false, subject, arms });
                cx.overwrite(node, Fun { parameter: plain, body });
            }
        }
        Binding { pattern, value } => {
            next!();
            if has_views(cx, pattern) {
                cx.origin = cx.span(pattern);
                let mut names = cx.exports(pattern);
                names.retain(|it| cx.text(*it) != "_");
                let (body, parts) = (
                    variables(cx, names.clone()),
                    names.iter().map(|&name| cx.add(Bind { name })).collect(),
                );
                let arm = cx.add(Arm { pattern, guard: None, body });
                let arms = List::from_elem(cx.copy(arm), 1);
                let binding = Binding {
                    pattern: gathered(cx, parts, true),
                    value: cx.add(ViewMatch { is_handler: false, subject: value, arms }),
                };
                cx.overwrite(node, binding);
            }
        }
    }
}

#[cases(SHAPE, view-terms)]
fn shape(cx: &Program, node: Node) -> Shape {
    match node {
        Viewed { .. } | Embedded { .. } => Shape::Alias(None, None),
    }
}
