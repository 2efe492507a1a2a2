//! Matches arguments with parameters as OCaml does: first by their labels alone, and then each
//! argument is checked, in the order of the parameters.

use super::*;
use crate::lc::{Apply, Fun};
use crate::ml::binds_module;
use crate::ml::{Former, PASS, PRIMITIVE_OF, is_inferred, spine};
use crate::typed::{ANNOTATED, APPROXIMATE, Subject, UNIFY, Unknown, VARIANCES, Variance};
use crate::typed::{Ascription, annotations};
use rustc_hash::FxHashSet;
use std::collections::VecDeque;

/// The fact of the labelled arrows that only calls have told of. The order of their labels is a guess,
/// so no other call may change it.
#[derive(Clone, Default)]
struct Assumed(FxHashSet<Node>);

#[cases(UNIFY, label)]
fn unify(cx: &mut Checker, node: Node, other: Node) -> bool {
    match node {
        LabelledArrow { label, .. } => {
            let Assumed(assumed) = cx.fact_mut();
            if assumed.contains(&node) != assumed.contains(&other) {
                [node, other].iter().for_each(|arrow| _ = assumed.remove(arrow));
            }
            label == cx.read::<LabelledArrow>(other).label && next!()
        }
    }
}

#[cases(VARIANCES, label)]
fn variances(cx: &mut Checker, node: Node) -> List<Variance> {
    match node {
        LabelledArrow { .. } => List::from_slice(&[Variance::CONTRAVARIANT, Variance::COVARIANT]),
    }
}

#[cases(APPROXIMATE, label)]
fn approximate(cx: &mut Checker, node: Node) -> Typing {
    match node {
        Fun { parameter: Parameter { label, .. }, body } => {
            let (from, to) = (unknown_parameter(cx, Some(label)), cx.approximate(body)?);
            Ok(cx.add(LabelledArrow { label, from, to }))
        }
    }
}

#[cases(TYPE_OF, label)]
fn type_of(cx: &mut Checker, node: Node) -> Typing {
    match node {
        Fun { parameter: parameter @ Parameter { label, pattern, default }, body } => {
            let (from, to) = (unknown_parameter(cx, Some(label)), cx.unknown());
            let arrow = cx.add(LabelledArrow { label, from, to });
            cx.anticipate(arrow);
            match default {
                None => return cx.case(pattern, from, |cx| cx.expect(body, to)).and(Ok(arrow)),
                Some(_) if !is_optional(label) => {
                    return Err(cx.error(parameter, "only an optional parameter has a default"));
                }
                Some(default) if binds_module(cx, pattern) => {
                    let (inner, stated) = (content(cx, from), cx.approximate(pattern)?);
                    cx.agree(pattern, stated, inner).and_then(|()| cx.expect(default, inner))?;
                    return cx.case(pattern, inner, |cx| cx.expect(body, to)).and(Ok(arrow));
                }
                Some(default) => {
                    let inner = content(cx, from);
                    cx.expect(pattern, inner).and_then(|_| cx.expect(default, inner))?
                }
            };
            cx.expect(body, to).and(Ok(arrow))
        }
        Parameter { .. } => Err(cx.error(node, "only a parameter of a function can have a label")),
        Argument { .. } => Err(cx.error(node, "only an argument of a function can have a label")),
        Apply { function, .. } if !cx.is::<Former>(function) && !cx.is_in_plain_template() => {
            let (head, arguments) = written_call(cx, node);
            let whole = cx.infer(head)?;
            match piped(cx, head, &arguments).filter(|_| takes_function(cx, whole)) {
                Some((function, argument)) => check_pipe(cx, node, function, argument),
                None => check_call(cx, node, head, whole, &arguments),
            }
        }
    }
}

