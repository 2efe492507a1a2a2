//! Finds a plan for each mode of each view, for each specification, and for each use of a term.

mod clause;
mod goals;
mod modules;
mod order;
pub mod plan;

use crate::syntax::*;
use clause::Solver;
use nanoc_core::Span;
use nanoc_languages::ml::Named;
use nanoc_languages::module::{identity, is_of_library, own_items};
use nanoc_languages::prelude::*;
use order::Aim;
use plan::{Mode, Plan, Step, each_step};
use rustc_hash::{FxHashMap, FxHashSet};
use std::sync::Arc;

#[derive(Clone)]
pub struct View {
    pub node: Node,
    /// With the result last. Each has the name of its type as it is written, for the invariants.
    pub formals: Vec<(Name, Option<Name>)>,
    pub has_result: bool,
    pub modes: Vec<Mode>,
    /// By mode. A signature gives no bodies.
    pub bodies: FxHashMap<Mode, Plan>,
    pub preconditions: FxHashMap<Mode, Plan>,
    pub postcondition: Option<Plan>,
    pub is_recursive: bool,
    /// Its place among all views. Those of one definition share it.
    pub rank: usize,
}

impl View {
    /// The mode that builds, or for a relation the one that tests.
    pub fn forwards(&self) -> Mode {
        Mode {
            unknowns: u32::from(self.has_result) << (self.formals.len().max(1) - 1),
            iterates: false,
        }
    }

    pub fn backwards(&self) -> Mode {
        Mode { unknowns: self.forwards().unknowns.saturating_sub(1), iterates: false }
    }
}

/// One comparison of a module with a signature.
pub type Sealing = (Span, i64);

/// The fact of what this pass found.
#[derive(Clone, Default)]
pub struct Catalogue {
    pub views: FxHashMap<Name, View>,
    /// For each name of a signature, what implements it.
    pub originals: FxHashMap<Name, (Name, Sealing)>,
    /// The names of signatures that the latest phrase has compared with modules.
    pub sealed: Vec<Name>,
    /// The types that have the invariants of those that they are made from.
    derived_types: FxHashSet<Name>,
    /// Each with the name of its type.
    pub invariants: Vec<(Name, Node)>,
    /// The plans of the invariants and of the terms within expressions and patterns, by their nodes.
    pub plans: FxHashMap<Node, Plan>,
}

impl Catalogue {
    pub fn of(program: &Program) -> Arc<Catalogue> {
        program.fact().cloned().unwrap_or_default()
    }

    /// Adds the plans of a program whose modules are flattened.
    pub fn add_flat(&mut self, program: &mut Program) -> Result<(), Diagnostic> {
        let nodes: Vec<Node> = program.descendants(program.root).collect();
        nodes.into_iter().try_for_each(|node| solve(program, self, node))
    }
}

/// Orders and solves the unknowns of each view, in each of its modes.
#[pass(view-terms, check, after = "check-matches")]
fn solve_views(program: &mut Program) -> Result<(), Diagnostic> {
    // A session has the views of its earlier phrases.
    let mut catalogue = Catalogue::clone(&Catalogue::of(program));
    let nodes: Vec<Node> =
        own_items(program).into_iter().flat_map(|it| program.descendants(it)).collect();
    crate::findings::record(program, &nodes);
    for node in nodes {
        let solved = modules::admit(program, &mut catalogue, node)
            .and_then(|()| solve(program, &mut catalogue, node));
        solved.unwrap_or_else(|error| program.report(error));
    }
    if !program.has_errors() {
        modules::compare_with_signatures(program, &mut catalogue);
    }
    program.record(Arc::new(catalogue));
    Ok(())
}

