//! The declaration of a generalised constructor, and its patterns.

use super::equate::Equation;
use super::*;
use crate::datatype::Members;
use crate::inhabitation::{PARTS, constructor_of, refine_matches};
use crate::ml::Named;
use crate::pattern::Head;
use crate::typed::{Unknown, Variance, WIDEN};
use crate::variant::{DECLARE_CONSTRUCTOR, DESTRUCT, Tagged, spread};
use rustc_hash::FxHashSet;

/// The fact of which constructors state their results.
#[derive(Clone, Default)]
struct Generalised(FxHashSet<Name>);

fn is_generalised(program: &Program, name: Name) -> bool {
    let original = crate::pattern::Constructors::find(program, name).map_or(name, |it| it.original);
    program
        .fact::<Generalised>()
        .is_some_and(|it| it.0.contains(&original) || it.0.contains(&program.original(name)))
}

#[cases(DECLARE_CONSTRUCTOR, gadt)]
fn declare(
    cx: &mut Checker,
    node: Node,
    own: Node,
    members: &mut Members,
) -> Result<(), Diagnostic> {
    match node {
        Variant { name, .. } if stated(cx, node).is_some() => {
            // Its variables are its own, whatever the parameters of the type are called.
            let outer = std::mem::take(&mut cx.placeholders);
            let (written, known) = (stated(cx, node).unwrap_or(node), members.0.len());
            let result = cx.elaborate(written).and_then(|it| check_result(cx, written, it, own));
            let declared = result.and_then(|result| next!(result, members).and(Ok(result)));
            cx.placeholders = outer;
            let result = declared?;
            let wholes = cx.children(result).into_iter().map(|it| (it, Variance::INVARIANT));
            let used = members.0[known..].iter().map(|it| (it.0, Variance::COVARIANT));
            cx.check_deducible(node, wholes.collect(), used.collect())?;
            relate_parameters(cx, result, own, members);
            cx.fact_mut::<Generalised>().0.insert(name);
            refine_matches(cx);
            Ok(())
        }
    }
}

fn check_result(cx: &mut Checker, written: Node, result: Node, own: Node) -> Typing {
    let [found, wanted] = [result, own].map(|it| cx.representative(it));
    if cx.uses(found) == cx.uses(wanted) {
        return Ok(found);
    } else if cx.head(found) == cx.head(wanted) {
        return Ok(cx.find(found));
    }
    let wanted = cx.describe(own);
    Err(cx.error(
        written,
        format!("the result of this constructor must be an instance of `{wanted}`"),
    ))
}

/// An argument of the result that is a variable of its own is the parameter. The type depends on any
/// other parameter in both ways, since a match can tell what that is.
fn relate_parameters(cx: &mut Checker, result: Node, own: Node, (parts, _): &mut Members) {
    let arguments = cx.children(result);
    let unknowns: Vec<Node> = arguments.iter().flat_map(|&it| cx.unknowns_in(it)).collect();
    for (argument, parameter) in arguments.into_iter().zip(cx.children(own)) {
        let [argument, parameter] = [argument, parameter].map(|it| cx.representative(it));
        let is_free = cx.is::<Unknown>(argument)
            && unknowns.iter().filter(|&&it| it == argument).count() == 1;
        if !(is_free && cx.is::<Unknown>(parameter) && cx.unify(parameter, argument)) {
            parts.push((parameter, true));
        }
    }
}

#[cases(DESTRUCT, gadt)]
fn destruct(cx: &mut Checker, node: Node, name: Name, parts: &[Node]) -> Typing {
    match node {
        Tagged { .. } if is_generalised(cx, name) => {
            let has_existentials = name_existentials(cx, name, parts);
            if has_existentials && !cx.patterns.may_teach {
                let error = cx.error(
                    node,
                    format!("`{}` hides a type, which would have no scope here", cx.text(name)),
                );
                return Err(error.help("take it apart in a `match`"));
            }
            cx.patterns.has_taught = true;
            let Some(matched) = cx.demanded().filter(|_| cx.patterns.may_teach) else {
                return next!();
            };
            // The value shows what the arguments of its type are, but not which type it has.
            let head = Program::map_children(cx, parts[0], |cx, _| cx.unknown());
            cx.agree(node, head, matched)?;
            let known = cx.types.equations.len();
            if cx.attempt(|cx| Equation::new(name, true).holds(cx, parts[0], matched)) {
                return Ok(matched);
            }
            cx.types.equations.truncate(known);
            cx.agree(node, parts[0], matched).and(Ok(matched))
        }
    }
}

/// Makes an abstract type of each variable that only the arguments have, and says whether there is any.
fn name_existentials(cx: &mut Checker, constructor: Name, parts: &[Node]) -> bool {
    let (shown, mut count) = (cx.unknowns_in(parts[0]), 0);
    for &argument in &parts[1..] {
        for unknown in cx.unknowns_in(argument).into_iter().filter(|it| !shown.contains(it)) {
            equate::make_abstract(cx, unknown, constructor);
            count += 1;
        }
    }
    count > 0
}

#[cases(WIDEN, gadt)]
fn widen(cx: &mut Checker, node: Node, known: Node) -> Node {
    match node {
        Tagged { name, argument } if is_generalised(cx, name) => {
            rebuilt(cx, name, argument, known).unwrap_or(known)
        }
    }
}

/// The type of a value that a constructor would make of the matched arguments, if it hides no type.
fn rebuilt(
    cx: &mut Checker,
    constructor: Name,
    argument: Option<Node>,
    known: Node,
) -> Option<Node> {
    let (instance, types) = instance_of(cx, constructor);
    let (shown, given) = (cx.unknowns_in(types[0]), spread(cx, types.len() - 1, argument));
    let hides_nothing = cx.unknowns_in(instance).iter().all(|it| shown.contains(it));
    (hides_nothing && !cx.is_private(constructor)).then_some(())?;
    if given.len() != types.len() - 1 {
        // One pattern stands for all the arguments, so they have the types that the value shows.
        let is_closed = types[1..].iter().all(|&it| cx.unknowns_in(it).is_empty());
        let (_, old) = instance_of(cx, constructor);
        let fits = is_closed
            || cx.attempt(|cx| {
                cx.unify(old[0], known) && (1..old.len()).all(|it| cx.unify(old[it], types[it]))
            });
        return fits.then_some(types[0]);
    }
    for (&part, &wanted) in given.iter().zip(&types[1..]) {
        let found = cx.type_found(part)?;
        let found = cx.widen(part, found);
        cx.unify(found, wanted).then_some(())?;
    }
    Some(types[0])
}

/// An instance of the type of a constructor, with its result and its arguments.
fn instance_of(cx: &mut Checker, constructor: Name) -> (Node, List<Node>) {
    let instance = cx.variable(constructor);
    let instance = cx.representative(instance);
    (instance, cx.children(instance))
}

#[cases(PARTS, gadt)]
fn parts(cx: &mut Checker, node: Node, head: &Head) -> Option<List<Node>> {
    match node {
        Named { name, .. } => {
            match constructor_of(cx, name, head).filter(|it| is_generalised(cx, it.0)) {
                Some((constructor, types)) => {
                    name_existentials(cx, constructor, &types);
                    Equation::new(constructor, false)
                        .holds(cx, types[0], node)
                        .then(|| types[1..].into())
                }
                None => next!(),
            }
        }
    }
}

#[cases(TYPE_OF, gadt)]
fn type_of(cx: &mut Checker, node: Node) -> Typing {
    match node {
        Refutation {} => {
            refine_matches(cx);
            Ok(cx.unknown())
        }
    }
}