/// The function and the arguments of one application. What has parentheses or an annotation is a
/// function of its own, and so is a call that syntax makes, as in `!f x` and `a.(i) x`.
fn written_call(program: &Program, node: Node) -> (Node, List<Node>) {
    let start = |it: Node| program.span(it).range().start;
    let is_part = |it: Node| annotations(program, it).is_empty() && start(it) == start(node);
    let (mut head, mut arguments) = (node, List::new());
    while let Some(Apply { function, argument }) = program.get(head)
        && (head == node || is_part(head))
        && (program.span(head) == program.span(node)
            || program.span(head) != program.span(function))
    {
        arguments.push(argument);
        head = function;
    }
    arguments.reverse();
    (head, arguments)
}

/// The function and the argument of `f @@ x` or `x |> f`, which are checked as `f x` is.
fn piped(cx: &Checker, head: Node, arguments: &[Node]) -> Option<(Node, Node)> {
    let &[left, right] = arguments else { return None };
    if cx.is::<Argument>(left) || cx.is::<Argument>(right) || !annotations(cx, head).is_empty() {
        return None;
    }
    match PRIMITIVE_OF.case(cx, head)(cx, head)? {
        "apply" => Some((left, right)),
        "revapply" => Some((right, left)).filter(|_| is_inferred(cx, right)),
        _ => None,
    }
}

/// A signature may declare a pipe with abstract types, and it is then an ordinary function.
fn takes_function(cx: &mut Checker, pipe: Node) -> bool {
    let first = first_parameter(cx, pipe);
    let second = first.and_then(|it| first_parameter(cx, it.to));
    first.into_iter().chain(second).any(|it| first_parameter(cx, it.from).is_some())
}

/// The tree keeps its operator, unless the function's labels make it a call that needs arranging.
fn check_pipe(cx: &mut Checker, node: Node, function: Node, argument: Node) -> Typing {
    let whole = cx.infer(function)?;
    if first_parameter(cx, whole).is_some_and(|first| first.label.is_some()) {
        cx.overwrite(node, Apply { function, argument });
    }
    check_call(cx, node, function, whole, &[argument])
}

/// A parameter of a function's type.
#[derive(Clone, Copy)]
struct Formal {
    label: Option<Symbol>,
    from: Node,
    /// The type of the function once it has this parameter.
    to: Node,
}

impl Formal {
    fn is_optional(self) -> bool {
        self.label.is_some_and(is_optional)
    }
}

fn first_parameter(cx: &mut Checker, function: Node) -> Option<Formal> {
    let function = cx.find(function);
    match cx.get(function) {
        Some(LabelledArrow { label, from, to }) => Some(Formal { label: Some(label), from, to }),
        None => cx.get(function).map(|Arrow { from, to }| Formal { label: None, from, to }),
    }
}

fn arrow(cx: &mut Checker, label: Option<Symbol>, from: Node, to: Node) -> Node {
    match label {
        Some(label) => cx.add(LabelledArrow { label, from, to }),
        None => cx.add(Arrow { from, to }),
    }
}

fn unknown_parameter(cx: &mut Checker, label: Option<Symbol>) -> Node {
    let unknown = cx.unknown();
    if label.is_some_and(is_optional) { cx.named("option", &[unknown]) } else { unknown }
}

/// `t`, for the `t option` of an optional parameter.
fn content(cx: &mut Checker, option: Node) -> Node {
    let option = cx.find(option);
    cx.children(option)[0]
}

/// The labels of a function's parameters, unless its result may be a function too. It looks at no
/// more than `most` that are required.
fn all_labels(cx: &mut Checker, mut function: Node, most: usize) -> Option<Vec<Option<Symbol>>> {
    let (mut labels, mut required) = (Vec::new(), 0);
    while let Some(formal) = first_parameter(cx, function) {
        required += usize::from(!formal.is_optional());
        (required <= most).then(|| labels.push(formal.label))?;
        function = formal.to;
    }
    let result = cx.find(function);
    (!cx.is::<Unknown>(result)).then_some(labels)
}

/// An argument that has no parameter yet.
#[derive(Clone, Copy)]
struct Given {
    position: usize,
    label: Option<Symbol>,
    value: Node,
}