fn solve(cx: &mut Program, catalogue: &mut Catalogue, node: Node) -> Result<(), Diagnostic> {
    if let Some(Views { heads }) = cx.get(node) {
        let rank = catalogue.views.len();
        catalogue
            .views
            .extend(heads.iter().map(|&it| (cx.read::<Head>(it).name, outline(cx, it, rank))));
        heads.into_iter().try_for_each(|head| complete(cx, catalogue, head))?;
    } else if let Some(Invariant { formal, clause, .. }) = cx.get(node) {
        let its_type = written_type(cx, formal).filter(|&it| !is_of_library(cx, it));
        let its_type = its_type.ok_or_else(|| {
            cx.error(formal, "an invariant is about a type that its module declares")
        })?;
        let plan = Solver::new(cx, catalogue, &[formal]).plan(clause, None, 0, Aim::Truth)?;
        catalogue.plans.insert(node, plan);
        catalogue.invariants.push((its_type, node));
    } else if let Some(Viewed { name, .. }) = cx.get(node) {
        let view = &catalogue.views[&name];
        require(
            cx,
            node,
            name,
            view.has_result && view.modes.contains(&view.backwards()),
            "be a pattern: it has no mode that returns all its parameters",
        )?;
    } else if let Some(Viewing { name, .. }) = cx.get(node) {
        let view = &catalogue.views[&name];
        require(
            cx,
            node,
            name,
            view.modes.contains(&view.forwards()),
            "build a value: it has no mode `returns (result)`",
        )?;
    } else if cx.is::<Embedded>(node) || cx.is::<Holds>(node) || cx.is::<Query>(node) {
        let (clause, mut solver) = (cx.children(node)[0], Solver::new(cx, catalogue, &[]));
        let subject = cx
            .is::<Embedded>(node)
            .then(|| solver.flattener.add(None, Some(cx.children(clause)[0])));
        solver.exports = true;
        let plan = solver.plan(
            clause,
            subject,
            0,
            if cx.is::<Each>(node) { Aim::Each } else { Aim::First },
        )?;
        catalogue.plans.insert(node, plan);
    }
    Ok(())
}

fn require(
    cx: &Program,
    node: Node,
    name: Name,
    holds: bool,
    problem: &str,
) -> Result<(), Diagnostic> {
    holds
        .then_some(())
        .ok_or_else(|| cx.error(node, format!("`{}` cannot {problem}", cx.text(name))))
}

fn written_type(cx: &Program, formal: Node) -> Option<Name> {
    cx.get::<Named>(cx.read::<Formal>(formal).stated).map(|it| identity(cx, it.name))
}

fn mode_of(Direction { unknowns, iterates, .. }: Direction) -> Mode {
    Mode { unknowns: unknowns as u32, iterates }
}

/// A view without its plans.
fn outline(cx: &Program, node: Node, rank: usize) -> View {
    let Head { formals, has_result, directions, .. } = cx.read(node);
    let formals =
        formals.into_iter().map(|it| (cx.read::<Formal>(it).name, written_type(cx, it))).collect();
    let modes = directions.into_iter().map(|it| mode_of(cx.read(it))).collect();
    let (bodies, preconditions) = Default::default();
    View {
        node,
        formals,
        has_result,
        modes,
        bodies,
        preconditions,
        postcondition: None,
        is_recursive: false,
        rank,
    }
}

fn complete(cx: &Program, catalogue: &mut Catalogue, node: Node) -> Result<(), Diagnostic> {
    let Head { name, formals, has_result, directions, matches, ensures, body } = cx.read(node);
    let (mut view, solver) =
        (catalogue.views[&name].clone(), || Solver::new(cx, catalogue, &formals));
    let (result, rank) = (has_result.then(|| formals.len() - 1), view.rank);
    let is_circular = |plan: &Plan| {
        let mut found = false;
        each_step(&plan.steps, &mut |step| {
            found |= matches!(step, Step::Invoke { view, .. } if catalogue.views[view].rank == rank)
        });
        found
    };
    for direction in directions.into_iter().map(|it| cx.read::<Direction>(it)) {
        let (own, mode) = (direction.body, mode_of(direction));
        if let Some(clause) = own.or(body) {
            require(cx, clause, name, body.is_some(), "have a body in a signature")?;
            let aim = if mode.iterates {
                Aim::Each
            } else if result.is_some_and(|it| mode.finds(it)) {
                Aim::First
            } else {
                Aim::Only
            };
            view.bodies.insert(mode, solver().plan(clause, result, mode.unknowns, aim)?);
        }
        view.preconditions.extend(
            Some(mode).zip(
                matches
                    .map(|it| solver().plan(it, None, mode.unknowns, Aim::Precondition))
                    .transpose()?,
            ),
        );
    }
    view.postcondition = ensures.map(|it| solver().plan(it, None, 0, Aim::Truth)).transpose()?;
    require(
        cx,
        node,
        name,
        !view.preconditions.values().chain(&view.postcondition).any(is_circular),
        "be specified by itself",
    )?;
    view.is_recursive = view.bodies.values().any(is_circular);
    catalogue.views.insert(name, view);
    Ok(())
}

/// `returns (a, b)`.
pub fn describe(cx: &Program, view: &View, mode: Mode) -> String {
    let names: Vec<&str> = mode.split(&view.formals)[1].iter().map(|it| cx.text(it.0)).collect();
    format!("{} ({})", if mode.iterates { "iterates" } else { "returns" }, names.join(", "))
}
