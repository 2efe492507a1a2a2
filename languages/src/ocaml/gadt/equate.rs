//! Unification within a pattern. Where an abstract type meets another type, the two may be equal for all
//! that is known, and a value that matches proves it. So this fails only for types that surely differ,
//! and on the way it learns equations.

use crate::ml::{Named, TYPES, TypeInfo, Universal, is_of_library};
use crate::prelude::*;
use crate::typed::{Equality, GENERIC, GUARDS, IS_EQUATABLE, ROW_VARIABLE};
use crate::typed::{LABELLED_PARTS, Unknown};
use crate::typedpair::Product;
use rustc_hash::{FxHashMap, FxHashSet};

pub(super) struct Equation {
    constructor: Name,
    /// Whether a pattern is being checked, rather than a value tried.
    is_checking: bool,
    seen: FxHashSet<[Node; 2]>,
}

/// Settles an unknown as a new abstract type, unless it is too old to hold one.
pub(super) fn make_abstract(cx: &mut Checker, unknown: Node, constructor: Name) -> bool {
    let text = cx.text(constructor);
    let word = if text.starts_with(char::is_alphabetic) { text } else { "" };
    let count = cx.fact_mut::<Existentials>();
    count.0 += 1;
    let spelling = format!("${word}_{}", count.0);
    let name = cx.fresh(TYPES.spell(&spelling));
    cx.declare_type(name, TypeInfo { scope: cx.level, is_local: true, ..TypeInfo::default() });
    let its_type = cx.add(Named { name, arguments: List::new() });
    cx.unify(its_type, unknown)
}

/// The fact of how many there have been.
#[derive(Clone, Default)]
struct Existentials(usize);

impl Equation {
    pub fn new(constructor: Name, is_checking: bool) -> Equation {
        Equation { constructor, is_checking, seen: FxHashSet::default() }
    }

    /// `own` is the constructor's side, and `other` that of the value.
    pub fn holds(&mut self, cx: &mut Checker, own: Node, other: Node) -> bool {
        let [left, right] = [own, other].map(|it| cx.find(it));
        if left == right || !self.seen.insert([left, right]) {
            true
        } else if cx.is::<Unknown>(left) || cx.is::<Unknown>(right) {
            cx.unify(other, own) || !self.is_checking
        } else if have_one_head(cx, left, right) {
            let pairs =
                cx.children(left).into_iter().zip(cx.children(right)).zip(cx.variances(left));
            pairs.collect::<Vec<_>>().into_iter().all(|((own, other), variance)| {
                match variance.is_injective {
                    true => deep(|| self.holds(cx, own, other)),
                    false => self.tells_nothing(cx, own),
                }
            })
        } else if let Some((name, meaning)) = learnable(cx, [left, right], [own, other]) {
            self.learn(cx, name, meaning)
        } else {
            cx.attempt(|cx| cx.unify(other, own))
                || self.holds_by_labels(cx, [left, right])
                || self.holds_of_rows(cx, [left, right])
                || may_be_equal(cx, left, right) && self.tells_nothing(cx, own)
        }
    }

    fn learn(&self, cx: &mut Checker, name: Name, meaning: Node) -> bool {
        let is_rigid = self.make_all_abstract(cx, meaning);
        if is_rigid && !mentions(cx, meaning, name) {
            let level = if self.is_checking { cx.level } else { 0 };
            cx.types.equations.push(Equality { name, meaning, level });
            cx.record(crate::base::MixedKinds);
        }
        is_rigid || !self.is_checking
    }

    /// Learns from the methods or the tags that two rows have in common, if that makes them equal.
    fn holds_by_labels(&mut self, cx: &mut Checker, rows: [Node; 2]) -> bool {
        let [own, other] = rows.map(|row| LABELLED_PARTS.case(cx, row)(cx, row));
        let other: FxHashMap<Symbol, Node> = other.into_iter().collect();
        let pairs: Vec<_> = own.iter().filter_map(|it| Some((it.1, *other.get(&it.0)?))).collect();
        if pairs.is_empty() {
            return false;
        }
        let (known, seen) = (cx.types.equations.len(), self.seen.clone());
        let holds = cx.attempt(|cx| {
            pairs.into_iter().all(|(own, other)| deep(|| self.holds(cx, own, other)))
                && (cx.attempt(|cx| cx.knowingly(|cx| cx.unify(rows[1], rows[0])))
                    || self.holds_of_rows(cx, rows))
        });
        if !holds {
            cx.types.equations.truncate(known);
            self.seen = seen;
        }
        holds
    }

    /// A row that ends in an abstract type may turn out to have more. To see what, an unknown takes
    /// the place of that end.
    fn holds_of_rows(&self, cx: &mut Checker, rows: [Node; 2]) -> bool {
        let mut ends: Vec<(Name, Node)> = Vec::new();
        for row in rows {
            let end = ROW_VARIABLE.case(cx, row)(cx, row).filter(|&it| is_opaque(cx, it));
            let name = end.and_then(|it| cx.get::<Named>(it)).map(|it| it.name);
            if let Some(name) = name.filter(|&it| ends.iter().all(|end| end.0 != it)) {
                ends.push((name, cx.unknown_at(GENERIC - 1)));
            }
        }
        let known = cx.types.equations.len();
        let holds = !ends.is_empty()
            && cx.attempt(|cx| {
                let [own, other] = rows.map(|row| with_open_ends(cx, row, &ends));
                cx.unify(other, own)
                    && ends.iter().all(|&(name, end)| self.learn_end(cx, name, end))
            });
        if !holds {
            cx.types.equations.truncate(known);
        }
        holds
    }

