//! What is verified, and the warnings for what is not true. A question asks whether something can
//! go wrong. It sees the definition of a view only if no signature hides it.

mod decide;
mod encode;
mod example;
mod logic;
mod problem;
mod smt;
mod tableau;

use crate::solve::plan::{Mode, Plan, Step, each_step};
use crate::solve::{Catalogue, Sealing, View, describe};
use crate::syntax::*;
use decide::{Question, Verdict, decide};
use logic::{Formula, Term};
use nanoc_core::{Span, join_words};
use nanoc_languages::matching::{Arm, split_arms};
use nanoc_languages::module::own_items;
use nanoc_languages::prelude::*;
use problem::{Hypothesis, Problem};
use rustc_hash::FxHashSet;

/// Verifies that matches with views are exhaustive, and that views meet their specifications.
#[pass(views, check, after = "solve-views")]
fn verify_views(program: &mut Program) -> Result<(), Diagnostic> {
    let catalogue = Catalogue::of(program);
    let (solver, warnings, seen, overlapping) = Default::default();
    let mut verifier =
        Verifier { cx: program, catalogue: &catalogue, solver, warnings, seen, overlapping };
    own_items(program)
        .into_iter()
        .flat_map(|it| program.descendants(it))
        .for_each(|node| verifier.visit(node));
    let warnings = verifier.warnings;
    warnings.into_iter().for_each(|warning| program.report(warning));
    Ok(())
}

struct Verifier<'a> {
    cx: &'a Program,
    catalogue: &'a Catalogue,
    solver: smt::Solver,
    warnings: Vec<Diagnostic>,
    /// A functor is verified where it is written. Its copies have the same spans.
    seen: FxHashSet<(Span, Option<Span>, &'static str)>,
    overlapping: Vec<Node>,
}

/// What should be true, and what to say if it is not.
struct Claim {
    span: Span,
    truth: String,
    denial: String,
}

fn always(_: &mut Problem, _: &[Term]) -> Formula {
    Formula::constant(true)
}

impl<'a> Verifier<'a> {
    fn visit(&mut self, node: Node) {
        let (cx, catalogue) = (self.cx, self.catalogue);
        let subject = cx
            .get::<Head>(node)
            .map(|it| it.name)
            .or_else(|| Some(catalogue.invariants.iter().find(|it| it.1 == node)?.0));
        let is_specified = cx.get::<Head>(node).is_some_and(|it| it.body.is_none())
            || cx.get::<Invariant>(node).is_some_and(|it| it.is_public);
        let original =
            subject.and_then(|it| catalogue.originals.get(&it).copied()).filter(|_| is_specified);
        let is_ours =
            subject.is_some() || cx.is::<ViewMatch>(node) || catalogue.plans.contains_key(&node);
        if !is_ours
            || !self.seen.insert((cx.span(node), original.map(|it| it.1.0), cx.class(node).name()))
        {
            return;
        }
        match (cx.get::<Head>(node), original) {
            (Some(Head { name, .. }), None) if !is_specified => self.definition(name),
            (Some(Head { name, .. }), Some((original, sealing))) => {
                self.clauses(original, &catalogue.views[&name], Some(sealing))
            }
            (None, Some((its_type, sealing))) => self.public_invariant(node, its_type, sealing),
            _ if subject.is_some() => {}
            _ if cx.is::<ViewMatch>(node) => self.matching(node),
            _ => self.query(node),
        }
    }

