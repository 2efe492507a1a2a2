//! Object types with all their links followed, and their unification, after Rémy and Vouillon.
//!
//! A type is never changed. It gains methods when its `rest` is settled as more of them.

use super::*;
use crate::typed::{GENERIC, GUARDS, LABELLED_PARTS, ROW_VARIABLE, UNIFY, Unknown, Variance};

pub(crate) struct Row {
    /// In the order of their texts.
    pub methods: Vec<(Symbol, Node)>,
    pub rest: Node,
}

impl Row {
    /// The row of a type, if it is that of an object.
    pub fn of(cx: &mut Checker, its_type: Node) -> Option<Row> {
        let mut row = Row { methods: Vec::new(), rest: cx.find(its_type) };
        cx.get::<Methods>(row.rest)?;
        while let Some(Methods { entries, rest }) = cx.get(row.rest) {
            let entries = entries.into_iter().map(|it| cx.read::<Labelled>(it));
            row.methods.extend(entries.map(|it| (it.label, it.inner)));
            row.rest = cx.find(rest);
        }
        let definition = crate::private_row::revealed(cx, row.rest);
        if let Some(whole) = definition.and_then(|it| deep(|| Row::of(cx, it))) {
            return Some(whole);
        }
        row.methods.sort_by_key(|it| it.0.as_str());
        Some(row)
    }

    pub fn read(cx: &mut Checker, its_type: Node) -> Row {
        Row::of(cx, its_type).unwrap_or_else(|| fault("this type is not that of an object"))
    }

    /// The type of the objects that have at least some methods.
    pub fn at_least(cx: &mut Checker, methods: Vec<(Symbol, Node)>) -> Node {
        Row { methods, rest: cx.unknown() }.node(cx)
    }

    pub fn node(self, cx: &mut Checker) -> Node {
        let entry = |(label, inner)| cx.add(Labelled { label, inner });
        let entries = self.methods.into_iter().map(entry).collect();
        cx.add(Methods { entries, rest: self.rest })
    }

    pub fn get(&self, label: Symbol) -> Option<Node> {
        let position = self.methods.binary_search_by_key(&label.as_str(), |it| it.0.as_str());
        position.ok().map(|it| self.methods[it].1)
    }

    pub fn is_closed(&self, cx: &Checker) -> bool {
        cx.is::<NoMethods>(self.rest)
    }

    /// Its methods that another lacks.
    pub fn beyond(&self, other: &Row) -> Vec<(Symbol, Node)> {
        self.methods.iter().copied().filter(|it| other.get(it.0).is_none()).collect()
    }
}

/// Unifies two types of one method. An unknown never stands for a polymorphic type.
pub(crate) fn unify_methods(cx: &mut Checker, found: Node, wanted: Node) -> bool {
    if cx.is_quantified(found) == cx.is_quantified(wanted) {
        return cx.unify(found, wanted);
    }
    let [found, wanted] = [found, wanted].map(|it| without_quantifier(cx, it));
    found.zip(wanted).is_some_and(|(found, wanted)| cx.unify(found, wanted))
}

/// The body of a type, if abbreviations drop all that it quantifies.
fn without_quantifier(cx: &mut Checker, its_type: Node) -> Option<Node> {
    let (body, unknowns) = cx.opened(its_type);
    let found = cx.occurrences(vec![(body, Variance::COVARIANT)]);
    let is_dropped = |it| found.get(it).is_none_or(|&it| it == Variance::default());
    unknowns.iter().all(is_dropped).then_some(body)
}

#[cases(UNIFY, object)]
fn unify(cx: &mut Checker, node: Node, other: Node) -> bool {
    match node {
        Methods { .. } => {
            let (found, wanted) = (Row::read(cx, node), Row::read(cx, other));
            join(cx, &found, &wanted)
                && found.methods.iter().all(|&(label, own)| {
                    wanted.get(label).is_none_or(|it| unify_methods(cx, own, it))
                        || cx.refuse(&format!("they differ in the method `{label}`"), Some(label))
                })
        }
        Blueprint { .. } => false,
    }
}

/// Gives both rows one rest, with the methods that each has gained before it.
fn join(cx: &mut Checker, found: &Row, wanted: &Row) -> bool {
    let sides = [(found, wanted.beyond(found), "first"), (wanted, found.beyond(wanted), "second")];
    for (row, gained, whose) in &sides {
        let can_gain = cx.is::<Unknown>(row.rest) && found.rest != wanted.rest;
        if let Some(&(label, _)) = gained.first().filter(|_| !can_gain) {
            return cx.refuse(&format!("the {whose} type has no method `{label}`"), Some(label));
        }
    }
    let keeper = sides.iter().find(|it| it.1.is_empty()).map(|it| it.0.rest);
    let rest = keeper.unwrap_or_else(|| cx.unknown_at(GENERIC));
    sides.into_iter().all(|(row, methods, _)| {
        let more = if methods.is_empty() { rest } else { Row { methods, rest }.node(cx) };
        cx.unify(more, row.rest)
    })
}

#[cases(GUARDS, object)]
fn guards(cx: &mut Checker, node: Node) -> bool {
    match node {
        Methods { .. } => true,
    }
}

#[cases(ROW_VARIABLE, object)]
fn row_variable(cx: &mut Checker, node: Node) -> Option<Node> {
    match node {
        Methods { .. } => {
            Some(Row::read(cx, node)).filter(|it| !it.is_closed(cx)).map(|it| it.rest)
        }
    }
}

#[cases(LABELLED_PARTS, object)]
fn labelled_parts(cx: &mut Checker, node: Node) -> Vec<(Symbol, Node)> {
    match node {
        Methods { .. } => {
            let methods = Row::read(cx, node).methods.into_iter();
            methods.filter(|it| !cx.is_quantified(it.1)).collect()
        }
    }
}