/// How the arguments of a call go with the parameters of its function.
#[derive(Default)]
struct Pairing {
    arrangement: Arrangement,
    /// Each argument with the type that it needs, and whether that was known before the call.
    checks: Vec<(Node, Node, bool)>,
    /// The parameters that are left for a later call.
    later: Vec<Formal>,
}

fn check_call(cx: &mut Checker, node: Node, head: Node, whole: Node, arguments: &[Node]) -> Typing {
    let given = |(position, &argument): (usize, &Node)| match cx.get(argument) {
        Some(Argument { label, value }) => Given { position, label: Some(label), value },
        None => Given { position, label: None, value: argument },
    };
    let mut left: VecDeque<Given> = arguments.iter().enumerate().map(given).collect();
    let is_plain = left.iter().all(|it| it.label.is_none());
    // Labels may be left out of a call that gives all the arguments that are not optional.
    let required = |labels: Vec<Option<Symbol>>| {
        labels.into_iter().filter(|it| !it.is_some_and(is_optional)).count()
    };
    let is_total = is_plain && all_labels(cx, whole, left.len()).map(required) == Some(left.len());
    let (mut rest, mut pairing) = (whole, Pairing::default());
    while let Some(&next) = left.front() {
        let known = first_parameter(cx, rest);
        let formal = known.or_else(|| assume_parameter(cx, rest, next.label));
        let Some(formal) = formal else {
            // A mistake in an earlier argument may be the cause.
            check_arguments(cx, head, &pairing.checks)?;
            return Err(surplus(cx, head, whole, next, pairing.arrangement.parameters.is_empty()));
        };
        if formal.label.is_some() && formal.label != next.label && is_assumed(cx, rest) {
            let error = cx.error(head, "this function gets its labels in another order elsewhere");
            return Err(error.help("state its type, or give the labels in one order"));
        }
        let word = |label: Option<Symbol>| label.map(|it| &it.as_str()[1..]);
        let wanted = word(formal.label).filter(|_| !is_total || formal.is_optional());
        let found = left.iter().position(|it| word(it.label) == wanted);
        let passing = match found.and_then(|it| left.remove(it)) {
            Some(given) if formal.is_optional() && !given.label.is_some_and(is_optional) => {
                pairing.checks.push((given.value, content(cx, formal.from), true));
                Passing::Wrapped(given.position)
            }
            Some(given) => {
                pairing.checks.push((given.value, formal.from, known.is_some()));
                Passing::Given(given.position)
            }
            None if formal.is_optional() && left.iter().any(|it| it.label.is_none()) => {
                Passing::Absent
            }
            None => {
                let Arrangement { parameters, optional_later, .. } = &mut pairing.arrangement;
                optional_later.extend(formal.is_optional().then_some(parameters.len()));
                pairing.later.push(formal);
                Passing::Later
            }
        };
        pairing.arrangement.parameters.push(passing);
        rest = formal.to;
    }
    check_arguments(cx, head, &pairing.checks)?;
    if !is_plain || pairing.arrangement.parameters.len() != arguments.len() {
        *cx.extension_mut(node) = pairing.arrangement;
    }
    Ok(pairing.later.into_iter().rfold(rest, |to, it| arrow(cx, it.label, it.from, to)))
}

/// Takes a type that is not known to be a function for one with such a parameter, if it can be.
fn assume_parameter(cx: &mut Checker, function: Node, label: Option<Symbol>) -> Option<Formal> {
    let (from, to) = (unknown_parameter(cx, label), cx.unknown());
    let wanted = arrow(cx, label, from, to);
    cx.fact_mut::<Assumed>().0.extend(label.and(Some(wanted)));
    cx.unify(function, wanted).then_some(Formal { label, from, to })
}

fn is_assumed(cx: &mut Checker, function: Node) -> bool {
    let function = cx.find(function);
    cx.fact::<Assumed>().is_some_and(|it| it.0.contains(&function))
}

