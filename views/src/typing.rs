//! Types. That of a view is a constructor's: a row of its result and its parameters. So signatures
//! compare the two alike, and a constructor can implement a view.

use crate::declare::EQUALITY;
use crate::resolve::is_view;
use crate::syntax::*;
use nanoc_core::count;
use nanoc_languages::matching::{Handle, Match};
use nanoc_languages::ml::{CONSTRUCTORS, DECLARE, Row};
use nanoc_languages::module::sibling;
use nanoc_languages::prelude::*;
use nanoc_languages::variant::spread;
use rustc_hash::{FxHashMap, FxHashSet};

type Checked = Result<(), Diagnostic>;

/// The fact of what the checker found out about terms.
#[derive(Clone, Default)]
pub struct Findings {
    pub types: FxHashMap<Node, Node>,
    /// For two named types, the view that tells whether their values are equal.
    equalities: FxHashMap<[Name; 2], Name>,
    /// The equations between two types, each with its view and whether that takes the right side first.
    pub bridges: FxHashMap<Node, (Name, bool)>,
    relations: FxHashSet<Name>,
}

/// The view that tells whether values of two named types are equal. One from another module is
/// found beside either type.
pub fn equality(cx: &mut Checker, types: [Name; 2]) -> Option<Name> {
    if let Some(&view) = cx.fact_mut::<Findings>().equalities.get(&types) {
        return Some(view);
    }
    types.into_iter().find_map(|its_type| {
        let view = sibling(cx, its_type, CONSTRUCTORS.spell(EQUALITY))?;
        let is_derived = cx.original(view) != view;
        (is_derived && compared_types(cx, view) == Some(types)).then_some(view)
    })
}

fn compared_types(cx: &mut Checker, equality: Name) -> Option<[Name; 2]> {
    let parts = row(cx, equality);
    Some([cx.head(parts[1])?, cx.head(parts[2])?])
}

/// The types of the result and the parameters, for one use of a view or a constructor.
fn row(cx: &mut Checker, name: Name) -> List<Node> {
    let instance = cx.variable(name);
    let instance = cx.find(instance);
    cx.read::<Row>(instance).parts
}

fn generally(
    cx: &mut Checker,
    node: Node,
    name: Name,
    check: impl FnOnce(&mut Checker, Node) -> Checked,
) -> Checked {
    let is_general = cx.holds_for_every_type(name, check)?;
    is_general
        .then_some(())
        .ok_or_else(|| cx.error(node, "this is less general than the types that it states"))
}

#[cases(DECLARE, view-terms)]
fn declare(cx: &mut Checker, node: Node) -> Checked {
    match node {
        Views { heads } => {
            heads.iter().try_for_each(|&head| declare_head(cx, head))?;
            heads.iter().try_for_each(|&head| check_head(cx, head))
        }
        Invariant { formal, clause, .. } => {
            let Formal { name, stated } = cx.read(formal);
            cx.specify(node, name, stated)?;
            generally(cx, node, name, |cx, its_type| {
                cx.declare(name, its_type);
                check_clause(cx, clause, None)
            })
        }
    }
}

fn declare_head(cx: &mut Checker, node: Node) -> Checked {
    let Head { name, formals, has_result, .. } = cx.read(node);
    let mut parts: List<Node> = formals.iter().map(|&it| cx.read::<Formal>(it).stated).collect();
    if !has_result {
        parts.push(cx.add(Bool {}));
        cx.fact_mut::<Findings>().relations.insert(name);
    }
    parts.rotate_right(1);
    let stated = cx.add(Row { parts });
    cx.specify(node, name, stated)?;
    if cx.text(name) == EQUALITY {
        let unnamed = cx.error(node, "an equality is between variants, records or abstract types");
        let types = compared_types(cx, name).ok_or(unnamed)?;
        cx.fact_mut::<Findings>().equalities.insert(types, name);
    }
    Ok(())
}

