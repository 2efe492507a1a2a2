//! The signature of a module, which is checked and never evaluated.

use crate::ml::attributes;
use crate::module::resolve::{BUILD, Side, evaluate};
use crate::module::substitution::Substitution;
use crate::module::typing::{CHECK, check, outside_functors};
use crate::module::{ModuleExpr, ModulePath, SIMPLE_MODULE, SIMPLE_SIGNATURE, awaited, graph};
use crate::prelude::*;
use nanoc_core::Resolver;

layer! {
    /// `module type of M`.
    language signature-of: minicaml;

    class SignatureOf: ModuleExpr { module: ModuleExpr }

    syntax SIMPLE_SIGNATURE =
        "module" "type" "of" module:SIMPLE_MODULE => { cx.add(SignatureOf { module }) };
}

#[cases(BUILD, signature-of)]
fn build(cx: &mut Resolver, node: Node, place: Option<Name>) -> Name {
    match node {
        SignatureOf { module } => {
            let path = cx.get::<ModulePath>(module).map(|it| cx.spelling(it.name));
            let is_through_alias = path.is_some_and(|it| starts_with_alias(cx, it));
            let unnamed = (!cx.is::<ModulePath>(module)).then(|| graph::anonymous(cx));
            let model = evaluate(cx, module, unnamed, Side::Module);
            awaited::refuse(cx, model);
            let keeps_types = is_through_alias
                || cx.get::<ModulePath>(module).is_some_and(|it| is_alias(cx, it.name));
            let place = place.unwrap_or_else(|| graph::anonymous(cx));
            let removes_aliases =
                attributes(cx, node).iter().any(|it| it.name.ends_with("remove_aliases"));
            let substitution =
                Substitution { is_of_module: true, removes_aliases, ..Substitution::default() };
            graph::make_instance(cx, place, model, substitution).is_strengthened = keeps_types;
            place
        }
    }
}

/// Whether one of the modules before the last of a path is another name for a module.
fn starts_with_alias(cx: &mut Resolver, path: Symbol) -> bool {
    let nanoc_core::Path::Member { module, .. } = nanoc_core::Identifier::of(path).path else {
        return false;
    };
    cx.find(module).is_some_and(|it| is_alias(cx, it)) || starts_with_alias(cx, module)
}

const WHOLE_FILES: [&str; 4] = ["Stdlib", "Str", "Unix", "UnixLabels"];

/// In OCaml, each other module of the library is another name for a file.
fn is_alias(program: &mut Program, module: Name) -> bool {
    graph::canonical(program, module) != module
        || crate::module::elaboration::is_unit(program, module)
            && !WHOLE_FILES.contains(&program.text(module))
}

#[cases(CHECK, signature-of)]
fn check_module(cx: &mut Checker, node: Node) -> Result<(), Diagnostic> {
    match node {
        SignatureOf { module } => outside_functors(cx, |cx| check(cx, module)),
    }
}
