//! An expression that opens, includes or applies an unpacked module needs its signature, which only
//! the checker may know. Such an expression is resolved when the checker reaches it.

use super::*;
use crate::ml::Local;
use crate::module::{Define, ModulePath, Open};
use nanoc_core::{Identifier, Path, Scope, Severity};
use rustc_hash::FxHashMap;

/// The fact of the expressions that have been put off, each with what can be named in it.
#[derive(Clone, Default)]
pub(super) struct Postponed(FxHashMap<Node, Scope>);

#[cases(RESOLVE, first-class-module)]
fn resolve(cx: &mut Resolver, node: Node) {
    match node {
        Local { item: item @ Open { module: module @ Unpack { .. } }, body } => {
            // With a name, the module is checked before anything looks into it.
            cx.origin = cx.span(item);
            let definition = crate::module::define(cx, MODULES, "unpacked".into(), module);
            let module = crate::module::path_to(cx, MODULES, "unpacked");
            cx.overwrite(item, Open { module });
            cx.origin = cx.span(node);
            let body = cx.add(Local { item, body });
            cx.overwrite(node, Local { item: definition, body });
            cx.resolve(node)
        }
        Local { item: item @ Open { .. }, .. } | Local { item: item @ Define { .. }, .. } => {
            if !put_off(cx, node, item) {
                next!()
            }
        }
    }
}

#[cases(TYPE_OF, first-class-module)]
fn type_of(cx: &mut Checker, node: Node) -> Typing {
    match node {
        Local { item: Open { .. }, .. } | Local { item: Define { .. }, .. } => {
            catch_up(cx, node)?;
            next!()
        }
    }
}

/// Puts off an expression if a part of it names a module that has no signature yet.
pub(super) fn put_off(cx: &mut Resolver, node: Node, part: Node) -> bool {
    let Some(Postponed(postponed)) = cx.fact() else { return false };
    if postponed.contains_key(&node) {
        return false;
    }
    let paths: Vec<ModulePath> = cx.descendants(part).filter_map(|it| cx.get(it)).collect();
    let must_wait = paths.iter().any(|path| starts_in_awaited(cx, path.name));
    if must_wait {
        resolve_annotations(cx, node);
        let scope = cx.snapshot();
        cx.fact_mut::<Postponed>().0.insert(node, scope);
    }
    must_wait
}

fn starts_in_awaited(cx: &mut Resolver, path: Name) -> bool {
    let mut first = cx.spelling(path);
    while let Path::Member { module, .. } = Identifier::of(first).path {
        first = module;
    }
    cx.find(first).is_some_and(|it| awaited::is_awaited(cx, it))
}

/// Resolves an expression, if it was put off.
pub(super) fn catch_up(program: &mut Program, node: Node) -> Result<(), Diagnostic> {
    // The entry stays meanwhile, so that the expression is not put off again.
    let entry = program.recorded_mut::<Postponed>().and_then(|it| it.0.get_mut(&node));
    let Some(mut scope) = entry.map(std::mem::take) else { return Ok(()) };
    let (origin, earlier) = (program.origin, program.take_diagnostics());
    Resolver::new(program, &mut scope).resolve(node);
    let own = program.take_diagnostics();
    let error = own.iter().find(|it| it.severity() != Severity::Warning).cloned();
    earlier.into_iter().chain(own).for_each(|it| program.report(it));
    program.fact_mut::<Postponed>().0.remove(&node);
    program.origin = origin;
    error.map_or(Ok(()), Err)
}
