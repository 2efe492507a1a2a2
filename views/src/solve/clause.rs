//! From one clause to its plan, or to the unknown that cannot be solved.

use super::Catalogue;
use super::goals::{Flattener, Side};
use super::order::{Aim, Orderer, Slots, Stuck};
use super::plan::{Mode, Plan};
use crate::syntax::{Clause, Formal};
use nanoc_core::join_words;
use nanoc_languages::prelude::*;
use rustc_hash::FxHashMap;

/// Solves one clause.
pub struct Solver<'a> {
    pub flattener: Flattener<'a>,
    formal_count: usize,
    /// Whether the clause's own unknowns are wanted outside it.
    pub exports: bool,
}

impl<'a> Solver<'a> {
    pub fn new(cx: &'a Program, catalogue: &'a Catalogue, formals: &[Node]) -> Self {
        let mut flattener = Flattener {
            cx,
            catalogue,
            variables: vec![],
            slots: FxHashMap::default(),
            goals: vec![],
            equalities: FxHashMap::default(),
        };
        formals
            .iter()
            .for_each(|&it| _ = flattener.add(Some(cx.read::<Formal>(it).name), Some(it)));
        Solver { flattener, formal_count: formals.len(), exports: false }
    }

    /// With a `subject`, the term is a pattern for that slot. `wanted` has a bit for each formal to find.
    pub fn plan(
        mut self,
        clause: Node,
        subject: Option<usize>,
        wanted: u32,
        aim: Aim,
    ) -> Result<Plan, Diagnostic> {
        let cx = self.flattener.cx;
        let Clause { unknowns, term, .. } = cx.read(clause);
        let (equal, views) = crate::findings::equalities(cx, clause);
        self.flattener.equalities = views;
        self.formal_count = self.flattener.variables.len();
        let unknowns =
            unknowns.into_iter().map(|it| (it, self.flattener.add(Some(it), None))).collect();
        match subject {
            Some(slot) => self.flattener.equation(Side::Slot(slot), term),
            None => self.flattener.formula(term),
        }
        let (names, formal_count): (Vec<Option<Name>>, _) =
            (self.flattener.variables.iter().map(|it| it.name).collect(), self.formal_count);
        self.finish(wanted, aim, unknowns, equal).map_err(|Stuck { mut unsolved, reason }| {
            let quoted = |slot: usize| Some(format!("`{}`", cx.text((*names.get(slot)?)?)));
            // An unknown of the clause is the likelier cause than the result that waits for it.
            unsolved.sort_by_key(|&it| (it + 1 == formal_count, it < formal_count));
            let named = unsolved
                .iter()
                .filter(|&&it| Some(it) != subject || unsolved.len() == 1)
                .find_map(|&it| quoted(it));
            let target =
                named.unwrap_or(if unsolved.is_empty() { "this" } else { "`_`" }.to_owned());
            let knowns = join_words(
                (0..formal_count).filter(|it| wanted >> it & 1 == 0).filter_map(quoted),
                "and",
            );
            let given = if knowns.is_empty() { String::new() } else { format!(" from {knowns}") };
            let reason = reason.unwrap_or(
                "only constructors, tuples, views, `+`, `-` and `*` by a constant can be undone"
                    .to_owned(),
            );
            cx.error(clause, format!("cannot solve {target}{given}")).note(reason)
        })
    }

    pub fn finish(
        self,
        wanted: u32,
        aim: Aim,
        unknowns: Vec<(Name, usize)>,
        equal: Option<Name>,
    ) -> Result<Plan, Stuck> {
        let (Flattener { cx, catalogue, variables, goals, equalities, .. }, mode) =
            (self.flattener, Mode { unknowns: wanted, iterates: false });
        let [mut known, mut needed]: [Slots; 2] =
            mode.slots(self.formal_count).map(Slots::from_iter);
        needed.extend(unknowns.iter().map(|it| it.1).filter(|_| self.exports));
        let mut orderer = Orderer { cx, catalogue, variables, equalities, fuel: 1_000_000 };
        let steps = orderer.order(&goals, &mut known, &needed, aim)?;
        match needed.difference(&known).next() {
            Some(&slot) if aim != Aim::Precondition => Err(Stuck {
                unsolved: vec![slot],
                reason: Some("nothing here determines it".to_owned()),
            }),
            _ => Ok(Plan { steps, slot_count: orderer.variables.len(), unknowns, equal }),
        }
    }
}
