//! The types of objects, and of what is done with them.

use super::body::{bare_variable, enclosing};
use super::row::Row;
use super::*;
use crate::ml::{IS_INFERRED, IS_VALUE, are_values};
use nanoc_core::did_you_mean;

#[cases(TYPE_OF, object)]
fn type_of(cx: &mut Checker, node: Node) -> Typing {
    match node {
        Object { is_class, .. } => {
            let members = body::check(cx, node)?;
            if is_class {
                return Ok(members.node(cx));
            }
            members.require_definitions(cx, node, "this object")?;
            let closed = Row { rest: cx.add(NoMethods {}), ..Row::read(cx, members.own) }.node(cx);
            cx.agree(node, closed, members.own).and(Ok(members.own))
        }
        Invoke { receiver, label } => {
            let found = match own_method(cx, receiver, label)? {
                Some(found) => found,
                None => public_method(cx, receiver, label)?,
            };
            Ok(cx.opened(found).0)
        }
        Store { name, value } => {
            let body = enclosing(cx).find(|it| it.variables.contains(&name));
            let member = body.and_then(|it| it.members.get(cx.spelling(name), true));
            let Some(wanted) = member.filter(|it| it.is_mutable).map(Member::its_type) else {
                let message = format!("`{}` is no mutable variable of an object", cx.text(name));
                return Err(cx.error(node, message));
            };
            cx.expect(value, wanted)?;
            Ok(cx.named("unit", &[]))
        }
        Duplicate { changes } => duplicate(cx, node, &changes),
    }
}

/// The type of a method of self or of an ancestor. It may be private.
fn own_method(cx: &Checker, receiver: Node, label: Symbol) -> Result<Option<Node>, Diagnostic> {
    let Some(Variable { name }) = cx.get(receiver) else { return Ok(None) };
    for body in enclosing(cx) {
        if body.selves.contains(&name) && bare_variable(cx, receiver).is_some() {
            return Ok(body.members.get(label, false).map(Member::its_type));
        } else if let Some((_, parent)) = body.ancestors.iter().find(|it| it.0 == name) {
            let member = parent.get(label, false).filter(|it| !it.is_virtual);
            let error = || cx.error(receiver, format!("this ancestor defines no method `{label}`"));
            return member.map(|it| it.inner).ok_or_else(error);
        }
    }
    Ok(None)
}

fn public_method(cx: &mut Checker, receiver: Node, label: Symbol) -> Typing {
    let found = cx.infer(receiver)?;
    let row = Row::of(cx, found);
    if let Some(known) = row.as_ref().and_then(|it| it.get(label)) {
        return Ok(known);
    }
    let result = cx.unknown();
    let wanted = Row::at_least(cx, vec![(label, result)]);
    if cx.unify(found, wanted) {
        return Ok(result);
    }
    let text = cx.describe(found);
    let labels = row.iter().flat_map(|it| &it.methods).map(|it| it.0.as_str());
    Err(cx
        .error(receiver, format!("this has type `{text}`, which has no method `{label}`"))
        .maybe_help(did_you_mean(label.as_str(), labels)))
}

fn duplicate(cx: &mut Checker, node: Node, changes: &[Node]) -> Typing {
    let members = enclosing(cx).next().map(|it| it.members.clone());
    let members = members.ok_or_else(|| cx.error(node, "only a method can copy its object"))?;
    for (position, &change) in changes.iter().enumerate() {
        let Change { label, value } = cx.read(change);
        if changes[..position].iter().any(|&it| cx.read::<Change>(it).label == label) {
            return Err(cx.error(change, format!("the variable `{label}` is given twice here")));
        }
        let member = members.get(label, true);
        let error = || cx.error(change, format!("this object has no variable `{label}`"));
        let wanted = member.ok_or_else(error)?.its_type();
        cx.expect(value, wanted)?;
    }
    Ok(members.own)
}

#[cases(IS_VALUE, object)]
fn is_value(cx: &Program, node: Node) -> bool {
    match node {
        Object { components, .. } => are_values(cx, &components),
        Method { .. } | Constraint { .. } => true,
        Initializer { body } => are_values(cx, &[body]),
        State { stated, value, .. } => {
            !cx.read::<Member>(stated).is_mutable && are_values(cx, value.as_slice())
        }
    }
}

#[cases(IS_INFERRED, object)]
fn is_inferred(cx: &Program, node: Node) -> bool {
    match node {
        Invoke { .. } => true,
    }
}
