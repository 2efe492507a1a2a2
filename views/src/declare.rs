//! What the productions build: heads from their remarks, and clauses with their unknowns.

use crate::syntax::*;
use nanoc_languages::ml::{CONSTRUCTORS, in_library};
use nanoc_languages::prelude::*;
use rustc_hash::FxHashMap;

/// The name of `view ( = )`.
pub const EQUALITY: &str = "(=)";

/// A direction has a bit for each.
const MOST_FORMALS: usize = 32;

pub fn variable(cx: &mut Program, text: &str) -> Node {
    let name = cx.unresolved(text);
    cx.add(Variable { name })
}

pub fn call(cx: &mut Program, function: &str, arguments: &[Node]) -> Node {
    if let ("not", &[inner]) = (function, arguments) {
        return cx.add(Negation { inner });
    }
    let function = variable(cx, function);
    cx.add(Called { function, arguments: arguments.into() })
}

pub fn negative(cx: &mut Program, right: Node) -> Node {
    let literal = cx.get::<Given>(right).and_then(|it| cx.get::<Integer>(it.value));
    let value = cx.add(Integer { value: literal.as_ref().map_or(0, |it| -it.value) });
    let left = cx.add(Given { value });
    if literal.is_some() { left } else { cx.add(Minus { left, right }) }
}

pub fn cons(cx: &mut Program, head: Node, tail: Node) -> Node {
    let (name, both) = (
        cx.unresolved_in(CONSTRUCTORS, "::"),
        cx.add(Several { parts: List::from_slice(&[head, tail]) }),
    );
    cx.add(Built { name, argument: Some(both) })
}

pub fn list(cx: &mut Program, elements: &[Node]) -> Node {
    let name = cx.unresolved_in(CONSTRUCTORS, "[]");
    let end = cx.add(Built { name, argument: None });
    elements.iter().rfold(end, |tail, &head| cons(cx, head, tail))
}

pub fn clause(cx: &mut Program, unknowns: List<Name>, term: Node) -> Node {
    let (equal, outer) = (variable(cx, &in_library("=")), cx.origin);
    cx.origin = cx.span(term);
    let clause = cx.add(Clause { unknowns, term, equal });
    cx.origin = outer;
    clause
}

/// The first mention of each name that stands as in a pattern, which is outside all calls.
fn solvable(cx: &Program, term: Node) -> Vec<Name> {
    let (mut names, mut pending) = (Vec::<Name>::new(), vec![term]);
    while let Some(node) = pending.pop() {
        match cx.get(node) {
            Some(Mention { name })
                if names.iter().all(|&it| cx.spelling(it) != cx.spelling(name)) =>
            {
                names.push(name)
            }
            None if !cx.is::<Called>(node) && !cx.is::<Given>(node) => {
                pending.extend(cx.children(node).into_iter().rev())
            }
            _ => {}
        }
    }
    names
}

fn binder(cx: &mut Program, like: Name) -> Name {
    let span = cx.name_span(like);
    let (outer, spelling) = (std::mem::replace(&mut cx.origin, span), cx.spelling(like));
    let name = cx.unresolved(spelling);
    cx.origin = outer;
    name
}

/// A term within a pattern binds its names.
pub fn binding(cx: &mut Program, term: Node) -> Node {
    let unknowns = solvable(cx, term).into_iter().map(|name| binder(cx, name)).collect();
    clause(cx, unknowns, term)
}

/// In a declaration, the names besides the formals are unknowns. One that stands once is a mistake.
fn closed(cx: &mut Program, formals: &[Node], term: Node) -> Result<Node, Diagnostic> {
    let mut counts: FxHashMap<Symbol, usize> = FxHashMap::default();
    cx.descendants(term)
        .flat_map(|it| cx.uses(it))
        .for_each(|it| *counts.entry(cx.spelling(it)).or_default() += 1);
    let mut unknowns = solvable(cx, term);
    unknowns.retain(|&name| position(cx, formals, name).is_none());
    if let Some(&lone) =
        unknowns.iter().find(|&&it| counts[&cx.spelling(it)] == 1 && !cx.text(it).starts_with('_'))
    {
        let text = cx.text(lone);
        let error = Diagnostic::error(format!("`{text}` is an unknown that stands only once"))
            .at(cx.name_span(lone));
        return Err(error.help(format!(
            "write `_` for any value, or `(val {text})` for a variable from outside"
        )));
    }
    let unknowns = unknowns.into_iter().map(|name| binder(cx, name)).collect();
    Ok(clause(cx, unknowns, term))
}

