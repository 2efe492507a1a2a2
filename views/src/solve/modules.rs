//! Views and invariants as they are seen through signatures and functors. Each is a copy of the one
//! that it is made from, with the names that it has there.

use super::goals::Goal;
use super::*;
use crate::resolve::is_view;
use nanoc_languages::ml::TYPES;
use nanoc_languages::module::{instantiate, model, sealings};

type Solved = Result<(), Diagnostic>;

/// Has the catalogue know all that a declaration or a use of views names.
pub fn admit(cx: &mut Program, catalogue: &mut Catalogue, node: Node) -> Solved {
    let is_whole = cx.is::<Views>(node) || cx.is::<Invariant>(node);
    let is_use = cx.is::<Embedded>(node) || cx.is::<Holds>(node) || cx.is::<Query>(node);
    match () {
        _ if is_whole => admit_all(cx, catalogue, node),
        _ if is_use => admit_all(cx, catalogue, cx.children(node)[0]),
        _ => cx.uses(node).into_iter().try_for_each(|name| admit_view(cx, catalogue, name)),
    }
}

fn admit_all(cx: &mut Program, catalogue: &mut Catalogue, whole: Node) -> Solved {
    for node in cx.descendants(whole).collect::<Vec<_>>() {
        cx.uses(node).into_iter().try_for_each(|name| admit_view(cx, catalogue, name))?;
        if let Some(its_type) = cx.is::<Formal>(node).then(|| written_type(cx, node)).flatten() {
            admit_type(cx, catalogue, its_type)?;
        }
    }
    Ok(())
}

fn admit_view(cx: &mut Program, catalogue: &mut Catalogue, name: Name) -> Solved {
    let is_new = is_view(cx, name) && !catalogue.views.contains_key(&name);
    let Some(model) = model(cx, name).filter(|_| is_new) else { return Ok(()) };
    deep(|| admit_view(cx, catalogue, model))?;
    // A mistake in the model has been reported.
    let Some(view) = catalogue.views.get(&model).cloned() else { return Ok(()) };
    if identity(cx, name) != name {
        catalogue.views.insert(name, view);
        return Ok(());
    }
    let head = instantiate(cx, name, view.node);
    let renamed = Head { name, ..cx.read(head) };
    cx.overwrite(head, renamed);
    catalogue.views.insert(name, outline(cx, head, catalogue.views.len()));
    deep(|| admit_all(cx, catalogue, head))?;
    complete(cx, catalogue, head)
}

fn admit_type(cx: &mut Program, catalogue: &mut Catalogue, its_type: Name) -> Solved {
    let Some(model) = model(cx, its_type).filter(|_| catalogue.derived_types.insert(its_type))
    else {
        return Ok(());
    };
    let model = identity(cx, model);
    deep(|| admit_type(cx, catalogue, model))?;
    let models = catalogue.invariants.iter().filter(|it| it.0 == model);
    for node in models.map(|it| it.1).collect::<Vec<_>>() {
        let invariant = instantiate(cx, its_type, node);
        deep(|| admit_all(cx, catalogue, invariant))?;
        let Invariant { formal, clause, .. } = cx.read(invariant);
        let plan = Solver::new(cx, catalogue, &[formal]).plan(clause, None, 0, Aim::Truth)?;
        catalogue.plans.insert(invariant, plan);
        catalogue.invariants.push((its_type, invariant));
    }
    Ok(())
}

/// Finds what implements each view and each type of the signatures that modules must meet.
pub fn compare_with_signatures(cx: &mut Program, catalogue: &mut Catalogue) {
    catalogue.sealed.clear();
    let all = sealings(cx);
    if catalogue.views.is_empty() && catalogue.invariants.is_empty() {
        return;
    }
    for comparison in all {
        let sealing = (comparison.span, catalogue.originals.len() as i64);
        for &(specified, original) in &comparison.members {
            catalogue.originals.insert(specified, (identity(cx, original), sealing));
        }
        for (specified, original) in comparison.members {
            let compared = compare(cx, catalogue, specified, identity(cx, original), sealing);
            compared.unwrap_or_else(|error| cx.report(error));
        }
    }
}

fn compare(
    cx: &mut Program,
    catalogue: &mut Catalogue,
    specified: Name,
    original: Name,
    sealing: Sealing,
) -> Solved {
    if cx.namespace(specified) == TYPES {
        [specified, original].into_iter().try_for_each(|it| admit_type(cx, catalogue, it))?;
    } else if is_view(cx, specified) {
        [specified, original].into_iter().try_for_each(|it| admit_view(cx, catalogue, it))?;
        let implementation = implemented(cx, catalogue, sealing.0, specified, original)?;
        catalogue.originals.insert(specified, (implementation, sealing));
    } else {
        return Ok(());
    }
    catalogue.sealed.push(specified);
    Ok(())
}

/// The view that implements one of a signature. For a constructor, that is made here.
fn implemented(
    cx: &mut Program,
    catalogue: &mut Catalogue,
    blamed: Span,
    specified: Name,
    original: Name,
) -> Result<Name, Diagnostic> {
    let head = catalogue.views[&specified].node;
    let wanted = outline(cx, head, catalogue.views.len());
    let lacking = |cx: &Program, mode: Mode| {
        let message = format!(
            "`{}` of this module lacks the mode `{}` of its signature",
            cx.text(original),
            describe(cx, &wanted, mode)
        );
        Diagnostic::error(message).at(blamed)
    };
    if let Some(view) = catalogue.views.get(&original) {
        let missing = wanted
            .modes
            .iter()
            .find(|it| !view.modes.contains(it) || view.has_result != wanted.has_result);
        return missing.map_or(Ok(original), |&mode| Err(lacking(cx, mode)));
    }
    let (mut view, count) = (wanted.clone(), wanted.formals.len());
    for &mode in &wanted.modes {
        let mut solver = Solver::new(cx, catalogue, &cx.read::<Head>(head).formals);
        solver.flattener.goals.push(Goal::Shape(
            count.max(1) - 1,
            Some(original),
            (0..count.max(1) - 1).collect(),
        ));
        let is_plain = wanted.has_result && [wanted.forwards(), wanted.backwards()].contains(&mode);
        let plan = is_plain
            .then(|| solver.finish(mode.unknowns, Aim::First, Vec::new(), None).ok())
            .flatten();
        view.bodies.insert(mode, plan.ok_or_else(|| lacking(cx, mode))?);
    }
    view.formals.iter_mut().for_each(|it| {
        it.1 = it.1.and_then(|name| Some(identity(cx, catalogue.originals.get(&name)?.0)))
    });
    let name = cx.fresh_like(original);
    catalogue.views.insert(name, view);
    Ok(name)
}
