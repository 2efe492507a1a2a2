//! Puts goals in an order in which each can be run. That is from left to right as far as the
//! unknowns allow, except that building a value and enumerating wait for everything else.

use super::Catalogue;
use super::goals::{Goal, Variable};
use super::plan::{Alternatives, Mode, Operation, Slot, Step, Value, each_step};
use crate::findings::finding;
use crate::syntax::OneOf;
use nanoc_languages::prelude::*;
use std::collections::BTreeSet;

pub type Slots = BTreeSet<Slot>;

/// What a clause is solved for.
#[derive(Clone, Copy, PartialEq)]
pub enum Aim {
    /// Its one solution.
    Only,
    /// Any one, as in building or in a `match`.
    First,
    Each,
    /// Whether it has one. It is never run.
    Truth,
    /// The same, without the goals that cannot be solved.
    Precondition,
}

/// Why there is no order.
#[derive(Default)]
pub struct Stuck {
    pub unsolved: Vec<Slot>,
    pub reason: Option<String>,
}

pub struct Orderer<'a> {
    pub cx: &'a Program,
    pub catalogue: &'a Catalogue,
    pub variables: Vec<Variable>,
    /// Alternatives are tried again whenever more is known, which could take exponential time.
    pub equalities: rustc_hash::FxHashMap<i64, Name>,
    pub fuel: usize,
}

/// The steps so far, and what they find.
struct Progress<'k> {
    steps: Vec<Step>,
    known: &'k mut Slots,
    aim: Aim,
}

