//! A variant type with all its links followed.
//!
//! A type is never changed. It gains tags when its `rest` is settled as more of them, and a tag that is
//! allowed becomes present or absent when its `decision` is. So generalisation, instances and the check
//! of scopes treat rows as they treat any type.

use super::*;
use crate::private_row;
use crate::typed::{GUARDS, LABELLED_PARTS, ROW_VARIABLE, Unknown, VARIANCES, Variance};

pub(super) struct Row {
    /// In the order of their texts.
    pub fields: Vec<(Symbol, Presence)>,
    /// Whether it can gain no tags.
    pub is_closed: bool,
    pub rest: Node,
}

#[derive(Clone)]
pub(super) enum Presence {
    Present(Option<Node>),
    Absent,
    /// Its decision is still unknown, or is a rigid type.
    Allowed(Allowed),
}

impl Presence {
    fn of(cx: &mut Checker, mut node: Node) -> Presence {
        loop {
            node = cx.representative(node);
            let Some(allowed) = cx.get::<Allowed>(node) else {
                return cx
                    .get::<Present>(node)
                    .map_or(Presence::Absent, |it| Presence::Present(it.argument));
            };
            node = cx.representative(allowed.decision);
            if let Some(Present { argument: None }) = cx.get(node) {
                return Presence::Present(allowed.arguments.first().copied());
            } else if !(cx.is::<Allowed>(node) || cx.is::<Present>(node) || cx.is::<Absent>(node)) {
                return Presence::Allowed(Allowed { decision: node, ..allowed });
            }
        }
    }

    /// The same after more unifications.
    pub fn current(self, cx: &mut Checker) -> Presence {
        match self {
            Presence::Allowed(ref allowed)
                if cx.representative(allowed.decision) != allowed.decision =>
            {
                let node = self.node(cx);
                Presence::of(cx, node)
            }
            _ => self,
        }
    }

    /// One that is yet to be decided, for a tag with this argument.
    pub fn allowing(cx: &mut Checker, argument: Option<Node>) -> Presence {
        let (is_constant, arguments) = (argument.is_none(), argument.into_iter().collect());
        Presence::Allowed(Allowed { is_constant, arguments, decision: cx.unknown() })
    }

    pub fn node(self, cx: &mut Checker) -> Node {
        match self {
            Presence::Present(argument) => cx.add(Present { argument }),
            Presence::Absent => cx.add(Absent {}),
            Presence::Allowed(allowed) => cx.add(allowed),
        }
    }

    /// What the argument may be: nothing if the tag is absent, and an empty one for a constant.
    pub fn argument(&self) -> Option<Option<Node>> {
        match self {
            Presence::Present(argument) => Some(*argument),
            Presence::Absent => None,
            Presence::Allowed(allowed) => Some(allowed.arguments.first().copied()),
        }
    }
}

impl Row {
    /// The row of a type, if it is a variant.
    pub fn of(cx: &mut Checker, its_type: Node) -> Option<Row> {
        let mut row = Row { fields: Vec::new(), is_closed: false, rest: cx.find(its_type) };
        cx.get::<Tags>(row.rest)?;
        while let Some(Tags { is_closed, fields, rest }) = cx.get(row.rest) {
            for field in fields {
                let Field { label, presence } = cx.read(field);
                row.fields.push((label, Presence::of(cx, presence)));
            }
            (row.is_closed, row.rest) = (row.is_closed || is_closed, cx.find(rest));
        }
        if let Some(whole) =
            private_row::revealed(cx, row.rest).and_then(|it| deep(|| Row::of(cx, it)))
        {
            return Some(whole);
        }
        row.fields.sort_by_key(|it| it.0.as_str());
        Some(row)
    }

    pub fn read(cx: &mut Checker, tags: Node) -> Row {
        Row::of(cx, tags).unwrap_or_else(|| fault("this type is no variant"))
    }

    /// One that may gain tags, or if it `is_closed` lose those that are only allowed.
    pub fn new(cx: &mut Checker, fields: Vec<(Symbol, Presence)>, is_closed: bool) -> Row {
        let mut row = Row { fields, is_closed, rest: cx.unknown() };
        if row.is_static() {
            row.rest = cx.add(NoMore {});
        }
        row
    }

    pub fn node(self, cx: &mut Checker) -> Node {
        let mut fields = List::new();
        for (label, presence) in self.fields {
            let presence = presence.node(cx);
            fields.push(cx.add(Field { label, presence }));
        }
        cx.add(Tags { is_closed: self.is_closed, fields, rest: self.rest })
    }

    pub fn get(&self, label: Symbol) -> Option<&Presence> {
        let position = self.fields.binary_search_by_key(&label.as_str(), |it| it.0.as_str());
        position.ok().map(|it| &self.fields[it].1)
    }

    /// Whether nothing about it is left to decide.
    pub fn is_static(&self) -> bool {
        self.is_closed && !self.fields.iter().any(|it| matches!(it.1, Presence::Allowed(_)))
    }

    /// Whether someone else decides what is left, as for a signature's `[> `A ]`.
    pub fn is_fixed(&self, cx: &Checker) -> bool {
        !self.is_static() && !cx.is::<Unknown>(self.rest)
    }

    /// The tags that are not absent, each with its argument.
    pub fn possible(&self) -> impl Iterator<Item = (Symbol, Option<Node>)> {
        self.fields.iter().filter_map(|(label, presence)| Some((*label, presence.argument()?)))
    }
}

#[cases(GUARDS, polymorphic-variant)]
fn guards(cx: &mut Checker, node: Node) -> bool {
    match node {
        Tags { .. } | Allowed { .. } | Present { .. } => true,
    }
}

#[cases(ROW_VARIABLE, polymorphic-variant)]
fn row_variable(cx: &mut Checker, node: Node) -> Option<Node> {
    match node {
        Tags { .. } => Some(Row::read(cx, node)).filter(|it| !it.is_static()).map(|it| it.rest),
    }
}

#[cases(LABELLED_PARTS, polymorphic-variant)]
fn labelled_parts(cx: &mut Checker, node: Node) -> Vec<(Symbol, Node)> {
    match node {
        Tags { .. } => {
            let argument = |(label, presence)| match presence {
                Presence::Present(argument) => Some((label, argument?)),
                _ => None,
            };
            Row::read(cx, node).fields.into_iter().filter_map(argument).collect()
        }
    }
}

/// A tag that is only allowed may go, and its argument with it.
#[cases(VARIANCES, polymorphic-variant)]
fn variances(cx: &mut Checker, node: Node) -> List<Variance> {
    match node {
        Allowed { arguments, .. } => {
            let mut all = List::from_elem(Variance::new(true, false, false), arguments.len());
            all.push(Variance::COVARIANT);
            all
        }
    }
}
