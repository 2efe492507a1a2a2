//! One question as a formula, with what is known of the views that it uses.
//!
//! A use of a view is an *instance*: a mode with its knowns. Its clauses, its definition if that is in
//! sight, and the invariants of its values become axioms. Those may use more views, down to a depth.

use super::logic::{Atom, Formula, Function, Term, Terms};
use crate::solve::plan::{Mode, Plan};
use crate::solve::{Catalogue, Sealing, View};
use nanoc_languages::matching::Head;
use nanoc_languages::prelude::*;
use rustc_hash::{FxHashMap, FxHashSet};

#[derive(Clone)]
pub struct Instance {
    pub view: Name,
    pub mode: Mode,
    /// One for each formal.
    pub values: Vec<Term>,
    pub succeeds: Formula,
    /// Holds if the instance matters for the question.
    is_reached: Formula,
    context: Context,
}

/// How the formula that is being made was come to.
#[derive(Clone)]
pub struct Context {
    depth: usize,
    /// What holds on the way.
    pub path: Formula,
    /// Whether it is from a specification. The clauses that are being proved say nothing there.
    pub is_specification: bool,
}

/// The view whose clauses are being proved, and a view of a signature that it must also meet.
#[derive(Clone, Copy)]
pub struct Hypothesis<'a> {
    pub view: Name,
    pub specification: &'a View,
}

pub struct Problem<'a> {
    pub cx: &'a Program,
    pub catalogue: &'a Catalogue,
    pub terms: Terms,
    pub axioms: Vec<Formula>,
    /// With these, no instance matters that is too deep to have axioms. So a model is then a real one.
    pub bounds: Vec<Formula>,
    pub instances: Vec<Instance>,
    pub context: Context,
    /// The signature whose names stand for those of its module.
    pub sealing: Option<Sealing>,
    pub hypothesis: Option<Hypothesis<'a>>,
    /// Whether a model may owe something to a solution that was only guessed.
    pub is_inexact: bool,
    /// The terms that stand for the truth of a formula, and whether that has an axiom yet.
    pub truths: FxHashMap<Term, (Formula, bool)>,
    pub constructors:
        FxHashMap<(&'static str, nanoc_languages::variant::Form, Option<usize>), Name>,
    pub covered: FxHashSet<Term>,
    pub variables: FxHashMap<Name, Term>,
    /// How many more steps of plans may be followed.
    pub fuel: usize,
    known: FxHashMap<(Term, bool), usize>,
    /// The values that are taken to meet the invariants of a type.
    trusted: FxHashSet<(Term, Name)>,
}

impl<'a> Problem<'a> {
    pub fn new(cx: &'a Program, catalogue: &'a Catalogue) -> Self {
        let (
            terms,
            axioms,
            bounds,
            instances,
            truths,
            constructors,
            covered,
            variables,
            known,
            trusted,
        ) = Default::default();
        let context = Context { depth: 0, path: Formula::constant(true), is_specification: false };
        let (sealing, hypothesis, is_inexact, fuel) = (None, None, false, 200_000);
        Problem {
            cx,
            catalogue,
            terms,
            axioms,
            bounds,
            instances,
            context,
            sealing,
            hypothesis,
            is_inexact,
            truths,
            constructors,
            covered,
            variables,
            fuel,
            known,
            trusted,
        }
    }

    pub fn revealed(&self, name: Name) -> Name {
        let name = nanoc_languages::module::identity(self.cx, name);
        self.catalogue
            .originals
            .get(&name)
            .filter(|it| Some(it.1) == self.sealing)
            .map_or(name, |it| it.0)
    }

    pub fn proposition(&mut self, term: Term) -> Formula {
        Formula::Is(Atom::Equal(term, self.terms.constant(Head::Boolean(true))), true)
    }

    /// Whether a mode succeeds, and the values of all the view's formals if it does.
    pub fn instance(&mut self, view: Name, mode: Mode, knowns: &[Term]) -> (Formula, Vec<Term>) {
        let view = self.revealed(view);
        let success = self.apply(Function::Succeeds(view, mode), knowns);
        // Each use of an iterative mode may take another solution.
        let known = self
            .known
            .get(&(success, self.context.is_specification))
            .copied()
            .filter(|_| !mode.iterates);
        let index = known.unwrap_or_else(|| {
            let mut given = knowns.iter().copied();
            let value = |formal| match (mode.finds(formal), mode.iterates) {
                (false, _) => given.next().unwrap_or_default(),
                (true, false) => self.terms.make(Function::Output(view, mode, formal), knowns),
                (true, true) => self.terms.fresh(),
            };
            let values = (0..self.catalogue.views[&view].formals.len()).map(value).collect();
            let reach = self.terms.fresh();
            let (succeeds, is_reached, context) =
                (self.proposition(success), self.proposition(reach), self.context.clone());
            self.is_inexact |= mode.iterates;
            self.known.insert((success, context.is_specification), self.instances.len());
            self.instances.push(Instance { view, mode, values, succeeds, is_reached, context });
            self.instances.len() - 1
        });
        let Instance { succeeds, values, is_reached, .. } = self.instances[index].clone();
        self.bounds.push(self.context.path.implies(is_reached));
        (succeeds, values)
    }

