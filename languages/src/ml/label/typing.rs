//! Matches arguments with parameters as OCaml does.

use super::*;
use crate::lc::{Apply, Fun};
use crate::ml::spine;
use crate::typed::{UNIFY, Unknown, annotations};
use crate::variant::Constructor;

#[cases(UNIFY, label)]
fn unify(cx: &mut Checker, node: Node, other: Node) -> bool {
    match node {
        LabelledArrow { label, .. } => label == cx.read::<LabelledArrow>(other).label && next!(),
    }
}

#[cases(TYPE_OF, label)]
fn type_of(cx: &mut Checker, node: Node) -> Typing {
    match node {
        Fun { parameter: Parameter { label, pattern, default }, body } => {
            let (inner, to) = (cx.unknown(), cx.unknown());
            let from = if is_optional(label) { cx.named("option", &[inner]) } else { inner };
            let arrow = cx.add(LabelledArrow { label, from, to });
            cx.anticipate(arrow);
            default.map(|default| cx.expect(default, inner)).transpose()?;
            cx.expect(pattern, if default.is_some() { inner } else { from })?;
            cx.expect(body, to).and(Ok(arrow))
        }
        Parameter { .. } => Err(cx.error(node, "only a parameter of a function can have a label")),
        Argument { .. } => Err(cx.error(node, "only an argument of a function can have a label")),
        Apply { function, .. } if !cx.is::<Constructor>(function) => {
            let (head, arguments) = bare_spine(cx, node);
            let its_type = cx.infer(head)?;
            application(cx, node, head, its_type, &arguments)
        }
    }
}

/// Like `spine`, but an application that has an annotation is a function of its own.
fn bare_spine(program: &Program, node: Node) -> (Node, List<Node>) {
    let (mut head, mut arguments) = (node, List::new());
    while let Some(Apply { function, argument }) =
        program.get(head).filter(|_| head == node || annotations(program, head).is_empty())
    {
        arguments.push(argument);
        head = function;
    }
    arguments.reverse();
    (head, arguments)
}

/// The label of the first parameter of a function's type, and the two sides of its arrow.
fn first_parameter(cx: &mut Checker, function: Node) -> Option<(Option<Symbol>, Node, Node)> {
    let function = cx.find(function);
    let labelled =
        cx.get(function).map(|LabelledArrow { label, from, to }| (Some(label), from, to));
    labelled.or(cx.get(function).map(|Arrow { from, to }| (None, from, to)))
}

fn arrow(cx: &mut Checker, label: Option<Symbol>, from: Node, to: Node) -> Node {
    match label {
        Some(label) => cx.add(LabelledArrow { label, from, to }),
        None => cx.add(Arrow { from, to }),
    }
}

/// Labels may be left out of an application that gives all the arguments that are not optional.
fn is_total(cx: &mut Checker, mut function: Node, given: usize) -> bool {
    let mut required = 0;
    while let Some((label, _, to)) = first_parameter(cx, function).filter(|_| required <= given) {
        (required, function) = (required + usize::from(!label.is_some_and(is_optional)), to);
    }
    let result = cx.find(function);
    required == given && !cx.is::<Unknown>(result)
}

