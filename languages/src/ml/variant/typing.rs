//! The type of a constructor is kept as a `Row` of its result and its arguments.

use super::*;
use crate::datatype::{Members, REPRESENT};
use crate::pattern::{Fields, Storage};
use crate::typed::WIDEN;
use nanoc_core::count;

type Declaring = fn(&mut Checker, Node, Node, &mut Members) -> Result<(), Diagnostic>;
type Matching = fn(&mut Checker, Node, Name, &[Node]) -> Typing;

/// Gives a [`Variant`] of some type its own type, and adds its parts to those of that type.
pub static DECLARE_CONSTRUCTOR: Operator<Declaring> =
    Operator::<Declaring>::new("declare-constructor", "variant", Variant::class)
        .with_default(declare_constructor);

/// The type of a [`Tagged`] pattern, given an instance of the result and the arguments of its
/// constructor. It comes before the arguments are checked. By default it is that result.
pub static DESTRUCT: Operator<Matching> =
    Operator::<Matching>::new("destruct", "variant", Tagged::class)
        .with_default(|cx, _, _, parts| Ok(cx.anticipate(parts[0])));

pub(crate) fn declare_constructor(
    cx: &mut Checker,
    node: Node,
    own: Node,
    (parts, schemes): &mut Members,
) -> Result<(), Diagnostic> {
    let Variant { name, arguments } = cx.read(node);
    let mut row = List::from_elem(own, 1);
    for written in arguments {
        let argument = cx.elaborate(written)?;
        row.push(argument);
        let Some(record) = cx.inline_record(argument) else {
            parts.push((argument, false));
            continue;
        };
        for &field in &record.members {
            let scheme = cx.scheme(field);
            parts.push((cx.read::<Arrow>(scheme).to, Fields::get(cx, field).is_mutable()));
            schemes.push(scheme);
        }
    }
    let scheme = cx.add(Row { parts: row });
    cx.declare(name, scheme);
    schemes.push(scheme);
    Ok(())
}

#[cases(REPRESENT, variant)]
fn represent(cx: &mut Checker, node: Node, own: Node) -> Result<Members, Diagnostic> {
    match node {
        Variants { constructors } => {
            let variants = constructors.iter().map(|&it| cx.read::<Variant>(it));
            let cases: Vec<(Name, usize)> =
                variants.map(|it| (it.name, it.arguments.len())).collect();
            Constructors::declare_family(cx, &cases);
            let (mut seen, mut members) = (rustc_hash::FxHashSet::default(), Members::default());
            for (constructor, (name, _)) in constructors.into_iter().zip(cases.clone()) {
                if !seen.insert(cx.spelling(name)) {
                    let message = format!("this type has two constructors `{}`", cx.text(name));
                    return Err(cx.error(constructor, message));
                }
                DECLARE_CONSTRUCTOR.case(cx, constructor)(cx, constructor, own, &mut members)?;
            }
            let mut with_records: Vec<Name> = cases.into_iter().map(|it| it.0).collect();
            with_records.retain(|&it| !record_fields(cx, it).is_empty());
            Constructors::make_transparent(cx, &with_records);
            Ok(members)
        }
    }
}

/// The fields of the inline record of a constructor, if it has one.
fn record_fields(cx: &mut Checker, constructor: Name) -> Vec<Name> {
    let scheme = cx.scheme(constructor);
    let record = cx.children(scheme).get(1).and_then(|&it| cx.inline_record(it));
    record.map(|it| it.members.clone()).unwrap_or_default()
}

/// Makes an exception one block with its inline record, if it has one.
pub(crate) fn merge_with_record(cx: &mut Checker, exception: Name) {
    let field = record_fields(cx, exception).first().copied();
    if let Some(field) = field.filter(|_| Constructors::get(cx, exception).has_identity) {
        Constructors::make_transparent(cx, &[exception]);
        Fields::store(cx, field, Storage::AfterIdentity);
    }
}

/// The type of a constructor, and those of the fields of its record if it has one.
pub(crate) fn schemes_of(cx: &mut Checker, constructor: Name) -> List<Node> {
    let (scheme, fields) = (cx.scheme(constructor), record_fields(cx, constructor));
    fields.into_iter().map(|it| cx.scheme(it)).chain([scheme]).collect()
}

pub(crate) fn is_exception(cx: &mut Checker, name: Name) -> bool {
    cx.scheme(name);
    Constructors::find(cx, name).is_some_and(|it| it.family.is_none())
}

