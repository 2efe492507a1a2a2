//! Modules that are named before their signatures are known, as recursive ones are. Each member
//! that is asked of one gets a name at once, and its meaning when the signature arrives.

use super::graph::{self, Key, Owner, Shape, Source};
use super::substitution::Substitution;
use super::{MODULES, structure};
use crate::ml::{SIGNATURES, TYPES};
use crate::prelude::*;
use nanoc_core::Identifier;

/// Lets a module be used until [`settle`] gives it a signature.
pub(crate) fn begin(program: &mut Program, module: Name) {
    let entry = graph::entry(program, module);
    entry.shape = Some(Shape::Structure(Default::default()));
    entry.awaited = Some(Vec::new());
}

pub(crate) fn is_awaited(program: &Program, module: Name) -> bool {
    graph::known(program, module).is_some_and(|it| it.awaited.is_some())
}

/// A new member, if the module is awaited and a name is all that is needed.
pub(super) fn member(program: &mut Program, module: Name, key: Key) -> Option<Name> {
    let Key::Visible(spelling) = key else { return None };
    let namespace = Identifier::of(spelling).namespace;
    if !is_awaited(program, module) {
        return None;
    } else if namespace == SIGNATURES {
        refuse(program, module);
        return None;
    }
    let outer = program.origin;
    program.origin = program.name_span(module);
    let name = program.fresh(spelling);
    program.origin = outer;
    program.set_member(name, true);
    graph::attach(program, module, key, name);
    graph::entry(program, module).awaited.get_or_insert_default().push(name);
    if namespace == MODULES {
        begin(program, name);
    }
    Some(name)
}

/// Reports that more is asked of a module than [`member`] can give, if it is awaited.
pub(crate) fn refuse(program: &mut Program, module: Name) {
    if is_awaited(program, module) {
        let message = "this use of a module before its signature is known is not supported";
        let error = Diagnostic::error(message)
            .at(program.name_span(module))
            .note("until then it cannot be opened, included or applied, nor lend a signature")
            .help("if it is unpacked, state its signature there");
        program.report(error);
    }
}

/// Makes an awaited module an instance of a signature.
pub(crate) fn settle(
    program: &mut Program,
    module: Name,
    signature: Name,
) -> Result<(), Diagnostic> {
    let source = *graph::make_instance(program, module, signature, Substitution::default());
    let blamed = program.name_span(module);
    settle_members(program, module, source).map_err(|message| Diagnostic::error(message).at(blamed))
}

fn settle_members(program: &mut Program, module: Name, mut within: Source) -> Result<(), String> {
    let entry = graph::entry(program, module);
    entry.shape = None;
    let members = entry.awaited.take().unwrap_or_default();
    if members.is_empty() {
        return Ok(());
    }
    let model = graph::canonical(program, module);
    if model != module {
        let substitution = Substitution::default().register(program);
        within = Source { model, substitution, is_strengthened: true, is_root: false };
    }
    let mut of_types = Vec::new();
    for name in members {
        let Some(model) = structure::member(program, within.model, program.spelling(name)) else {
            let (whole, kind, text) =
                (program.text(module), program.namespace(name), program.text(name));
            return Err(format!("the signature of `{whole}` has no {kind} `{text}`"));
        };
        let source = Source { model, is_root: false, ..within };
        graph::entry(program, name).source = Some(source);
        program.adopt_original(name, model);
        if program.namespace(name) == MODULES {
            deep(|| settle_members(program, name, source))?;
        } else if let Some(Owner::Member(its_type, key)) = graph::owner(program, model)
            && program.namespace(its_type) == TYPES
        {
            of_types.push((name, Key::Visible(program.spelling(its_type)), key));
        }
    }
    // Constructors and fields belong to their types, which have all been settled now.
    for (name, type_key, key) in of_types {
        if let Some(its_type) = graph::component(program, module, type_key) {
            graph::attach(program, its_type, key, name);
        }
    }
    Ok(())
}
