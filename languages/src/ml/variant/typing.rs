//! The type of a constructor is kept as a `Row` of its result and its arguments.

use super::*;
use crate::datatype::{Members, REPRESENT};
use nanoc_core::count;

fn declare_constructor(cx: &mut Checker, node: Node, own: Node) -> Result<List<Node>, Diagnostic> {
    let Variant { name, arguments } = cx.read(node);
    let parts = std::iter::once(Ok(own))
        .chain(arguments.into_iter().map(|it| cx.elaborate(it)))
        .collect::<Result<List<_>, _>>()?;
    let scheme = cx.add(Row { parts: parts.clone() });
    cx.declare(name, scheme);
    Ok([scheme].into_iter().chain(parts.into_iter().skip(1)).collect())
}

#[cases(REPRESENT, variant)]
fn represent(cx: &mut Checker, node: Node, own: Node) -> Result<Members, Diagnostic> {
    match node {
        Variants { constructors } => {
            let cases: Vec<(Name, usize)> = constructors
                .iter()
                .map(|&it| cx.read::<Variant>(it))
                .map(|it| (it.name, it.arguments.len()))
                .collect();
            Constructors::declare_family(cx, &cases);
            let (mut seen, mut members) = (rustc_hash::FxHashSet::default(), Members::default());
            for (constructor, (name, _)) in constructors.into_iter().zip(cases) {
                if !seen.insert(cx.spelling(name)) {
                    return Err(cx.error(
                        constructor,
                        format!("this type has two constructors `{}`", cx.text(name)),
                    ));
                }
                let types = declare_constructor(cx, constructor, own)?;
                let is_private = crate::datatype::is_private(cx, node);
                cx.fact_mut::<Constructors>()
                    .0
                    .entry(name)
                    .and_modify(|it| it.is_private = is_private);
                members.1.push(types[0]);
                members.0.extend(types[1..].iter().map(|&it| (it, false)));
            }
            Ok(members)
        }
    }
}

#[cases(DECLARE, variant)]
fn declare(cx: &mut Checker, node: Node) -> Result<(), Diagnostic> {
    match node {
        Renamed { name, original } if Constructors::get(cx, original).family.is_none() => {
            let its_type = cx.variable(original);
            cx.declare(name, its_type);
            Constructors::identify(cx, name, original);
            Ok(())
        }
        Renamed { original, .. } => {
            Err(cx.error(node, format!("`{}` is not an exception", cx.text(original))))
        }
        Exception { constructor } => {
            let (own, number) =
                (cx.named("exn", &[]), cx.fact_mut::<Constructors>().0.len() as i64);
            // Outside all definitions, nothing is evaluated twice.
            let form = if cx.level == 1 {
                Form::Numbered(number)
            } else {
                Form::Fresh(cx.fresh("exception_number"))
            };
            let Variant { name, arguments } = cx.read(constructor);
            Constructors::declare(cx, name, arguments.len(), form, None);
            cx.with_parameters(node, [], |cx| declare_constructor(cx, constructor, own).map(drop))
        }
    }
}

#[cases(TYPE_OF, variant)]
fn type_of(cx: &mut Checker, node: Node) -> Typing {
    match node {
        Constructor { name } => construct(cx, node, name, None),
        Apply { function: Constructor { name }, argument } => {
            construct(cx, node, name, Some(argument))
        }
        Tagged { name, argument } => construct(cx, node, name, argument),
    }
}

/// The constructor of the expected type that is spelt like `name`, if there is one.
fn chosen(cx: &mut Checker, node: Node, name: Name) -> Name {
    let owner = |cx: &mut Checker, it: Node| {
        let it = cx.find(it);
        cx.get::<Named>(it).map(|it| it.name)
    };
    let own = cx.types.declared(name).and_then(|it| owner(cx, cx.children(it)[0]));
    let Some(expected) = cx.expected().and_then(|it| owner(cx, it)).filter(|&it| Some(it) != own)
    else {
        return name;
    };
    let members = cx.type_info(expected).members.clone();
    let name = members.into_iter().find(|&it| cx.spelling(it) == cx.spelling(name)).unwrap_or(name);
    match cx.get(node) {
        Some(Tagged { argument, .. }) => cx.overwrite(node, Tagged { name, argument }),
        None => {
            let constructor = cx.get::<Apply>(node).map_or(node, |it| it.function);
            cx.overwrite(constructor, Constructor { name })
        }
    }
    name
}

fn construct(cx: &mut Checker, node: Node, name: Name, argument: Option<Node>) -> Typing {
    let known = cx.expected().and_then(|it| cx.get::<Named>(it)).map(|it| it.name);
    namesake::require_scope(cx, cx.get::<Apply>(node).map_or(node, |it| it.function), name, known)?;
    let name = chosen(cx, node, name);
    if Constructors::get(cx, name).is_private && cx.is::<Expr>(node) {
        return Err(cx.error(
            node,
            format!(
                "the type of `{}` is private, so its values can only be matched",
                cx.text(name)
            ),
        ));
    }
    let scheme = cx.variable(name);
    let Row { parts } = cx.read(scheme);
    let (arity, result) = (parts.len() - 1, cx.anticipate(parts[0]));
    let arguments = spread(cx, arity, argument);
    if argument.and_then(|it| cx.get::<Bind>(it)).is_some_and(|it| cx.text(it.name) == "_") {
        return Ok(result);
    } else if arguments.len() != arity {
        return Err(cx.error(
            node,
            format!(
                "the constructor `{}` takes {}, not {}",
                cx.text(name),
                count(arity, "argument"),
                arguments.len()
            ),
        ));
    }
    for (argument, &wanted) in arguments.into_iter().zip(&parts[1..]) {
        cx.expect_because(argument, wanted, |cx| match cx.text(name) {
            "::" => "the elements of a list have one type".to_owned(),
            text => format!("it is an argument of `{text}`"),
        })?;
    }
    Ok(result)
}