#[cases(DECLARE, variant)]
fn declare(cx: &mut Checker, node: Node) -> Result<(), Diagnostic> {
    match node {
        Renamed { name, original } if is_exception(cx, original) => {
            let its_type = cx.scheme(original);
            cx.declare(name, its_type);
            Constructors::identify(cx, name, original);
            Ok(())
        }
        Renamed { original, .. } => {
            Err(cx.error(node, format!("`{}` is not an exception", cx.text(original))))
        }
        Exception { constructor } => {
            let (own, Variant { name, arguments }) = (cx.named("exn", &[]), cx.read(constructor));
            // This only tells it from the others. It gets its number when modules are flattened.
            Constructors::declare(cx, name, arguments.len(), Form::Fresh(name));
            let mut members = Members::default();
            let check = |cx: &mut Checker| {
                DECLARE_CONSTRUCTOR.case(cx, constructor)(cx, constructor, own, &mut members)
            };
            cx.definitions(node, |cx| {
                cx.with_parameters(node, [], check)?;
                merge_with_record(cx, name);
                Ok(schemes_of(cx, name))
            })
        }
    }
}

#[cases(MEETS, variant)]
fn meets(cx: &mut Checker, node: Node, both: &Comparison) -> Result<(), Mismatch> {
    match node {
        Variant { .. } | Renamed { .. } => {
            Mismatch::unless(is_exception(cx, both.found), "the module's is no exception")?;
            cx.compare_members(both)
        }
    }
}

#[cases(CONSTRUCT, variant)]
fn construct(cx: &mut Checker, node: Node, whole: Node, argument: Option<Node>) -> Typing {
    match node {
        Constructor { name } => {
            let name = namesake::choose(cx, node, name, cx.demanded(), |_, _| true)?;
            cx.overwrite(node, Constructor { name });
            if cx.is_private(name) {
                let text = cx.text(name);
                let message =
                    format!("the type of `{text}` is private, so its values can only be matched");
                return Err(cx.error(whole, message));
            }
            check_arguments(cx, whole, name, argument)
        }
    }
}

#[cases(TYPE_OF, variant)]
fn type_of(cx: &mut Checker, node: Node) -> Typing {
    match node {
        Tagged { name, argument } => {
            let name = namesake::choose(cx, node, name, cx.demanded(), |_, _| true)?;
            cx.overwrite(node, Tagged { name, argument });
            check_arguments(cx, node, name, argument)
        }
    }
}

fn is_wildcard(cx: &Program, pattern: Node) -> bool {
    cx.get::<Bind>(pattern).is_some_and(|it| cx.text(it.name) == "_")
        && crate::typed::annotations(cx, pattern).is_empty()
}

fn check_arguments(cx: &mut Checker, node: Node, name: Name, argument: Option<Node>) -> Typing {
    let scheme = cx.variable(name);
    let scheme = cx.representative(scheme);
    let Row { parts } = cx.read(scheme);
    let result = match cx.is::<Tagged>(node) {
        true => DESTRUCT.case(cx, node)(cx, node, name, &parts)?,
        false => cx.anticipate(parts[0]),
    };
    let arity = parts.len() - 1;
    if let Some(wildcard) = argument.filter(|&it| arity != 1 && is_wildcard(cx, it)) {
        return cx.infer(wildcard).and(Ok(result));
    }
    let is_annotated = argument.is_some_and(|it| !crate::typed::annotations(cx, it).is_empty());
    let is_one_tuple = is_annotated && arity > 1 && cx.is::<Tagged>(node);
    if let Some(tuple) = argument.filter(|_| is_one_tuple)
        && spread(cx, arity, argument).len() == arity
    {
        let wanted = crate::typedtuple::product(cx, parts[1..].into());
        return cx.expect(tuple, wanted).and(Ok(result));
    }
    let arguments = spread(cx, if is_annotated { 1 } else { arity }, argument);
    if arguments.len() != arity {
        let (text, wanted) = (cx.text(name), count(arity, "argument"));
        let message = format!("the constructor `{text}` takes {wanted}, not {}", arguments.len());
        return Err(cx.error(node, message));
    }
    for (argument, &wanted) in arguments.into_iter().zip(&parts[1..]) {
        cx.pass_because(argument, wanted, |cx| match cx.text(name) {
            "::" => "the elements of a list have one type".to_owned(),
            text => format!("it is an argument of `{text}`"),
        })?;
    }
    Ok(result)
}

#[cases(WIDEN, variant)]
fn widen(cx: &mut Checker, node: Node, known: Node) -> Node {
    match node {
        Tagged { name, argument } if !cx.is_private(name) => {
            let [old, new] = [(); 2].map(|()| {
                let instance = cx.variable(name);
                let instance = cx.representative(instance);
                cx.read::<Row>(instance).parts
            });
            cx.unify(old[0], known);
            let given = spread(cx, old.len() - 1, argument);
            let fits = (1..old.len()).all(|index| {
                let part = given.get(index - 1).filter(|_| given.len() == old.len() - 1);
                let found = part.map_or(old[index], |&part| cx.widen(part, old[index]));
                cx.unify(found, new[index])
            });
            if fits { new[0] } else { known }
        }
    }
}