    fn learn_end(&self, cx: &mut Checker, name: Name, end: Node) -> bool {
        let meaning = cx.representative(end);
        if cx.is::<Unknown>(meaning) {
            let unchanged = cx.applied(name, &[]);
            return cx.unify(unchanged, meaning);
        }
        self.learn(cx, name, meaning)
    }

    /// The variables on the constructor's side then stand for types that no one knows.
    fn tells_nothing(&self, cx: &mut Checker, own: Node) -> bool {
        self.make_all_abstract(cx, own) || !self.is_checking
    }

    fn make_all_abstract(&self, cx: &mut Checker, its_type: Node) -> bool {
        cx.unknowns_in(its_type).into_iter().all(|it| make_abstract(cx, it, self.constructor))
    }
}

fn with_open_ends(cx: &mut Checker, row: Node, ends: &[(Name, Node)]) -> Node {
    cx.replacing(row, |cx, part| {
        let found = cx.find(part);
        let name = cx.get::<Named>(found).map(|it| it.name);
        let end = ends.iter().find(|it| Some(it.0) == name).map(|it| it.1);
        end.or(cx.is::<Unknown>(part).then_some(part))
    })
}

/// Whether two types differ at most in their children, one by one.
fn have_one_head(cx: &mut Checker, left: Node, right: Node) -> bool {
    std::ptr::eq(cx.class(left), cx.class(right))
        && !GUARDS.case(cx, left)(cx, left)
        && !cx.is::<crate::ml::Quantified>(left)
        && cx.uses(left) == cx.uses(right)
        && cx.symbols(left) == cx.symbols(right)
        && cx.children(left).len() == cx.children(right).len()
}

/// Of two types, the younger that an equation can be about, and the other as it is written.
fn learnable(cx: &mut Checker, found: [Node; 2], written: [Node; 2]) -> Option<(Name, Node)> {
    let mut candidates = Vec::new();
    for side in [0, 1] {
        if let Some(Named { name, arguments }) =
            cx.get(found[side]).filter(|_| is_opaque(cx, found[side]))
        {
            let info = cx.declaration(name);
            let is_plain = arguments.is_empty() && info.manifest.is_none();
            candidates.extend(is_plain.then_some((info.scope, name, written[1 - side])));
        }
    }
    candidates.into_iter().max_by_key(|it| it.0).map(|it| (it.1, it.2))
}

/// Whether a type may be any other behind its name. One that is declared right here, or is predefined,
/// is known to be none.
fn is_opaque(cx: &mut Checker, its_type: Node) -> bool {
    let Some(Named { name, .. }) = cx.get(its_type) else { return cx.is::<Universal>(its_type) };
    let info = cx.declaration(name);
    info.kind.is_none() && (info.is_local || info.manifest.is_some() || is_from_elsewhere(cx, name))
}

fn is_from_elsewhere(cx: &mut Checker, name: Name) -> bool {
    let is_predefined = crate::module::is_predefined(cx, name);
    let is_in_module = cx
        .fact::<crate::ml::Declarations>()
        .is_some_and(|it| it.path(name).is_some_and(|it| it.contains('.')));
    !is_predefined && (is_in_module || cx.original(name) != name || is_of_library(cx, name))
}

fn may_be_equal(cx: &mut Checker, left: Node, right: Node) -> bool {
    let are_signatures = [left, right].iter().all(|&it| cx.is::<crate::module::SignatureType>(it));
    if are_signatures || is_opaque(cx, left) || is_opaque(cx, right) {
        return true;
    }
    // A signature may have hidden that one repeats the definition of the other.
    if let Some((one, other)) = cx.get::<Named>(left).zip(cx.get::<Named>(right)) {
        let members = [one.name, other.name].map(|it| {
            let info = cx.declaration(it);
            (info.kind, info.members.iter().map(|&it| cx.spelling(it)).collect::<Vec<_>>())
        });
        let is_hidden = is_from_elsewhere(cx, one.name) || is_from_elsewhere(cx, other.name);
        return is_hidden && members[0] == members[1] && members[0].0.is_some();
    }
    // Rows and quantified types are compared only as wholes.
    let mut has_opaque_part = false;
    for whole in [left, right] {
        cx.each_part(whole, |cx, part| {
            let found = cx.find(part);
            has_opaque_part |= is_opaque(cx, found);
            !has_opaque_part
        });
    }
    has_opaque_part
        && std::ptr::eq(cx.class(left), cx.class(right))
        && cx.uses(left).is_empty()
        && GUARDS.case(cx, left)(cx, left)
}

/// Whether a name is in a type, or in what the equations make of that.
fn mentions(cx: &mut Checker, its_type: Node, name: Name) -> bool {
    let (mut pending, mut seen) = (vec![its_type], FxHashSet::default());
    while let Some(next) = pending.pop() {
        let part = cx.find(next);
        if cx.uses(part).contains(&name) {
            return true;
        }
        pending.extend(seen.insert(part).then(|| cx.children(part)).into_iter().flatten());
    }
    false
}

#[cases(IS_EQUATABLE, gadt)]
fn is_equatable(cx: &mut Checker, node: Node) -> bool {
    match node {
        Named { .. } | Int {} | Bool {} | Arrow { .. } | Product { .. } => true,
    }
}
