//! The questions about views and invariants.

use super::*;

impl<'a> Verifier<'a> {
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

    pub(super) fn definition(&mut self, name: Name) {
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
    pub(super) fn clauses(
        &mut self,
        name: Name,
        specification: &'a View,
        sealing: Option<Sealing>,
    ) {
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

    pub(super) fn public_invariant(&mut self, node: Node, its_type: Name, sealing: Sealing) {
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