fn check_head(cx: &mut Checker, node: Node) -> Checked {
    let Head { name, formals, has_result, directions, matches, ensures, body } = cx.read(node);
    generally(cx, node, name, |cx, instance| {
        let mut types = cx.read::<Row>(instance).parts;
        let result = Some(types[0]).filter(|_| has_result);
        types.rotate_left(1);
        for (&formal, its_type) in formals.iter().zip(types) {
            let name = cx.read::<Formal>(formal).name;
            cx.declare(name, its_type);
            cx.fact_mut::<Findings>().types.insert(formal, its_type);
        }
        let bodies: List<Node> =
            directions.iter().filter_map(|&it| cx.read::<Direction>(it).body).chain(body).collect();
        matches.into_iter().chain(ensures).try_for_each(|it| check_clause(cx, it, None))?;
        bodies.into_iter().try_for_each(|it| check_clause(cx, it, result))
    })
}

/// Without a type, the clause is a formula.
fn check_clause(cx: &mut Checker, node: Node, its_type: Option<Node>) -> Checked {
    let Clause { unknowns, term, .. } = cx.read(node);
    for name in unknowns {
        let unknown = cx.unknown();
        cx.declare(name, unknown);
    }
    check(cx, term, its_type)
}

fn check(cx: &mut Checker, node: Node, wanted: Option<Node>) -> Checked {
    deep(|| {
        let is_formula = cx.is::<Equals>(node)
            || cx.is::<Negation>(node)
            || cx.is::<NotAll>(node)
            || is_relation(cx, node);
        match (cx.get::<Joined>(node), wanted) {
            (_, Some(_)) if is_formula => Err(cx
                .error(node, "this is a formula, where a pattern or a value should be")
                .help("`pattern where formula` joins the two")),
            (Some(Joined { left, right }), _) if cx.is::<Where>(node) => {
                check(cx, left, wanted).and_then(|()| check(cx, right, None))
            }
            (Some(Joined { left, right }), _)
                if cx.is::<Both>(node) || cx.is::<AnyOf>(node) || cx.is::<OneOf>(node) =>
            {
                cx.fact_mut::<Findings>().types.extend(Some(node).zip(wanted));
                check(cx, left, wanted).and_then(|()| check(cx, right, wanted))
            }
            (Some(Joined { left, right }), _) if is_formula => {
                check_equation(cx, node, [left, right])
            }
            _ if cx.is::<Negation>(node) => check(cx, cx.children(node)[0], None),
            _ if cx.is::<NotAll>(node) => {
                cx.children(node).into_iter().try_for_each(|it| infer(cx, it).map(drop))
            }
            _ => {
                let wanted = wanted.unwrap_or_else(|| cx.add(Bool {}));
                cx.fact_mut::<Findings>().types.insert(node, wanted);
                check_value(cx, node, wanted)
            }
        }
    })
}

fn is_relation(cx: &Program, node: Node) -> bool {
    cx.get::<Built>(node)
        .zip(cx.fact::<Findings>())
        .is_some_and(|(it, found)| found.relations.contains(&cx.original(it.name)))
}

fn infer(cx: &mut Checker, node: Node) -> Typing {
    let its_type = cx.unknown();
    check(cx, node, Some(its_type)).and(Ok(its_type))
}

fn check_equation(cx: &mut Checker, node: Node, [left, right]: [Node; 2]) -> Checked {
    let types = [infer(cx, left)?, infer(cx, right)?];
    let names = cx.head(types[0]).zip(cx.head(types[1])).filter(|it| it.0 != it.1);
    let bridge = names.and_then(|(a, b)| match equality(cx, [a, b]) {
        Some(view) => Some((view, false)),
        None => equality(cx, [b, a]).zip(Some(true)),
    });
    let Some((view, is_swapped)) = bridge else { return cx.agree(right, types[1], types[0]) };
    cx.fact_mut::<Findings>().bridges.insert(node, (view, is_swapped));
    let parts = row(cx, view);
    cx.agree(left, types[0], parts[1 + usize::from(is_swapped)])?;
    cx.agree(right, types[1], parts[2 - usize::from(is_swapped)])
}

