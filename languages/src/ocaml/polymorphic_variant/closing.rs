//! Decides whether the patterns of a match allow other tags than their own. They do where some case
//! takes anything: `` function `A -> 1 `` takes `` [< `A ] ``, and with a case `_` it takes `` [> `A ] ``.
//!
//! So a tag in a pattern is only noted, and its type is made once all the patterns are known.

use super::row::{Presence, Row};
use super::*;
use crate::ml::File;
use crate::pattern::shape;
use rustc_hash::FxHashSet;

/// The fact of the tags in the patterns that are being checked.
#[derive(Clone, Default)]
struct Noted {
    all: Vec<Mention>,
    /// The type of the argument, by the type that is matched and the tag.
    arguments: FxHashMap<(Node, Symbol), Node>,
}

/// The fact of the tags in the patterns that have been checked.
#[derive(Clone, Default)]
struct Matched(Vec<Mention>);

#[derive(Clone, Copy)]
struct Mention {
    pattern: Node,
    matched: Node,
    label: Symbol,
    argument: Option<Node>,
}

/// Notes a tag in a pattern, and returns the type of its argument if it has one.
pub(super) fn note(
    cx: &mut Checker,
    pattern: Node,
    matched: Node,
    label: Symbol,
    has_argument: bool,
) -> Result<Option<Node>, Diagnostic> {
    let (key, row) = ((cx.find(matched), label), Row::of(cx, matched));
    // The argument of a tag that is only allowed may still get a second type.
    let stated = row.as_ref().and_then(|row| {
        let presence =
            row.get(label).filter(|it| matches!(it, Presence::Present(_)) || row.is_fixed(cx));
        presence?.argument()?
    });
    let known = stated.or(cx.fact_mut::<Noted>().arguments.get(&key).copied());
    let argument = has_argument.then(|| known.unwrap_or_else(|| cx.unknown()));
    if let Some(row) = row.filter(|it| it.is_static() || it.is_fixed(cx)) {
        // Nothing is left to decide. The type may be a variant only by an equation, which ends here.
        let fits = row
            .get(label)
            .and_then(Presence::argument)
            .is_some_and(|it| it.is_some() == has_argument);
        let own = Row::new(cx, vec![(label, Presence::Present(argument))], false).node(cx);
        return if fits { Ok(argument) } else { cx.agree(pattern, own, matched).and(Ok(argument)) };
    }
    let noted: &mut Noted = cx.fact_mut();
    noted.all.push(Mention { pattern, matched, label, argument });
    noted.arguments.extend(argument.map(|it| (key, it)));
    cx.patterns.finisher = Some(finish);
    Ok(argument)
}

fn finish(cx: &mut Checker, patterns: &[Node]) -> Result<(), Diagnostic> {
    let Noted { all, .. } = std::mem::take(cx.fact_mut());
    cx.fact_mut::<Matched>().0.extend(&all);
    if patterns.iter().any(|&it| cx.type_found(it).is_none()) {
        return Ok(());
    }
    let mut search = Search { program: cx, closed: FxHashSet::default(), budget: 1_000_000 };
    search.visit(patterns.iter().map(|&it| vec![Some(it)]).collect());
    let (closed, mut groups) = (search.closed, Vec::<Vec<Mention>>::new());
    let mut positions = FxHashMap::default();
    join_arguments(cx, all.clone());
    for mention in all {
        let position = *positions.entry(cx.find(mention.matched)).or_insert(groups.len());
        groups.resize_with(groups.len().max(position + 1), Vec::new);
        groups[position].push(mention);
    }
    groups.iter().try_for_each(|group| {
        settle(cx, group, group.iter().any(|it| closed.contains(&it.pattern)))
    })
}

/// Gives the mentions of one tag of one type the same argument, which may join further types.
fn join_arguments(cx: &mut Checker, mut apart: Vec<Mention>) {
    loop {
        let (count, mut first) = (apart.len(), FxHashMap::default());
        apart.retain(|&Mention { matched, label, argument, .. }| {
            let Some(own) = argument else { return false };
            let earlier = first.insert((cx.find(matched), label), own);
            // A difference is reported when the type is settled.
            earlier.map(|it| cx.attempt(|cx| cx.unify(own, it))).is_none()
        });
        if apart.len() == count {
            return;
        }
    }
}

/// Refuses a tag in a pattern if the rest of the program has ruled it out.
#[cases(TYPE_OF, polymorphic-variant)]
fn type_of(cx: &mut Checker, node: Node) -> Typing {
    match node {
        File { .. } => {
            let found = next!();
            let Matched(all) = std::mem::take(cx.fact_mut());
            let found = found?;
            for Mention { pattern, matched, label, .. } in all {
                let row = Row::of(cx, matched).filter(Row::is_static);
                if row.is_some_and(|it| it.get(label).and_then(Presence::argument).is_none()) {
                    let text = cx.describe(matched);
                    let message = format!("this matches the tag `{label}, which `{text}` lacks");
                    return Err(cx.error(pattern, message));
                }
            }
            Ok(found)
        }
    }
}

