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
