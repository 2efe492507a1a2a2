//! Finds a typing rule of an extension that has not checked a part of its construct. The compiler
//! would trust that part's type all the same, and drop the checks that it needs.

use super::*;
use nanoc_core::Severity;
use nanoc_core::support::{Case, Element};

/// Whether nothing in a node has been given a type.
pub(super) fn is_untouched(cx: &Checker, node: Node) -> bool {
    cx.descendants(node).all(|it| cx.types.of(it).is_none())
}

pub(super) fn find(cx: &Checker) -> Result<(), Diagnostic> {
    let mut checked =
        cx.descendants(cx.root).filter(|&it| !cx.has_errors() && cx.types.of(it).is_some());
    checked.try_for_each(|node| {
        // A case that may hand its node on is to blame only if the class is an extension's too.
        let is_own_class = || !cx.language().layer_of(cx.class(node)).site.is_built_in();
        let mut suspects = TYPE_OF.cases(cx, node).take(1).filter(|it| !it.site.is_built_in());
        suspects
            .find(|it| !it.continues || is_own_class())
            .map_or(Ok(()), |case| check_parts(cx, case, node))
    })
}

fn check_parts(cx: &Checker, case: &Case, node: Node) -> Result<(), Diagnostic> {
    let class = cx.class(node);
    for (index, field) in
        class.fields().iter().enumerate().filter(|it| matches!(it.1.element, Element::Child(_)))
    {
        // An arm that asks for a class there, such as that of a constant, knows what it has.
        let narrowed = case.arms.iter().flat_map(|arm| arm.iter()).filter(|it| it.0 == field.name);
        let is_known =
            |part| narrowed.clone().any(|it| cx.language().is_subclass(cx.class(part), it.1()));
        for part in cx.field(node, index).elements().iter().map(|it| it.node()) {
            // What has all the source of its construct was put there by the layer, not by the user.
            let [own, whole] = [part, node].map(|it| cx.span(it).range());
            let is_made = own.start <= whole.start && whole.end <= own.end;
            if cx.types.of(part).is_some()
                || cx.is::<Type>(part)
                || is_made && cx.children(part).is_empty()
            {
                continue;
            } else if !cx.is::<Typed>(part) || is_known(part) {
                deep(|| check_parts(cx, case, part))?;
            } else if is_untouched(cx, part) {
                let rule =
                    format!("the typing rule for `{}` ({})", (case.class)().name(), case.site);
                let message = format!("{rule} never checks the field `{}` of {class}", field.name);
                let help = "give it to `cx.infer` or `cx.expect`, or name it in the `typing`";
                return Err(Diagnostic::new(Severity::Bug, message)
                    .at(cx.span(part))
                    .help(help)
                    .in_file(case.site));
            }
        }
    }
    Ok(())
}