    fn verify(
        &mut self,
        Claim { span, truth, denial }: Claim,
        pose: &dyn Fn() -> (Problem<'a>, Question),
    ) -> Option<&mut Diagnostic> {
        let warning = match decide(&mut self.solver, None, pose) {
            Verdict::Proved => return None,
            Verdict::Refuted(values) => {
                let shown = values.iter().map(|(name, value)| if name.is_empty() { format!("`{value}`") } else { format!("`{name} = {value}`") });
                let example = if values.is_empty() { String::new() } else { format!(", for example {}", join_words(shown, "and")) };
                Diagnostic::warning(denial + &example)
            }
            Verdict::Undecided => Diagnostic::warning(format!("could not decide whether {truth}"))
                .note("neither a proof nor a counterexample was found within the budget"),
            Verdict::Unverified(why) => Diagnostic::warning(format!("it was left unverified whether {truth}"))
                .note(format!("that needs a solver, but {why}"))
                .help("install z3 or cvc5 (on Debian, `apt install z3`), or name a command in `NANOC_SOLVER`"),
        };
        self.warnings.push(warning.at(span));
        self.warnings.last_mut()
    }

    fn matching(&mut self, node: Node) {
        let (cx, catalogue, ViewMatch { is_handler, subject, arms }) =
            (self.cx, self.catalogue, self.cx.read(node));
        let [values, exceptions] = split_arms(cx, &arms);
        // That none of some arms is taken, and then perhaps that one more is.
        let pose = |arms: &[Arm], last: Option<&Arm>, is_exception: bool| {
            let mut problem = Problem::new(cx, catalogue);
            // As in OCaml, no case is spare just because of the constants in the subject.
            let is_open = is_exception
                || last.is_some()
                    && cx
                        .descendants(subject)
                        .any(|it| cx.children(it).is_empty() && !cx.is::<Variable>(it));
            let value = if is_open { problem.terms.fresh() } else { problem.expression(subject) };
            let mut taken = |Arm { pattern, guard, .. }: &Arm| {
                problem.fits(&[(*pattern, value)], &|it| {
                    guard
                        .map(|guard| it.expression(guard))
                        .map_or(Formula::constant(true), |term| it.truth(term))
                })
            };
            let (last, missed): (_, Vec<Formula>) =
                (last.map(&mut taken), arms.iter().map(|it| taken(it).negated()).collect());
            (
                problem,
                Question {
                    fault: Formula::all(last.into_iter().chain(missed)),
                    witnesses: vec![("", value)],
                },
            )
        };
        if !is_handler {
            let claim = Claim {
                span: cx.span(node),
                truth: "every value is matched here".to_owned(),
                denial: "not every value is matched here".to_owned(),
            };
            if let Some(warning) = self
                .verify(claim, &|| pose(&values, None, false))
                .filter(|it| it.message().ends_with("`_`"))
            {
                *warning = warning.clone().help("an `invariant` can say which views cover a type");
            }
        }
        for (arms, is_exception) in [(&values, is_handler), (&exceptions, true)] {
            for (index, arm) in arms.iter().enumerate() {
                if let Verdict::Proved = decide(&mut self.solver, Some(3), &|| {
                    pose(&arms[..index], Some(arm), is_exception)
                }) {
                    self.warnings.push(
                        Diagnostic::warning("this case is never reached").at(cx.span(arm.pattern)),
                    );
                }
            }
        }
    }

    fn query(&mut self, node: Node) {
        let (cx, catalogue, plan) = (self.cx, self.catalogue, &self.catalogue.plans[&node]);
        let start = || {
            let mut problem = Problem::new(cx, catalogue);
            let knowns =
                Vec::from_iter(cx.is::<Embedded>(node).then(|| (0, problem.terms.fresh())));
            let mentioned = cx
                .descendants(cx.children(node)[0])
                .filter_map(|it| cx.get::<Mention>(it))
                .map(|it| it.name);
            let mut outside: Vec<Name> =
                mentioned.filter(|&name| plan.unknowns.iter().all(|it| it.0 != name)).collect();
            outside.sort_unstable();
            outside.dedup();
            let mut witnesses: Vec<_> = knowns.iter().map(|it| ("", it.1)).collect();
            witnesses.extend(
                outside
                    .into_iter()
                    .map(|it| (cx.text(it), problem.apply(logic::Function::Opaque(it), &[]))),
            );
            (problem, knowns, witnesses)
        };
        self.disjointness(plan, "", &start);
        if cx.is::<Only>(node) {
            let claim = Claim {
                span: cx.span(cx.children(node)[0]),
                truth: "this always has a solution".to_owned(),
                denial: "this may have no solution".to_owned(),
            };
            self.verify(claim, &|| {
                let (mut problem, _, witnesses) = start();
                let fault = problem.run(plan, &[], false, &always).negated();
                (problem, Question { fault, witnesses })
            });
        }
    }

    fn disjointness(&mut self, plan: &Plan, when: &str, start: &dyn Fn() -> Start<'a>) {
        let mut claims = Vec::new();
        each_step(&plan.steps, &mut |step| {
            claims.extend(if let Step::Either(it) = step { it.claim } else { None })
        });
        // One mode that breaks a claim is enough to show.
        claims.retain(|&it| !self.overlapping.contains(&it));
        for node in claims {
            let claim = Claim {
                span: self.cx.span(node),
                truth: format!("these alternatives are disjoint{when}"),
                denial: format!("these alternatives are not disjoint{when}"),
            };
            let warning = self.verify(claim, &|| {
                let (mut problem, knowns, witnesses) = start();
                let fault = Formula::any(
                    problem
                        .overlaps(plan, &knowns)
                        .into_iter()
                        .filter(|it| it.0 == node)
                        .map(|it| it.1),
                );
                (problem, Question { fault, witnesses })
            });
            if warning.is_some() {
                self.overlapping.push(node);
            }
        }
    }

    /// A problem about one mode of a view, whose knowns meet their invariants.
    fn starter(
        &self,
        name: Name,
        specification: &'a View,
        mode: Mode,
        sealing: Option<Sealing>,
    ) -> impl Fn() -> Start<'a> + use<'a> {
        let (cx, catalogue) = (self.cx, self.catalogue);
        move || {
            let (mut problem, view) = (Problem::new(cx, catalogue), &catalogue.views[&name]);
            (problem.sealing, problem.hypothesis) = (
                sealing,
                (!view.bodies.is_empty()).then_some(Hypothesis { view: name, specification }),
            );
            let knowns: Vec<(usize, Term)> = mode.slots(view.formals.len())[0]
                .iter()
                .map(|&it| (it, problem.terms.fresh()))
                .collect();
            knowns.iter().for_each(|&(slot, value)| problem.trust(value, view.formals[slot].1));
            let witnesses = knowns
                .iter()
                .map(|&(slot, value)| (cx.text(specification.formals[slot].0), value))
                .collect();
            (problem, knowns, witnesses)
        }
    }

    fn definition(&mut self, name: Name) {
        let (cx, view) = (self.cx, &self.catalogue.views[&name]);
        self.clauses(name, view, None);
        for &mode in &view.modes {
            let (start, plan, when) = (
                self.starter(name, view, mode, None),
                &view.bodies[&mode],
                format!(" in mode `{}`", describe(cx, view, mode)),
            );
            // Any of several representations will do when one is built. And if no values pass the
            // tests of two alternatives, then none is enumerated by both.
            let builds = view.has_result && mode.finds(view.formals.len() - 1);
            if !(builds || mode.iterates && !view.has_result) {
                self.disjointness(plan, &when, &start);
            }
            let has_invariant = |&slot: &usize| {
                self.catalogue.invariants.iter().any(|it| Some(it.0) == view.formals[slot].1)
            };
            for slot in mode.slots(view.formals.len())[1]
                .iter()
                .copied()
                .filter(has_invariant)
                .collect::<Vec<_>>()
            {
                let (formal, its_type) = view.formals[slot];
                let subject = format!("`{}` of `{}`", cx.text(formal), cx.text(name));
                let claim = Claim {
                    span: cx.span(view.node),
                    truth: format!("{subject} meets its invariant{when}"),
                    denial: format!("{subject} breaks its invariant{when}"),
                };
                self.verify(claim, &|| {
                    let (mut problem, knowns, witnesses) = start();
                    let fault = problem.run(plan, &knowns, false, &|it, slots| {
                        it.meets_invariants(slots[slot], its_type).negated()
                    });
                    (problem, Question { fault, witnesses })
                });
            }
        }
    }

    /// The view `name` against the clauses of `specification`, which may be its own.
    fn clauses(&mut self, name: Name, specification: &'a View, sealing: Option<Sealing>) {
        let (cx, view, head) =
            (self.cx, &self.catalogue.views[&name], self.cx.read::<Head>(specification.node));
        for &mode in &specification.modes {
            let start = self.starter(name, specification, mode, sealing);
            let solve =
                |problem: &mut Problem<'a>,
                 knowns: &[(usize, Term)],
                 then: encode::Then<'_, 'a>| match view.bodies.get(&mode) {
                    Some(plan) => problem.run(plan, knowns, false, then),
                    None => {
                        let (succeeds, values) = problem.instance(
                            name,
                            mode,
                            &knowns.iter().map(|it| it.1).collect::<Vec<_>>(),
                        );
                        succeeds.and(then(problem, &values))
                    }
                };
            for (word, clause) in [("matches", head.matches), ("ensures", head.ensures)] {
                let Some(clause) = clause else { continue };
                let subject =
                    format!("`{}` in mode `{}`", cx.text(name), describe(cx, specification, mode));
                let denial = if word == "matches" {
                    format!("{subject} can fail where its `matches` clause holds")
                } else {
                    format!("{subject} breaks its `ensures` clause")
                };
                // A signature may have many modules, so the warning is at the one that fails it.
                let is_own = sealing.is_none() || view.node == specification.node;
                let span = if is_own {
                    sealing.map_or(cx.span(clause), |it| it.0)
                } else {
                    cx.span(view.node)
                };
                let warning = self.verify(
                    Claim { span, truth: format!("{subject} meets its `{word}` clause"), denial },
                    &|| {
                        let (mut problem, knowns, witnesses) = start();
                        let fault = match specification
                            .postcondition
                            .as_ref()
                            .filter(|_| word == "ensures")
                        {
                            Some(plan) => solve(&mut problem, &knowns, &|it, slots| {
                                let all: Vec<(usize, Term)> = slots
                                    .iter()
                                    .copied()
                                    .enumerate()
                                    .take(view.formals.len())
                                    .collect();
                                it.specified(plan, &all, true).negated()
                            }),
                            None => problem
                                .specified(&specification.preconditions[&mode], &knowns, false)
                                .and(solve(&mut problem, &knowns, &always).negated()),
                        };
                        (problem, Question { fault, witnesses })
                    },
                );
                if let Some(warning) = warning.filter(|_| sealing.is_some()) {
                    *warning =
                        warning.clone().label(cx.span(clause), "the clause of its signature");
                }
            }
        }
    }

    fn public_invariant(&mut self, node: Node, its_type: Name, sealing: Sealing) {
        let (cx, catalogue, Invariant { formal, clause, .. }) =
            (self.cx, self.catalogue, self.cx.read(node));
        let subject = format!("the invariant of `{}` in its signature", cx.text(its_type));
        let claim = Claim {
            span: cx.name_span(its_type),
            truth: format!("this type meets {subject}"),
            denial: format!("this type breaks {subject}"),
        };
        let warning = self.verify(claim, &|| {
            let mut problem = Problem::new(cx, catalogue);
            let value = problem.terms.fresh();
            problem.sealing = Some(sealing);
            problem.trust(value, Some(its_type));
            let fault = problem.specified(&catalogue.plans[&node], &[(0, value)], true).negated();
            (
                problem,
                Question {
                    fault,
                    witnesses: vec![(cx.text(cx.read::<Formal>(formal).name), value)],
                },
            )
        });
        warning.into_iter().for_each(|it| *it = it.clone().label(cx.span(clause), "the invariant"));
    }
}

/// A problem, the slots that are known in it, and the values to show.
type Start<'a> = (Problem<'a>, Vec<(usize, Term)>, Vec<(&'static str, Term)>);
