//! The questions about matches and queries.

use super::*;

impl<'a> Verifier<'a> {
    pub(super) fn matching(&mut self, node: Node) {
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

    pub(super) fn query(&mut self, node: Node) {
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
}
