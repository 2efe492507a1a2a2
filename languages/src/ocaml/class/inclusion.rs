//! Whether a class fits a class type. That may hide concrete variables and private methods.

use super::*;
use crate::ml::{Comparison, MEETS, Mismatch};
use crate::object::members::Members;
use crate::object::row::unify_methods;
use crate::typed::Copies;

/// Makes one type of a class fit another, or says why it cannot.
pub(super) fn check(cx: &mut Checker, found: Node, wanted: Node) -> Result<(), String> {
    let ((own, found), (said, wanted)) = (split(cx, found), split(cx, wanted));
    let end = cx.add(Bool {});
    let [taken, given] = [&own, &said].map(|arrows| ending_in(cx, arrows, end));
    if !cx.unify(taken, given) {
        return Err("their parameters differ".to_owned());
    }
    let (Some(found), Some(wanted)) = (Members::of(cx, found), Members::of(cx, wanted)) else {
        return Err("one of them is no class".to_owned());
    };
    for own in &found.all {
        let problem = match wanted.get(own.label, own.is_variable) {
            said if own.is_public() && !said.is_some_and(Member::is_public) => "public",
            said if own.is_virtual && !said.is_some_and(|it| it.is_virtual) => "virtual",
            Some(said) if said.is_mutable && !own.is_mutable => "immutable",
            _ => continue,
        };
        return Err(format!("the {} is {problem}, which cannot be hidden", own.text()));
    }
    for said in &wanted.all {
        let own = found.get(said.label, said.is_variable);
        let own = own.ok_or_else(|| format!("the class has no {}", said.text()))?;
        if !unify_methods(cx, own.its_type(), said.its_type()) {
            let texts = cx.describe_all(&[own.its_type(), said.its_type()]);
            return Err(format!("the {} has type `{}`, not `{}`", own.text(), texts[0], texts[1]));
        }
    }
    cx.unify(found.own, wanted.own).then_some(()).ok_or("the types of self differ".to_owned())
}

/// The [`ClassType`] of a class or of a class type, as general as it was declared.
pub(super) fn scheme(cx: &mut Checker, name: Name) -> Node {
    match cx.namespace(name) {
        TYPES => cx.declaration(name).manifest.unwrap_or_else(|| cx.unknown()),
        _ => cx.scheme(name),
    }
}

/// Whether each instance of `wanted` is fitted by one of `found`.
fn includes(cx: &mut Checker, found: Node, wanted: Node) -> Result<(), Mismatch> {
    cx.level += 1;
    let wanted = cx.instance_by(wanted, &mut Copies::default(), &mut |cx| cx.rigid("'a"));
    let found = cx.instance(found);
    let verdict = compare(cx, found, wanted);
    cx.level -= 1;
    verdict
}

fn compare(cx: &mut Checker, found: Node, wanted: Node) -> Result<(), Mismatch> {
    let [found, wanted] = [found, wanted].map(|it| cx.representative(it));
    let both = cx.get::<ClassType>(found).zip(cx.get::<ClassType>(wanted));
    let (found, wanted) = both.ok_or_else(Mismatch::default)?;
    Mismatch::unless(wanted.is_virtual || !found.is_virtual, "the class is virtual")?;
    let are_alike = found.parameters.len() == wanted.parameters.len()
        && found.parameters.iter().zip(&wanted.parameters).all(|(&own, &it)| cx.unify(own, it));
    Mismatch::unless(are_alike, "their type parameters differ")?;
    check(cx, found.body, wanted.body).map_err(Mismatch::because)
}

#[cases(MEETS, class)]
fn meets(cx: &mut Checker, node: Node, both: &Comparison) -> Result<(), Mismatch> {
    match node {
        ObjectsName { .. } => cx.compare_types(both),
        ClassTypeName { .. } | Classes { .. } => {
            let (found, wanted) = (scheme(cx, both.found), scheme(cx, both.wanted));
            let wanted = (both.translate)(cx, wanted);
            includes(cx, found, wanted)
        }
    }
}