/// Gives one type all the tags that are mentioned for it.
fn settle(cx: &mut Checker, group: &[Mention], is_closed: bool) -> Result<(), Diagnostic> {
    let (known, mut arguments) = (Row::of(cx, group[0].matched), FxHashMap::default());
    let (mut fields, mut hashes) = (Vec::new(), FxHashMap::default());
    for &Mention { pattern, label, argument, .. } in group {
        if let Some(other) = hashes.insert(hash(label), label).filter(|&it| it != label) {
            return Err(
                cx.error(pattern, format!("the tags `{other} and `{label} have the same hash"))
            );
        }
        match (arguments.insert(label, argument), argument) {
            (Some(None), None) => {}
            (Some(Some(earlier)), Some(own)) => cx.agree(pattern, own, earlier)?,
            (Some(_), _) => {
                return Err(cx.error(
                    pattern,
                    format!("the tag `{label} is matched both with an argument and without"),
                ));
            }
            (None, _) if is_closed || known.as_ref().is_some_and(|it| it.is_closed) => {
                fields.push((label, Presence::allowing(cx, argument)))
            }
            (None, _) => fields.push((label, Presence::Present(argument))),
        }
    }
    // A tag that the value is known to have stays, and is a case that the match leaves out.
    for (label, presence) in known.into_iter().flat_map(|it| it.fields).filter(|_| is_closed) {
        if matches!(presence, Presence::Present(_)) && !arguments.contains_key(&label) {
            fields.push((label, presence));
        }
    }
    fields.sort_by_key(|it| it.0.as_str());
    let own = Row::new(cx, fields, is_closed).node(cx);
    cx.agree(group[0].pattern, own, group[0].matched)
}

/// The patterns still to match, the first last.
type Line = Vec<Option<Node>>;

/// The lines of a matrix by the head of their first pattern, and those that take any.
#[derive(Default)]
struct Split {
    heads: Vec<(Head, usize, Vec<Line>)>,
    others: Vec<Line>,
    /// The patterns that have the heads.
    tests: Vec<Node>,
}

struct Search<'a> {
    program: &'a Program,
    /// The patterns in whose place no other tag is matched.
    closed: FxHashSet<Node>,
    budget: usize,
}

impl Search<'_> {
    fn split(&mut self, lines: Vec<Line>) -> Split {
        let (mut split, mut positions) = (Split::default(), FxHashMap::default());
        self.budget = self.budget.saturating_sub(lines.len());
        for mut line in lines {
            let mut pending = vec![line.pop().flatten()];
            while let Some(next) = pending.pop() {
                match next.map(|it| shape(self.program, it)) {
                    None => split.others.push(line.clone()),
                    Some(Shape::Alias(_, inner)) => pending.push(inner),
                    Some(Shape::Either(left, right)) => pending.extend([Some(right), Some(left)]),
                    Some(Shape::Test(heads, parts)) => {
                        split.tests.extend(next);
                        for head in heads {
                            let at = *positions.entry(head.clone()).or_insert(split.heads.len());
                            split.heads.extend(
                                (at == split.heads.len()).then(|| (head, parts.len(), Vec::new())),
                            );
                            split.heads[at]
                                .2
                                .push(line.iter().chain(parts.iter().rev()).copied().collect());
                        }
                    }
                }
            }
        }
        for (_, arity, lines) in &mut split.heads {
            lines.extend(
                split.others.iter().map(|line| [line.clone(), vec![None; *arity]].concat()),
            );
        }
        split
    }

    fn is_of_tags(&self, split: &Split) -> bool {
        split.tests.first().is_some_and(|&it| self.program.is::<TagPattern>(it))
    }

    fn is_full(&self, split: &Split) -> bool {
        self.is_of_tags(split)
            || split.heads.first().and_then(|it| it.0.siblings(self.program))
                == Some(split.heads.len())
    }

    fn is_over(&self, lines: &[Line]) -> bool {
        self.budget == 0 || lines.iter().any(|line| line.iter().all(Option::is_none))
    }

    fn visit(&mut self, lines: Vec<Line>) {
        if lines.is_empty() || self.is_over(&lines) {
            return;
        }
        let split = self.split(lines);
        if self.is_of_tags(&split) && !self.covers(split.others.clone()) {
            self.closed.extend(&split.tests);
        }
        let others = (!self.is_full(&split)).then_some(split.others);
        split
            .heads
            .into_iter()
            .map(|it| it.2)
            .chain(others)
            .for_each(|lines| deep(|| self.visit(lines)));
    }

    /// Whether some lines match every value, if there are no other tags than theirs.
    fn covers(&mut self, lines: Vec<Line>) -> bool {
        if lines.is_empty() || self.is_over(&lines) {
            return !lines.is_empty();
        }
        let split = self.split(lines);
        match self.is_full(&split) {
            true => split.heads.into_iter().all(|it| deep(|| self.covers(it.2))),
            false => deep(|| self.covers(split.others)),
        }
    }
}