impl Orderer<'_> {
    /// `needed` are the variables that matter outside these goals.
    pub fn order(
        &mut self,
        goals: &[Goal],
        known: &mut Slots,
        needed: &Slots,
        aim: Aim,
    ) -> Result<Vec<Step>, Stuck> {
        let (mut pending, mut progress): (Vec<&Goal>, _) =
            (goals.iter().collect(), Progress { steps: vec![], known, aim });
        let mut is_patient = true;
        while !pending.is_empty() {
            let mut stuck = Stuck::default();
            let ready = (0..pending.len()).find(|&index| {
                let others = || {
                    pending
                        .iter()
                        .enumerate()
                        .filter(|it| it.0 != index)
                        .flat_map(|it| it.1.slots())
                };
                let outcome = self.attempt(pending[index], &mut progress, is_patient, &|| {
                    others().chain(needed.clone()).collect()
                });
                outcome
                    .map_err(|why| {
                        stuck.unsolved.extend(why.unsolved);
                        stuck.reason = stuck.reason.take().or(why.reason);
                    })
                    .is_ok()
            });
            match ready {
                Some(index) => (_, is_patient) = (pending.remove(index), true),
                None if is_patient => is_patient = false,
                None if aim == Aim::Precondition => break,
                None => return Err(stuck),
            }
        }
        Ok(progress.steps)
    }

    fn temporary(&mut self, like: Slot) -> Slot {
        self.variables.push(Variable { name: None, constant: None, ..self.variables[like] });
        self.variables.len() - 1
    }

    /// Runs a step that finds some slots. What it finds for one that is known is compared with that.
    fn find(
        &mut self,
        progress: &mut Progress,
        slots: &[Slot],
        step: impl FnOnce(&[Slot]) -> Step,
    ) {
        let targets: Vec<Slot> = slots
            .iter()
            .map(|&it| if progress.known.insert(it) { it } else { self.temporary(it) })
            .collect();
        progress.steps.push(step(&targets));
        let pairs = slots.iter().zip(targets).filter(|it| *it.0 != it.1);
        progress.steps.extend(pairs.map(|(&slot, found)| self.comparison([slot, found])));
    }

    fn set(&mut self, progress: &mut Progress, slot: Slot, value: Value) {
        self.find(progress, &[slot], |it| Step::Set(it[0], value));
    }

    fn comparison(&self, slots: [Slot; 2]) -> Step {
        let (cx, typed_as) = (self.cx, self.variables[slots[0]].typed_as);
        let found = typed_as.map(|it| finding(cx, it)).unwrap_or_default();
        match found.equality.and_then(|number| self.equalities.get(&number)) {
            Some(&view) => Step::Invoke {
                view,
                mode: Mode { unknowns: 0, iterates: false },
                slots: slots.to_vec(),
            },
            None => Step::Compare { slots, are_integers: found.is_integer },
        }
    }

    fn attempt(
        &mut self,
        goal: &Goal,
        progress: &mut Progress,
        is_patient: bool,
        outside: &dyn Fn() -> Slots,
    ) -> Result<(), Stuck> {
        self.fuel = self.fuel.checked_sub(1).ok_or_else(|| Stuck {
            unsolved: vec![],
            reason: Some("it is too large".to_owned()),
        })?;
        let has = |slots: &[Slot]| slots.iter().all(|it| progress.known.contains(it));
        let divides =
            |slot: Slot| self.variables[slot].constant.is_some_and(|it| it != 0) && has(&[slot]);
        match *goal {
            Goal::Same(from, to) | Goal::Same(to, from) if has(&[from]) => {
                self.set(progress, to, Value::Copy(from))
            }
            Goal::Is(slot, ref value) if has(&value.slots()) => {
                self.set(progress, slot, value.clone())
            }
            Goal::True(slot) if has(&[slot]) => progress.steps.push(Step::Test(slot)),
            Goal::Shape(slot, form, ref parts) if has(&[slot]) => {
                self.find(progress, parts, |parts| Step::Unpack(slot, form, parts.to_vec()))
            }
            Goal::Shape(slot, form, ref parts) if has(parts) && !is_patient => {
                self.set(progress, slot, Value::Build(form, parts.clone()))
            }
            Goal::Sum([whole, a, b]) if has(&[a, b]) => {
                self.set(progress, whole, Value::Arithmetic(Operation::Add, a, b))
            }
            Goal::Sum([whole, part, rest] | [whole, rest, part]) if has(&[whole, part]) => {
                self.set(progress, rest, Value::Arithmetic(Operation::Subtract, whole, part))
            }
            Goal::Product([whole, a, b]) if has(&[a, b]) => {
                self.set(progress, whole, Value::Arithmetic(Operation::Multiply, a, b))
            }
            Goal::Product([whole, factor, rest] | [whole, rest, factor])
                if has(&[whole]) && divides(factor) =>
            {
                self.set(progress, rest, Value::Arithmetic(Operation::Quotient, whole, factor));
                self.set(progress, whole, Value::Arithmetic(Operation::Multiply, rest, factor));
            }
            Goal::Relate(view, ref slots) => self.invoke(view, slots, progress, is_patient)?,
            Goal::Choice(ref branches, node) => {
                deep(|| self.choose(branches, node, progress, &outside()))?
            }
            Goal::Not(ref goals)
                if outside().iter().all(|it| has(&[*it]) || !goal.slots().contains(it)) =>
            {
                let aim = if matches!(progress.aim, Aim::Truth | Aim::Precondition) {
                    Aim::Truth
                } else {
                    Aim::First
                };
                let steps =
                    deep(|| self.order(goals, &mut progress.known.clone(), &Slots::new(), aim))?;
                progress.steps.push(Step::Not(steps));
            }
            Goal::NotAll(_) if progress.aim == Aim::Truth => {}
            Goal::NotAll(ref slots) if progress.aim == Aim::Precondition && has(slots) => {
                progress.steps.push(Step::Fail)
            }
            Goal::NotAll(_) => {
                return Err(Stuck {
                    unsolved: vec![],
                    reason: Some("`notall` belongs in a `matches` clause".to_owned()),
                });
            }
            _ => {
                return Err(Stuck {
                    unsolved: goal.slots().into_iter().filter(|&it| !has(&[it])).collect(),
                    reason: None,
                });
            }
        }
        Ok(())
    }

    fn invoke(
        &mut self,
        view: Name,
        slots: &[Slot],
        progress: &mut Progress,
        is_patient: bool,
    ) -> Result<(), Stuck> {
        let (known, declared) = (&*progress.known, &self.catalogue.views[&view]);
        let builds = |mode: &Mode| declared.has_result && mode.finds(slots.len() - 1);
        let fitting = declared
            .modes
            .iter()
            .copied()
            .filter(|mode| mode.split(slots)[0].iter().all(|it| known.contains(it)));
        let best =
            fitting.min_by_key(|mode| (mode.iterates, builds(mode), mode.unknowns.count_ones()));
        let stuck = |reason| {
            Err(Stuck {
                unsolved: slots.iter().copied().filter(|it| !known.contains(it)).collect(),
                reason,
            })
        };
        let mode = match best {
            None if declared.modes.len() > 1 && slots.iter().all(|it| !known.contains(it)) => {
                return stuck(None);
            }
            None => {
                return stuck(Some(format!(
                    "`{}` has no mode for what is known there",
                    self.cx.text(view)
                )));
            }
            Some(mode) if mode.iterates && matches!(progress.aim, Aim::Only | Aim::First) => {
                return stuck(Some(format!(
                    "`{}` may have several solutions there, which only `for` and `iterates` take",
                    self.cx.text(view)
                )));
            }
            Some(mode)
                if is_patient
                    && (mode.iterates
                        || builds(&mode) && !known.contains(&slots[slots.len() - 1])) =>
            {
                return stuck(None);
            }
            Some(mode) => mode,
        };
        self.find(progress, &mode.split(slots)[1], |found| {
            let mut slots = slots.to_vec();
            mode.slots(slots.len())[1]
                .iter()
                .zip(found)
                .for_each(|(&formal, &slot)| slots[formal] = slot);
            Step::Invoke { view, mode, slots }
        });
        Ok(())
    }

    fn choose(
        &mut self,
        branches: &[Vec<Goal>; 2],
        node: Node,
        progress: &mut Progress,
        outside: &Slots,
    ) -> Result<(), Stuck> {
        let (aim, mut known) = (progress.aim, [(); 2].map(|()| progress.known.clone()));
        let branches = [
            self.order(&branches[0], &mut known[0], outside, aim)?,
            self.order(&branches[1], &mut known[1], outside, aim)?,
        ];
        let uneven: Vec<Slot> = known[0]
            .symmetric_difference(&known[1])
            .copied()
            .filter(|it| outside.contains(it))
            .collect();
        if !uneven.is_empty() && aim != Aim::Precondition {
            return Err(Stuck {
                unsolved: uneven,
                reason: Some("only one of two alternatives finds it".to_owned()),
            });
        }
        let is_new = |it: &Slot| outside.contains(it) && !progress.known.contains(it);
        let solved: Vec<Slot> = known[0].intersection(&known[1]).copied().filter(is_new).collect();
        let claim = Some(node).filter(|&it| self.cx.is::<OneOf>(it));
        if aim == Aim::Only && claim.is_none() && !solved.is_empty() {
            return Err(Stuck {
                unsolved: solved,
                reason: Some(
                    "`||` may have several solutions: write `|`, or make the mode `iterates`"
                        .to_owned(),
                ),
            });
        }
        let mut takes_both = !matches!(aim, Aim::Only | Aim::First) && !solved.is_empty();
        for branch in &branches {
            each_step(branch, &mut |step| {
                takes_both |= matches!(step, Step::Invoke { mode, .. } if mode.iterates)
                    || matches!(step, Step::Either(it) if it.takes_both)
            });
        }
        progress.known.extend(&solved);
        progress.steps.push(Step::Either(Box::new(Alternatives {
            branches,
            solved,
            takes_both,
            claim,
        })));
        Ok(())
    }
}
