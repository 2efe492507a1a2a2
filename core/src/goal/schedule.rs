//! Places the checks and optimisations between the translations of a route.

use super::route::CHANGE_SYNTAX;
use super::translation::Graph;
use super::{Pass, Step};
use crate::{Diagnostic, Language, dispatch};

/// The passes that take a program from one language to another. Each runs once.
#[derive(Clone)]
pub struct Route {
    steps: Vec<Step>,
}

impl Route {
    /// The route from `from` through each of `stops` in turn, at an optimisation level.
    ///
    /// With no stops it holds the checks of `from` alone. Whatever is wrong with the languages
    /// and passes on the way is reported here, before any program is read.
    pub fn new(
        from: &'static Language,
        stops: &[&'static Language],
        level: u8,
    ) -> Result<Route, Diagnostic> {
        let passes = Pass::all()?;
        let graph = Graph::new(from.registry, &passes)?;
        let mut legs = Vec::new();
        for (&start, &end) in std::iter::once(&from).chain(stops).zip(stops) {
            legs.extend(graph.legs(start, end)?);
        }
        let from = from.linked();
        let wanted = |pass: &&Pass| pass.level <= level && (pass.check || !stops.is_empty());
        let mut waiting = Vec::new();
        for pass in passes.into_iter().filter(|pass| pass.target.is_empty()).filter(wanted) {
            let source = pass.source_language()?;
            let mut languages = std::iter::once(from).chain(legs.iter().map(|leg| leg.1));
            let needed = pass.when.map(|layer| pass.language(&[layer])).transpose()?;
            if needed.is_some_and(|needed| !languages.clone().any(|it| contains(it, needed))) {
                continue;
            }
            let occurs = if pass.check {
                contains(from, source) && pass.source.iter().all(|it| from.is_active(it))
            } else {
                languages.any(|it| can_run(source, it))
            };
            waiting.extend(occurs.then_some((pass, source)));
        }
        waiting.sort_by_key(|(pass, _)| !pass.check);
        let (mut steps, mut broken) = (interleave(from, waiting, &legs)?, Vec::new());
        for step in steps.iter_mut().filter(|step| !step.pass.check) {
            // What a pass leaves within an invariant that it does not keep is only passed on.
            if !std::ptr::eq(step.pass, &CHANGE_SYNTAX) {
                broken.extend(step.output.invariants_unknown_to(step.pass.target_language()?));
            }
            broken.retain(|&invariant| step.output.layers[invariant]);
            step.keeps_invariants = broken.is_empty();
            if step.input != step.output {
                step.output.check_classes()?;
                step.keeps_invariants
                    .then(|| dispatch::check_operators(step.output))
                    .transpose()?;
            }
        }
        Ok(Route { steps })
    }

    /// A language that has a text for the program after a step: the one that it is in, unless that has
    /// no programs of its own, or only such as have no library in them yet, and a layer that withdraws others can stand in for it.
    pub fn notation(&self, step: &Step) -> &'static Language {
        let (own, registry) = (step.output, step.output.registry);
        let is_readable = |it: &'static Language| {
            it.has_programs() && it.library().is_none() && it.check().is_ok()
        };
        let whole = self.steps.iter().fold(own, |whole, it| whole.with(it.input).with(it.output));
        let is_near =
            |&layer: &usize| registry.layers[layer].parents.iter().all(|it| whole.includes(it));
        let candidates =
            (0..registry.layers.len()).filter(is_near).map(|it| Language::of(registry, [it]));
        let mut stand_ins = candidates.filter(|it| it.withdraws_layers()).map(|it| it.with(own));
        if is_readable(own) { own } else { stand_ins.find(|it| is_readable(it)).unwrap_or(own) }
    }

    /// The passes, in order.
    pub fn steps(&self) -> &[Step] {
        &self.steps
    }
}

pub(super) fn contains(language: &Language, part: &Language) -> bool {
    part.layers.is_subset(&language.layers)
}

fn can_run(source: &Language, language: &Language) -> bool {
    contains(language, source) && language.invariants_unknown_to(source).is_empty()
}

/// Runs each waiting pass as soon as its language is there and its prerequisites are done.
fn interleave(
    mut language: &'static Language,
    mut waiting: Vec<(&'static Pass, &'static Language)>,
    mut legs: &[(&'static Pass, &'static Language)],
) -> Result<Vec<Step>, Diagnostic> {
    let mut steps = Vec::new();
    loop {
        let is_ready = |&(pass, source): &(&Pass, &Language)| {
            (pass.check || can_run(source, language))
                && !waiting.iter().chain(legs).any(|(other, _)| other.precedes(pass))
        };
        if let Some(ready) = waiting.iter().position(is_ready) {
            steps.push(Step::new(waiting.remove(ready).0, language, language));
            continue;
        }
        let overdue =
            |(pass, _): &&(&Pass, _)| legs.first().is_none_or(|next| pass.precedes(next.0));
        if let Some((pass, source)) = waiting.iter().find(overdue) {
            let route: Vec<&str> = steps.iter().map(|step| step.pass.name).collect();
            return Err(pass
                .mistake(&format!("has no place where the program is in `{source}` and its `after` and `before` hold"))
                .note(format!("the route so far is {}", route.join(", "))));
        }
        let [(pass, output), rest @ ..] = legs else { return Ok(steps) };
        steps.push(Step::new(pass, language, output));
        (language, legs) = (output, rest);
    }
}