fn position(cx: &Program, formals: &[Node], name: Name) -> Option<usize> {
    formals.iter().position(|&it| cx.spelling(cx.read::<Formal>(it).name) == cx.spelling(name))
}

pub fn invariant(
    cx: &mut Program,
    is_public: bool,
    formal: Node,
    term: Node,
) -> Result<Node, Diagnostic> {
    let clause = closed(cx, &[formal], term)?;
    Ok(cx.add(Invariant { is_public, formal, clause }))
}

pub fn defined(cx: &mut Program, node: Node, term: Node) -> Result<Node, Diagnostic> {
    let head: Head = cx.read(node);
    let body = Some(closed(cx, &head.formals, term)?);
    cx.overwrite(node, Head { body, ..head });
    Ok(node)
}

pub fn head(
    cx: &mut Program,
    text: Symbol,
    mut formals: List<Node>,
    result: Option<Node>,
    remarks: &[Node],
) -> Result<Node, Diagnostic> {
    let whole = Diagnostic::error;
    if formals.len() >= MOST_FORMALS {
        return Err(
            whole(format!("a view has at most {} parameters", MOST_FORMALS - 1)).at(cx.origin)
        );
    } else if text.as_str() == EQUALITY && (formals.len(), result) != (2, None) {
        return Err(whole("an equality has two parameters and no result".to_owned()).at(cx.origin));
    }
    let (name, last) = (cx.unresolved_in(CONSTRUCTORS, text.as_str()), 1 << formals.len());
    if let Some(stated) = result {
        let name = cx.unresolved("result");
        formals.push(cx.add(Formal { name, stated }));
    }
    let (mut modes, mut promises) = (Vec::new(), [None, None]);
    for &node in remarks {
        let Remark { word, names, term } = cx.read(node);
        let body = term.map(|it| closed(cx, &formals, it)).transpose()?;
        let bit = |&name: &Name| {
            let missing = || {
                whole(format!("`{text}` has no parameter `{}`", cx.text(name)))
                    .at(cx.name_span(name))
            };
            position(cx, &formals, name).map(|it| 1 << it).ok_or_else(missing)
        };
        let unknowns = names.iter().try_fold(0, |bits, name| bit(name).map(|it| bits | it))?;
        let is_repeated = match word.as_str() {
            "matches" => std::mem::replace(&mut promises[0], body).is_some(),
            "ensures" => std::mem::replace(&mut promises[1], body).is_some(),
            "both" => {
                std::mem::replace(&mut promises, [body, body.map(|it| cx.copy(it))]) != [None; 2]
            }
            _ => {
                modes.push(Direction { unknowns, iterates: word.as_str() == "iterates", body });
                modes.iter().filter(|it| it.unknowns == unknowns).count() > 1
            }
        };
        if is_repeated {
            return Err(cx.error(node, format!("`{text}` has such a clause already")));
        }
    }
    let usual: &[i64] = match result {
        Some(_) if modes.is_empty() => &[last, last - 1],
        None if modes.iter().all(|it| it.unknowns != 0) => &[0],
        _ => &[],
    };
    modes.extend(usual.iter().map(|&unknowns| Direction { unknowns, iterates: false, body: None }));
    let ([matches, ensures], directions) =
        (promises, modes.into_iter().map(|it| cx.add(it)).collect());
    Ok(cx.add(Head {
        name,
        formals,
        has_result: result.is_some(),
        directions,
        matches,
        ensures,
        body: None,
    }))
}
