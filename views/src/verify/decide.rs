//! Answers one question, unrolling the views deeper and deeper.

use super::example::Example;
use super::logic::{Atom, Formula, Term};
use super::problem::Problem;
use super::smt::{Answer, Solver};
use super::tableau::{Branch, Spent};

/// How deep views are unrolled within views.
const DEEPEST: usize = 5;
/// How many terms the search by cases may look at, for each question and depth.
const FUEL: usize = 2_000_000;

/// That something goes wrong, and the values to show if it can.
pub struct Question {
    pub fault: Formula,
    pub witnesses: Vec<(&'static str, Term)>,
}

pub enum Verdict {
    Proved,
    /// Each witness with its value.
    Refuted(Vec<(&'static str, String)>),
    Undecided,
    /// It needs the solver, and this is why there is none.
    Unverified(String),
}

enum Outcome<'p> {
    Impossible,
    Possible(Box<Example<'p>>),
    Unknown,
}

fn search<'p>(
    problem: &'p Problem,
    formula: &'p Formula,
    is_shown: bool,
    solver: &mut Solver,
) -> Result<Outcome<'p>, String> {
    let mut has_arithmetic = (0..problem.terms.all.len()).any(|it| problem.terms.is_arithmetic(it));
    formula.each_atom(&mut |atom| has_arithmetic |= matches!(atom, Atom::Less(..)));
    let mut fuel = if has_arithmetic { FUEL / 20 } else { FUEL };
    Ok(match Branch::new(&problem.terms).satisfy(formula, &mut fuel) {
        Ok(None) => Outcome::Impossible,
        Ok(Some(branch)) if !has_arithmetic => {
            Outcome::Possible(Box::new(Example::of_branch(problem, branch)))
        }
        Ok(Some(_)) | Err(Spent) => match solver.check(&problem.terms, formula)? {
            Answer::Unsatisfiable => Outcome::Impossible,
            Answer::Model(values) => {
                let smaller = is_shown
                    .then(|| solver.smaller(&problem.terms, &problem.terms.numbers_in(formula)));
                Outcome::Possible(Box::new(Example::of_values(
                    problem,
                    formula,
                    &smaller.flatten().unwrap_or(values),
                )))
            }
            Answer::Unknown => Outcome::Unknown,
        },
    })
}

/// `pose` makes the question anew for each depth.
pub fn decide<'a>(
    solver: &mut Solver,
    deepest: Option<usize>,
    pose: &dyn Fn() -> (Problem<'a>, Question),
) -> Verdict {
    let mut verdict = Verdict::Undecided;
    for depth in 1..=deepest.unwrap_or(DEEPEST) {
        let (mut problem, Question { fault, witnesses }) = pose();
        problem.unroll(depth);
        if problem.fuel == 0 {
            break;
        }
        let open = fault.and(Formula::all(problem.axioms.clone()));
        let bounded = open.and(Formula::all(problem.bounds.clone()));
        let outcome = search(&problem, &open, false, solver).and_then(|outcome| match outcome {
            Outcome::Impossible => Ok(Some(Verdict::Proved)),
            _ if problem.is_inexact || deepest.is_some() => Ok(None),
            _ => Ok(match search(&problem, &bounded, true, solver)? {
                Outcome::Possible(example) => Some(Verdict::Refuted(
                    witnesses.iter().map(|&(name, it)| (name, example.show(it))).collect(),
                )),
                _ => None,
            }),
        });
        match outcome {
            Ok(Some(verdict)) => return verdict,
            Ok(None) => {}
            // Structure alone may still prove it, further down.
            Err(why) => verdict = Verdict::Unverified(why),
        }
    }
    verdict
}