fn surplus(cx: &mut Checker, head: Node, whole: Node, extra: Given, is_first: bool) -> Diagnostic {
    let its_type = cx.describe(whole);
    match extra.label {
        _ if is_first => {
            cx.error(head, format!("this has type `{its_type}`, so it cannot be applied"))
        }
        Some(label) => cx
            .error(extra.value, format!("the function has no parameter `{label}`"))
            .note(format!("its type is `{its_type}`")),
        None => cx
            .error(head, format!("this function of type `{its_type}` has too many arguments"))
            .help("is a `;` or a pair of parentheses missing?"),
    }
}

fn check_arguments(
    cx: &mut Checker,
    head: Node,
    checks: &[(Node, Node, bool)],
) -> Result<(), Diagnostic> {
    let name = |cx: &Checker| cx.get(spine(cx, head).0).map(|Variable { name }| cx.text(name));
    let reason = |cx: &mut Checker| match name(cx) {
        Some(name) => format!("it is an argument of `{name}`"),
        None => "it is an argument".to_owned(),
    };
    for &(value, wanted, is_known) in checks {
        let checked = match is_known {
            true => cx.pass_because(value, wanted, reason),
            false => cx.expect_because(value, wanted, reason),
        };
        checked.map_err(|error| {
            let is_here = error.span() == cx.span(value);
            let hint = arithmetic_hint(name(cx).filter(|_| is_here), error.message());
            error.maybe_help(hint)
        })?;
    }
    Ok(())
}

fn arithmetic_hint(function: Option<&str>, message: &str) -> Option<String> {
    match (function?, message) {
        (operator @ ("+" | "-" | "*" | "/"), "this has type `float`, but `int` is expected") => {
            Some(format!("for floats, write `{operator}.`"))
        }
        ("+." | "-." | "*." | "/.", "this has type `int`, but `float` is expected") => {
            Some("write a float such as `2.0`, or convert with `float_of_int`".to_owned())
        }
        _ => None,
    }
}

/// Where a plain function is wanted, one with optional parameters in front does without them.
#[cases(PASS, label)]
fn pass(cx: &mut Checker, node: Node, wanted: Node) -> Typing {
    match node {
        Expr {} if wants_plain_function(cx, wanted) && is_inferred(cx, node) => {
            let found = cx.infer(node)?;
            erase(cx, node, found, wanted)
        }
    }
}

#[cases(ANNOTATED, label)]
fn annotated(cx: &mut Checker, node: Node, subject: Subject) -> Typing {
    match node {
        Ascription { stated } if subject.is_bare() && cx.is::<Expr>(subject.node()) => {
            let (value, wanted) = (subject.node(), cx.elaborate(stated)?);
            let is_inferred = crate::ml::IS_INFERRED.case(cx, value)(cx, value);
            if !(is_inferred && wants_plain_function(cx, wanted)) {
                return cx.expect_subject(subject, wanted);
            }
            let found = cx.infer_subject(subject)?;
            erase(cx, value, found, wanted)
        }
    }
}

fn wants_plain_function(cx: &mut Checker, wanted: Node) -> bool {
    first_parameter(cx, wanted).is_some_and(|first| first.label.is_none())
}

fn erase(cx: &mut Checker, node: Node, found: Node, wanted: Node) -> Typing {
    let (mut rest, mut erased) = (found, 0);
    while let Some(formal) = first_parameter(cx, rest).filter(|it| it.is_optional()) {
        (rest, erased) = (formal.to, erased + 1);
    }
    let ends_plainly = |cx: &mut Checker, function: Node| {
        let result = first_parameter(cx, function).and_then(|it| all_labels(cx, it.to, usize::MAX));
        result.is_some_and(|labels| labels.iter().all(Option::is_none))
    };
    let has_label = first_parameter(cx, rest).is_some_and(|it| it.label.is_some());
    if erased == 0 || has_label || !(ends_plainly(cx, rest) || ends_plainly(cx, wanted)) {
        return cx.agree(node, found, wanted).and(Ok(wanted));
    }
    cx.extension_mut::<Arrangement>(node).erased = erased;
    cx.agree(node, rest, wanted).and(Ok(wanted))
}