fn check_value(cx: &mut Checker, node: Node, wanted: Node) -> Checked {
    let (found, parts): (Node, Vec<(Node, Node)>) = if let Some(Mention { name }) = cx.get(node) {
        (cx.variable(name), Vec::new())
    } else if let Some(Given { value }) = cx.get(node) {
        return cx.expect(value, wanted).map(drop);
    } else if let Some(Built { name, argument }) = cx.get(node) {
        let is_wild = argument.is_some_and(|it| cx.is::<Anything>(it));
        applied(cx, node, name, is_wild, |cx, arity| arguments(cx, arity, argument))?
    } else if let Some(Several { parts }) = cx.get(node) {
        let types: List<Node> = parts.iter().map(|_| cx.unknown()).collect();
        let whole = match types[..] {
            [first, second] => cx.add(nanoc_languages::typedpair::Product { first, second }),
            _ => cx.add(Row { parts: types.clone() }),
        };
        (whole, parts.into_iter().zip(types).collect())
    } else if let Some(Called { function, arguments }) = cx.get(node) {
        let types: List<Node> = arguments.iter().map(|_| cx.unknown()).collect();
        let whole = types.iter().rfold(wanted, |to, &from| cx.add(Arrow { from, to }));
        cx.expect(function, whole)?;
        (wanted, arguments.into_iter().zip(types).collect())
    } else if let Some(Joined { left, right }) = cx.get(node) {
        let integer = cx.add(Int {});
        (integer, vec![(left, integer), (right, integer)])
    } else {
        (wanted, Vec::new())
    };
    cx.agree(node, found, wanted)?;
    parts.into_iter().try_for_each(|(part, its_type)| check(cx, part, Some(its_type)))
}

/// The terms that `argument` stands for, after a name that takes so many.
pub fn arguments(cx: &Program, arity: usize, argument: Option<Node>) -> List<Node> {
    let parts = argument.and_then(|it| cx.get::<Several>(it)).filter(|_| arity != 1);
    parts.map_or(argument.into_iter().collect(), |it| it.parts)
}

/// The type of a view's or a constructor's result, and each argument with the type that it needs.
fn applied(
    cx: &mut Checker,
    node: Node,
    name: Name,
    is_wild: bool,
    arguments: impl Fn(&Program, usize) -> List<Node>,
) -> Result<(Node, Vec<(Node, Node)>), Diagnostic> {
    let parts = row(cx, name);
    let (arguments, kind) =
        (arguments(cx, parts.len() - 1), if is_view(cx, name) { "view" } else { "constructor" });
    if arguments.len() != parts.len() - 1 && !is_wild {
        let wanted = count(parts.len() - 1, "argument");
        return Err(cx.error(
            node,
            format!("the {kind} `{}` takes {wanted}, not {}", cx.text(name), arguments.len()),
        ));
    }
    Ok((parts[0], arguments.into_iter().zip(parts[1..].iter().copied()).collect()))
}

#[cases(TYPE_OF, view-terms)]
fn type_of(cx: &mut Checker, node: Node) -> Typing {
    match node {
        Viewed { name, argument } | Viewing { name, argument } => {
            let is_wild = argument
                .and_then(|it| cx.get::<Bind>(it))
                .is_some_and(|it| cx.text(it.name) == "_");
            let (result, arguments) =
                applied(cx, node, name, is_wild, |cx, arity| spread(cx, arity, argument))?;
            cx.anticipate(result);
            arguments
                .into_iter()
                .try_for_each(|(it, its_type)| cx.expect(it, its_type).map(drop))
                .and(Ok(result))
        }
        Equalities { .. } => fault("no program is written with equalities"),
        ViewMatch { is_handler, subject, arms } => {
            cx.origin = cx.span(node);
            let plain = if is_handler {
                cx.add(Handle { body: subject, arms })
            } else {
                cx.add(Match { subject, arms })
            };
            cx.result(plain)
        }
        Embedded { clause } => {
            let its_type = cx.expected().unwrap_or_else(|| cx.unknown());
            check_clause(cx, clause, Some(its_type)).and(Ok(its_type))
        }
        Holds { clause } => check_clause(cx, clause, None).map(|()| cx.add(Bool {})),
        Each { clause, body } => check_clause(cx, clause, None)
            .and_then(|()| cx.infer(body))
            .map(|_| cx.named("unit", &[])),
        Only { clause, body } => check_clause(cx, clause, None).and_then(|()| cx.result(body)),
    }
}
