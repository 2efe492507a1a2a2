//! The types of class expressions, and what written class types mean.

use super::declare::{early_heirs, pending, pending_objects};
use super::*;
use crate::ml::{IS_INFERRED, Named, Scheme};
use crate::object::NoMethods;
use crate::object::members::Members;
use crate::object::row::Row;
use crate::typed::ELABORATE;
use nanoc_core::count;

#[cases(TYPE_OF, class)]
fn type_of(cx: &mut Checker, node: Node) -> Typing {
    match node {
        New { name } => constructor(cx, node, name),
        ClassPath { name, arguments } => {
            let class = instance(cx, node, name)?;
            give_arguments(cx, node, &class.parameters, &arguments).and(Ok(class.body))
        }
        Narrowed { body, stated } => {
            let (found, wanted) = (cx.infer(body)?, cx.elaborate(stated)?);
            inclusion::check(cx, found, wanted).and(Ok(wanted)).map_err(|reason| {
                cx.error(node, "this class does not fit its class type").note(reason)
            })
        }
    }
}

fn constructor(cx: &mut Checker, node: Node, name: Name) -> Typing {
    let refusal = |cx: &Checker| {
        cx.error(
            node,
            format!("the class `{}` is virtual, so it has no objects", class_text(cx, name)),
        )
    };
    if let Some(own) = pending(cx, name) {
        return if own.is_virtual { Err(refusal(cx)) } else { Ok(own.constructor) };
    }
    let class = instance(cx, node, name)?;
    if class.is_virtual {
        return Err(refusal(cx));
    }
    let (arrows, blueprint) = split(cx, class.body);
    let own = cx.read::<Blueprint>(blueprint).own;
    let closed = Row { rest: cx.add(NoMethods {}), ..Row::read(cx, own) }.node(cx);
    cx.agree(node, closed, own)?;
    Ok(ending_in(cx, &arrows, class.objects))
}

/// One use of a class or of a class type.
fn instance(cx: &mut Checker, node: Node, name: Name) -> Result<ClassType, Diagnostic> {
    let whole = if let Some(own) = pending(cx, name).cloned() {
        let problem = format!("the class `{}` is not completely defined yet", class_text(cx, name));
        own.instance(cx).ok_or_else(|| cx.error(node, problem))?
    } else {
        let scheme = inclusion::scheme(cx, name);
        cx.instance(scheme)
    };
    let whole = cx.representative(whole);
    cx.get(whole).ok_or_else(|| cx.error(node, "this is no class"))
}

pub(super) fn give_arguments(
    cx: &mut Checker,
    node: Node,
    parameters: &[Node],
    arguments: &[Node],
) -> Result<(), Diagnostic> {
    if parameters.len() != arguments.len() {
        let (wanted, given) = (count(parameters.len(), "type argument"), arguments.len());
        return Err(cx.error(node, format!("this class takes {wanted}, not {given}")));
    }
    parameters.iter().zip(arguments).try_for_each(|(&parameter, &written)| {
        let argument = cx.elaborate(written)?;
        cx.agree(written, argument, parameter)
    })
}

#[cases(ELABORATE, class)]
fn elaborate(cx: &mut Checker, node: Node) -> Typing {
    match node {
        Interface { own, entries } => interface(cx, node, own, &entries),
        Opening { body, .. } => cx.elaborate(body),
        InterfacePath { name, arguments } => {
            let class = instance(cx, node, name)?;
            give_arguments(cx, node, &class.parameters, &arguments)?;
            Ok(split(cx, class.body).1)
        }
        Heirs { name, arguments } if pending(cx, name).is_some_and(|it| !it.is_checked) => {
            early_heirs(cx, node, name, &arguments)
        }
        Heirs { name, arguments } => {
            let class = instance(cx, node, name)?;
            give_arguments(cx, node, &class.parameters, &arguments)?;
            let blueprint = split(cx, class.body).1;
            let own = cx.read::<Blueprint>(blueprint).own;
            let (rest, unnamed) = (Row::read(cx, own).rest, cx.anonymous());
            cx.agree(node, unnamed, rest).and(Ok(own))
        }
        // As in OCaml, a class has the same arguments throughout its own definition.
        Named { name, arguments } if pending_objects(cx, name).is_some() => {
            let (parameters, objects) =
                pending_objects(cx, name).unwrap_or_else(|| fault("no class"));
            give_arguments(cx, node, &parameters, &arguments).and(Ok(objects))
        }
    }
}

fn interface(cx: &mut Checker, node: Node, own: Option<Node>, entries: &[Node]) -> Typing {
    let mut members = Members::new(cx);
    if let Some(written) = own {
        let stated = cx.elaborate(written)?;
        cx.agree(written, stated, members.own)?;
    }
    let is_general = |&it: &Node| cx.get::<Member>(it).is_some_and(|it| quantifies_freely(cx, &it));
    let (general, others): (Vec<Node>, Vec<Node>) = entries.iter().copied().partition(is_general);
    for entry in others {
        if cx.is::<Member>(entry) {
            members.declare(cx, entry, entry)?;
        } else if let Some(Equation { left, right }) = cx.get(entry) {
            let (left, right) = (cx.elaborate(left)?, cx.elaborate(right)?);
            cx.agree(entry, right, left)?;
        } else {
            let parent = cx.elaborate(entry)?;
            members.inherit(cx, entry, parent)?;
        }
    }
    for entry in general {
        let member: Member = cx.read(entry);
        let inner = Some(cx.elaborate_quantifying(member.its_type())?);
        members.add(cx, entry, Member { inner, ..member })?;
    }
    members.complete(cx, node)?;
    Ok(members.node(cx))
}

/// In a class type, a public method is polymorphic in the variables that nothing else mentions.
fn quantifies_freely(program: &Program, member: &Member) -> bool {
    member.is_public() && member.inner.is_some_and(|it| !program.is::<Scheme>(it))
}

#[cases(IS_INFERRED, class)]
fn is_inferred(cx: &Program, node: Node) -> bool {
    match node {
        New { .. } => true,
    }
}