fn application(
    cx: &mut Checker,
    node: Node,
    head: Node,
    whole: Node,
    arguments: &[Node],
) -> Typing {
    let parts = |&it: &Node| {
        cx.get(it).map_or((None, it), |Argument { label, value }| (Some(label), value))
    };
    let mut left: std::collections::VecDeque<(usize, (Option<Symbol>, Node))> =
        arguments.iter().map(parts).enumerate().collect();
    let is_plain = left.iter().all(|it| it.1.0.is_none());
    let ignores_labels = is_plain && is_total(cx, whole, arguments.len());
    let (mut rest, mut parameters, mut later) = (whole, Vec::new(), Vec::new());
    while let Some(&(_, (first_label, first))) = left.front() {
        let Some((label, from, to)) = first_parameter(cx, rest) else {
            let (inner, to) = (cx.unknown(), cx.unknown());
            let from = if first_label.is_some_and(is_optional) {
                cx.named("option", &[inner])
            } else {
                inner
            };
            let wanted = arrow(cx, first_label, from, to);
            if !cx.unify(rest, wanted) {
                return Err(surplus(
                    cx,
                    head,
                    whole,
                    first_label.map(|it| (it, first)),
                    parameters.is_empty(),
                ));
            }
            continue;
        };
        let name = |label: Option<Symbol>| label.map(|it| &it.as_str()[1..]);
        let wanted =
            if ignores_labels && !label.is_some_and(is_optional) { None } else { name(label) };
        let position = left.iter().position(|it| name(it.1.0) == wanted);
        parameters.push(match position.and_then(|it| left.remove(it)) {
            Some((index, (given, value)))
                if label.is_some_and(is_optional) && !given.is_some_and(is_optional) =>
            {
                let (inner, option) = (cx.unknown(), cx.find(from));
                let inner = cx.children(option).first().copied().unwrap_or(inner);
                argument(cx, head, value, inner).and(Ok(Passing::Wrapped(index)))?
            }
            Some((index, (_, value))) => {
                argument(cx, head, value, from).and(Ok(Passing::Given(index)))?
            }
            None if label.is_some_and(is_optional) && left.iter().any(|it| it.1.0.is_none()) => {
                Passing::Absent
            }
            None => {
                if label.is_some_and(is_optional) {
                    cx.extension_mut::<Arrangement>(node).optional_later.push(parameters.len());
                }
                later.push((label, from));
                Passing::Later
            }
        });
        rest = to;
    }
    if !is_plain || parameters.len() != arguments.len() {
        cx.extension_mut::<Arrangement>(node).parameters = parameters;
    }
    Ok(later.into_iter().rfold(rest, |to, (label, from)| arrow(cx, label, from, to)))
}

fn function_name(cx: &Checker, head: Node) -> Option<&'static str> {
    cx.get(spine(cx, head).0).map(|Variable { name }| cx.text(name))
}

fn surplus(
    cx: &mut Checker,
    head: Node,
    whole: Node,
    labelled: Option<(Symbol, Node)>,
    is_first: bool,
) -> Diagnostic {
    let its_type = cx.describe(whole);
    match labelled {
        Some((label, value)) if !is_first => cx
            .error(value, format!("the function has no parameter `{label}`"))
            .note(format!("its type is `{its_type}`")),
        _ if is_first => {
            cx.error(head, format!("this has type `{its_type}`, so it cannot be applied"))
        }
        _ => cx
            .error(head, format!("this function of type `{its_type}` has too many arguments"))
            .help("is a `;` or a pair of parentheses missing?"),
    }
}

fn argument(cx: &mut Checker, head: Node, value: Node, wanted: Node) -> Typing {
    let name = function_name(cx, head);
    let reason = || {
        name.map_or("it is an argument".to_owned(), |name| format!("it is an argument of `{name}`"))
    };
    // Where a plain function is wanted, one with optional parameters in front does without them.
    let is_named = cx.is::<Variable>(spine(cx, value).0);
    if is_named && matches!(first_parameter(cx, wanted), Some((None, ..))) {
        let mut found = cx.infer(value)?;
        while let Some((_, _, to)) =
            first_parameter(cx, found).filter(|it| it.0.is_some_and(is_optional))
        {
            cx.extension_mut::<Arrangement>(value).erased += 1;
            found = to;
        }
        return cx
            .agree(value, found, wanted)
            .and(Ok(wanted))
            .map_err(|error| error.note(reason()));
    }
    cx.expect_because(value, wanted, |_| reason()).map_err(|error| {
        let hint = match (name, error.message()) {
            _ if error.span() != cx.span(value) => None,
            (
                Some(operator @ ("+" | "-" | "*" | "/")),
                "this has type `float`, but `int` is expected",
            ) => Some(format!("for floats, write `{operator}.`")),
            (Some("+." | "-." | "*." | "/."), "this has type `int`, but `float` is expected") => {
                Some("write a float such as `2.0`, or convert with `float_of_int`".to_owned())
            }
            _ => None,
        };
        error.maybe_help(hint)
    })
}