    /// Gives axioms to the instances above a depth.
    pub fn unroll(&mut self, depth: usize) {
        const MOST_INSTANCES: usize = 300;
        /// From this depth on, an example need not take apart what it has only built.
        const LENIENT: usize = 4;
        let mut index = 0;
        while let Some(instance) = self.instances.get(index).cloned() {
            if instance.context.depth < depth && index < MOST_INSTANCES {
                self.context = Context {
                    depth: instance.context.depth + 1,
                    path: instance.is_reached.clone(),
                    ..instance.context
                };
                self.expand(&instance, depth >= LENIENT);
            } else {
                self.bounds.push(instance.is_reached.negated());
            }
            index += 1;
        }
    }

    fn expand(
        &mut self,
        Instance { view: name, mode, values, succeeds, context, .. }: &Instance,
        is_lenient: bool,
    ) {
        let (view, all) =
            (&self.catalogue.views[name], Vec::from_iter(values.iter().copied().enumerate()));
        let [knowns, unknowns] = mode.split(&all);
        if let Some(body) = view.bodies.get(mode) {
            let found = self.run(body, &knowns, false, &|cx, slots| {
                Formula::all(unknowns.iter().map(|&(slot, it)| cx.equal(slots[slot], it)))
            });
            let possible = self.run(body, &knowns, false, &|_, _| Formula::constant(true));
            self.axioms.extend([succeeds.implies(found), possible.implies(succeeds.clone())]);
        }
        let proved = self.hypothesis.map(|it| self.catalogue.views[&it.view].rank);
        let is_hypothetical =
            proved.is_some_and(|rank| view.rank >= rank) && !view.bodies.is_empty();
        if is_hypothetical && context.is_specification {
            return;
        }
        let premise = Formula::all(
            knowns.iter().map(|&(slot, it)| self.meets_invariants(it, view.formals[slot].1)),
        );
        let specification =
            self.hypothesis.filter(|it| it.view == *name && it.specification.node != view.node);
        let mut promises = Vec::new();
        for view in [view].into_iter().chain(specification.map(|it| it.specification)) {
            if let Some(precondition) = view.preconditions.get(mode) {
                let holds = self.specified(precondition, &knowns, false);
                self.axioms.push(premise.and(holds).implies(succeeds.clone()));
            }
            let postcondition = view.postcondition.as_ref();
            promises.extend(
                postcondition
                    .map(|it| self.under(succeeds.clone(), |cx| cx.specified(it, &all, true))),
            );
        }
        for (slot, value) in unknowns {
            self.trusted.extend(Some(value).zip(view.formals[slot].1));
            let matters =
                Formula::constant(!(is_lenient && view.has_result && slot + 1 == values.len()));
            promises.push(
                self.under(succeeds.and(matters), |cx| cx.invariants(value, view.formals[slot].1)),
            );
        }
        self.axioms.push(premise.and(succeeds.clone()).implies(Formula::all(promises)));
    }

    pub fn under<T>(&mut self, condition: Formula, make: impl FnOnce(&mut Self) -> T) -> T {
        let path = self.context.path.and(condition);
        let (outer, made) = (std::mem::replace(&mut self.context.path, path), make(self));
        self.context.path = outer;
        made
    }

    /// That a clause holds. If it is `exclusive`, so does the claim of each `|` in it.
    pub fn specified(&mut self, plan: &Plan, knowns: &[(usize, Term)], exclusive: bool) -> Formula {
        let was = std::mem::replace(&mut self.context.is_specification, self.hypothesis.is_some());
        let formula = self.run(plan, knowns, exclusive, &|_, _| Formula::constant(true));
        self.context.is_specification = was;
        formula
    }

    pub fn invariants(&mut self, value: Term, its_type: Option<Name>) -> Formula {
        let catalogue = self.catalogue;
        let own = catalogue.invariants.iter().filter(|it| Some(it.0) == its_type);
        Formula::all(
            own.map(|(_, node)| self.specified(&catalogue.plans[node], &[(0, value)], true)),
        )
    }

    pub fn trust(&mut self, value: Term, its_type: Option<Name>) {
        if its_type.is_some_and(|it| self.trusted.insert((value, it))) {
            let invariants = self.invariants(value, its_type);
            self.axioms.push(invariants);
        }
    }

    /// What must be shown for a value to meet the invariants of its type. That is nothing for one that
    /// the program is given, which includes a part of one and the result of an ordinary function.
    pub fn meets_invariants(&mut self, value: Term, its_type: Option<Name>) -> Formula {
        let is_given = match &self.terms.all[value].0 {
            Function::Part(..) | Function::Opaque(_) => true,
            Function::Fresh(_) => self.hypothesis.is_none(),
            _ => false,
        };
        is_given.then(|| self.trust(value, its_type));
        if its_type.is_none_or(|it| self.trusted.contains(&(value, it))) {
            Formula::constant(true)
        } else {
            self.invariants(value, its_type)
        }
    }
}
