//! Explicitly polymorphic types, as fields and annotated definitions have them.

use super::*;
use crate::typed::{Copies, ELABORATE, UNIFY, Unknown};
use rustc_hash::{FxHashMap, FxHashSet};

#[cases(ELABORATE, ml)]
fn elaborate(cx: &mut Checker, node: Node) -> Typing {
    match node {
        Scheme { variables: spellings, body } => {
            let first_new = cx.node_count();
            let mut variables: List<Node> = spellings.iter().map(|&it| cx.universal(it)).collect();
            let pairs = spellings.iter().zip(&variables);
            let hidden: Vec<_> = pairs.map(|(&it, &own)| cx.placeholders.insert(it, own)).collect();
            let body = cx.elaborate(body);
            for (spelling, outer) in spellings.into_iter().zip(hidden).rev() {
                cx.placeholders.remove(&spelling);
                cx.placeholders.extend(Some(spelling).zip(outer));
            }
            let (body, mut used) = (body?, List::new());
            cx.each_part(body, |_, part| {
                used.push(part);
                true
            });
            // A row that is quantified has brought more of them.
            let inner: Vec<Node> = used
                .iter()
                .filter_map(|&it| cx.get::<Quantified>(it))
                .flat_map(|it| it.variables)
                .collect();
            variables = used;
            variables.retain(|it| {
                it.index() >= first_new && cx.is::<Universal>(*it) && !inner.contains(it)
            });
            variables.sort_unstable();
            Ok(if variables.is_empty() { body } else { cx.add(Quantified { variables, body }) })
        }
    }
}

/// Two are equal if each variable of one can be paired with one of the other.
#[cases(UNIFY, ml)]
fn unify(cx: &mut Checker, node: Node, other: Node) -> bool {
    match node {
        Quantified { .. } => {
            let compared = cx.stay_general(|cx| {
                let ((left, own), (right, others)) = (cx.opened(node), cx.opened(other));
                let are_equal = cx.unify(left, right);
                // A variable may have no partner, if an abbreviation drops it.
                let mut seen = FxHashSet::default();
                let are_free = cx.settled_as(&others).into_iter().all(|it| {
                    cx.is::<Unknown>(it) && cx.level_of(it) >= cx.level && seen.insert(it)
                });
                (are_equal && are_free)
                    .then_some(own)
                    .ok_or_else(|| Diagnostic::error("they differ"))
            });
            compared.unwrap_or(false)
        }
    }
}

impl Checker<'_> {
    pub(crate) fn universal(&mut self, spelling: Symbol) -> Node {
        let name = self.fresh(spelling);
        self.add(Universal { name })
    }

    /// What a written type means if it quantifies each variable that is new in it, named or not.
    pub(crate) fn elaborate_quantifying(&mut self, written: Node) -> Typing {
        let placeholders = self.placeholders.clone();
        self.level += 1;
        let outer = std::mem::replace(&mut self.placeholder_level, self.level);
        let body = self.elaborate(written);
        self.level -= 1;
        (self.placeholders, self.placeholder_level) = (placeholders, outer);
        let (body, mut variables) = (body?, List::new());
        for unknown in self.unknowns_in(body) {
            if self.level_of(unknown) > self.level && !self.is_polymorphic(unknown) {
                let variable = self.universal("'a".into());
                self.unify(variable, unknown);
                variables.push(variable);
            }
        }
        Ok(if variables.is_empty() { body } else { self.add(Quantified { variables, body }) })
    }

    /// A type that equals no other, and that no unknown from further out can hold.
    pub(crate) fn rigid(&mut self, spelling: &str) -> Node {
        let rigid = self.universal(spelling.into());
        self.set_level(rigid, self.level);
        rigid
    }

    fn settled_as(&mut self, unknowns: &[Node]) -> Vec<Node> {
        unknowns.iter().map(|&it| self.find(it)).collect()
    }

    /// Whether a type is explicitly polymorphic.
    pub(crate) fn is_quantified(&mut self, its_type: Node) -> bool {
        let found = self.representative(its_type);
        self.is::<Quantified>(found)
    }

    /// The body of a type with new unknowns for the variables that it quantifies, and those unknowns.
    pub(crate) fn opened(&mut self, its_type: Node) -> (Node, Vec<Node>) {
        let found = self.representative(its_type);
        let Some(Quantified { variables, body }) = self.get(found) else { return (found, vec![]) };
        let unknowns: Vec<Node> = variables.iter().map(|_| self.unknown()).collect();
        let pairs: Vec<_> = variables.into_iter().zip(unknowns.iter().copied()).collect();
        (self.substituted(body, &pairs), unknowns)
    }

    /// A type with some parts replaced, but for where it quantifies them again. Only what leads to
    /// them is copied, so a cycle that does not stays the same.
    pub(crate) fn substituted(&mut self, whole: Node, pairs: &[(Node, Node)]) -> Node {
        let is_replaced = |part: &Node| pairs.iter().any(|it| it.0 == *part);
        let mut holders: FxHashMap<Node, Vec<Node>> = FxHashMap::default();
        self.each_part(whole, |cx, part| {
            let binds = |it: Quantified| it.variables.iter().any(is_replaced);
            let is_entered = !is_replaced(&part) && !cx.get(part).is_some_and(binds);
            for child in cx.children(part).into_iter().filter(|_| is_entered) {
                holders.entry(cx.representative(child)).or_default().push(part);
            }
            is_entered
        });
        let (mut changed, mut pending) = (FxHashSet::default(), Vec::new());
        pending.extend(pairs.iter().map(|it| it.0));
        while let Some(part) = pending.pop() {
            changed.insert(part);
            pending.extend(holders.remove(&part).unwrap_or_default());
        }
        let mut keep = |_: &mut Checker, part: Node| (!changed.contains(&part)).then_some(part);
        self.rebuild(whole, &mut Copies::of(pairs.iter().copied()), &mut keep)
    }

    /// The type for a variable that has a quantified one.
    pub(crate) fn as_scheme(&mut self, quantified: Node) -> Node {
        self.level += 1;
        let (scheme, _) = self.opened(quantified);
        self.level -= 1;
        self.generalise(scheme);
        scheme
    }

    /// Checks a value against a type that may be quantified, by `check` on its body.
    pub(crate) fn expect_generally(
        &mut self,
        value: Node,
        wanted: Node,
        check: impl FnOnce(&mut Self, Node) -> Typing,
    ) -> Typing {
        if !self.is_quantified(wanted) {
            return check(self, wanted);
        }
        let is_general = self.stay_general(|cx| {
            let (body, unknowns) = cx.opened(wanted);
            check(cx, body)?;
            cx.restrict(value, body);
            Ok(unknowns)
        })?;
        if is_general {
            return Ok(wanted);
        }
        let wanted = self.describe(wanted);
        Err(self.error(value, format!("this is less general than `{wanted}`")))
    }
}

#[cases(PRINT, ml)]
fn print(cx: &mut Printer, node: Node, slot: Slot) {
    match node {
        Universal { name } => cx.phrase(&SIMPLE_TYPE, slot, &mut |cx| cx.name(name)),
        Scheme { variables, body } => {
            variables.iter().for_each(|it| cx.token(it.as_str()));
            print_body(cx, body)
        }
        Quantified { variables, body } => cx.phrase(&TYPE, slot, &mut |cx| {
            variables.iter().for_each(|&it| cx.print(it, cx.slot(&SIMPLE_TYPE)));
            print_body(cx, body)
        }),
    }
}

fn print_body(cx: &mut Printer, body: Node) {
    cx.glue();
    cx.token(".");
    cx.print(body, cx.slot(&TYPE));
}
