//! What is verified, and the warnings for what is not true. A question asks whether something can
//! go wrong. It sees the definition of a view only if no signature hides it.

mod decide;
mod declarations;
mod encode;
mod example;
mod logic;
mod problem;
mod smt;
mod source;
mod tableau;
mod uses;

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

/// Verifies that matches with views are exhaustive, and that views meet their specifications.
#[pass(view-terms, check, after = "solve-views")]
fn verify_views(program: &mut Program) -> Result<(), Diagnostic> {
    let catalogue = Catalogue::of(program);
    let (solver, warnings, overlapping) = Default::default();
    let mut verifier =
        Verifier { cx: program, catalogue: &catalogue, solver, warnings, overlapping };
    for node in own_items(program).into_iter().flat_map(|it| program.descendants(it)) {
        verifier.visit(node);
    }
    catalogue.sealed.iter().for_each(|&specified| verifier.specification(specified));
    let mut warnings = verifier.warnings;
    warnings.sort_by_key(|warning| warning.span().range().start);
    warnings.into_iter().for_each(|warning| program.report(warning));
    Ok(())
}

struct Verifier<'a> {
    cx: &'a Program,
    catalogue: &'a Catalogue,
    solver: smt::Solver,
    warnings: Vec<Diagnostic>,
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
        let cx = self.cx;
        if let Some(Head { name, body: Some(_), .. }) = cx.get(node) {
            self.definition(name);
        } else if cx.is::<ViewMatch>(node) {
            self.matching(node);
        } else if self.catalogue.plans.contains_key(&node) && !cx.is::<Invariant>(node) {
            self.query(node);
        }
    }

    /// A view or a type of a signature, against what a module has for it.
    fn specification(&mut self, specified: Name) {
        let catalogue = self.catalogue;
        let (original, sealing) = catalogue.originals[&specified];
        if let Some(view) = catalogue.views.get(&specified) {
            self.clauses(original, view, Some(sealing));
        }
        for &(_, invariant) in catalogue.invariants.iter().filter(|it| it.0 == specified) {
            self.public_invariant(invariant, original, sealing);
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
}

/// A problem, the slots that are known in it, and the values to show.
type Start<'a> = (Problem<'a>, Vec<(usize, Term)>, Vec<(&'static str, Term)>);
