//! Declarations of layout. They put into the tree what the checker found about constructors and
//! fields, so that a dump can be compiled without it.

use super::*;
use crate::datatype::{Field, Fields as Layout, Hashed};
use crate::external::Externals;
use crate::ml::Declarations;
use crate::pattern::{Constructors, Fields, Form, Storage};
use crate::variant::spread;
use nanoc_core::Namespace;

/// What is left of the declaration of some types. Nothing for an item that declares none.
pub fn layouts(cx: &mut Program, item: Node) -> Option<List<Node>> {
    let names = cx.exports(item);
    let declares_types = names.iter().any(|&it| cx.namespace(it) == crate::ml::TYPES);
    let mut both = |name| layout(cx, name).map(|it| [Some(it), transparency(cx, name)]);
    declares_types.then(|| names.into_iter().filter_map(&mut both).flatten().flatten().collect())
}

/// What follows the layout of a constructor or an exception, if it or another of its type is
/// transparent.
#[doc(hidden)]
pub fn transparency(cx: &mut Program, name: Name) -> Option<Node> {
    let family = Constructors::find(cx, name)?.family.clone();
    let mut constructors = List::from_slice(family.as_deref().unwrap_or(&[name]));
    constructors.retain(|&mut it| Constructors::get(cx, it).is_transparent);
    (!constructors.is_empty()).then(|| cx.add(Transparent { constructors }))
}

/// The layout of a type, if this is its first constructor or field.
#[doc(hidden)]
pub fn layout(cx: &mut Program, first: Name) -> Option<Node> {
    match cx.namespace(first) {
        FIELDS => {
            let info = Some(Fields::get(cx, first)).filter(|it| it.index == 0)?.clone();
            let field = |&(name, is_mutable): &(Name, bool)| match is_mutable {
                true => cx.add(MutableField { name }),
                false => cx.add(FixedField { name }),
            };
            let fields = info.all.iter().map(field).collect();
            Some(match info.storage {
                Storage::Boxed => cx.add(BoxedRecord { fields }),
                Storage::Flat => cx.add(FlatRecord { fields }),
                Storage::AfterIdentity => cx.add(ExceptionRecord { fields }),
                Storage::Unboxed => cx.add(UnboxedRecord { fields }),
            })
        }
        CONSTRUCTORS if Constructors::get(cx, first).is_hashed => {
            let info = Constructors::get(cx, first).clone();
            let (Form::Constant(value) | Form::Numbered(value)) = info.form else { return None };
            let number = cx.add(Integer { value });
            Some(cx.add(Hashed { name: first, arity: info.arity as i64, number }))
        }
        CONSTRUCTORS => {
            let family = Constructors::get(cx, first).family.clone().filter(|it| it[0] == first)?;
            let case = |&name: &Name| {
                let arity = Constructors::get(cx, name).arity as i64;
                cx.add(Case { name, arity })
            };
            let cases = family.iter().map(case).collect();
            Some(cx.add(Cases { cases }))
        }
        _ => None,
    }
}

/// Learns the constructors, fields and externals from their declarations, and checks their uses.
#[pass(explicit, check, after = "resolve-names")]
fn read_layouts(program: &mut Program) -> Result<(), Diagnostic> {
    let nodes: Vec<Node> = program.descendants(program.root).collect();
    for &node in &nodes {
        // Passes refer to the library's `__name`s and exceptions, which come before all others.
        for name in program.binders(node) {
            let spelling = program.spelling(name).as_str();
            let stem = spelling.trim_end_matches(|it: char| it.is_ascii_digit()).strip_suffix('_');
            let stem = stem.unwrap_or(spelling);
            let is_asked_for =
                stem.starts_with("__") || program.namespace(name) != Namespace::VARIABLE;
            if is_asked_for && Declarations::find(program, stem).is_none() {
                Declarations::predefine(program, stem.into(), name);
            }
        }
    }
    program.fact_mut::<Declarations>();
    for node in nodes {
        declare(program, node)?;
        check_use(program, node).map_err(|why| program.error(node, why))?;
    }
    Ok(())
}

fn signed_integer(cx: &Program, node: Node) -> Option<i64> {
    match cx.get::<crate::expr::Negate>(node) {
        Some(negation) => cx.get::<Integer>(negation.operand).map(|it| -it.value),
        None => cx.get::<Integer>(node).map(|it| it.value),
    }
}

fn declare(cx: &mut Program, node: Node) -> Result<(), Diagnostic> {
    let count = |cx: &Program, arity: i64| {
        u16::try_from(arity)
            .map(usize::from)
            .map_err(|_| cx.error(node, "this constructor has too many arguments"))
    };
    if let Some(Cases { cases }) = cx.get(node) {
        let cases = cases
            .into_iter()
            .map(|it| cx.read(it))
            .map(|Case { name, arity }| Ok((name, count(cx, arity)?)));
        let cases: Vec<(Name, usize)> = cases.collect::<Result<_, Diagnostic>>()?;
        Constructors::declare_family(cx, &cases);
    } else if let Some(Exceptional { name, arity, number, shown }) = cx.get(node) {
        let form = match (signed_integer(cx, number), cx.get(number)) {
            (Some(value), _) => Form::Numbered(value),
            (_, Some(Variable { name })) => Form::Fresh(name),
            _ => {
                return Err(
                    cx.error(number, "the number of an exception is an integer or a variable")
                );
            }
        };
        let arity = count(cx, arity)?;
        Constructors::declare(cx, name, arity, form).shown = Some(shown);
    } else if let Some(Hashed { name, arity, number }) = cx.get(node) {
        let hash = signed_integer(cx, number).filter(|_| arity <= 1);
        let hash =
            hash.ok_or_else(|| cx.error(node, "a tag has an integer, and at most one argument"))?;
        Constructors::declare_hashed(cx, name, arity as usize, hash);
    } else if let Some(Received { name, arity, number, shown }) = cx.get(node) {
        let arity = count(cx, arity)?;
        Constructors::declare(cx, name, arity, Form::Fresh(number)).shown_by = Some(shown);
    } else if let Some(Layout { fields }) = cx.get(node) {
        let all = fields
            .iter()
            .map(|&it| (cx.read::<Field>(it).name, cx.is::<MutableField>(it)))
            .collect();
        let storage = match fields.len() {
            _ if cx.is::<BoxedRecord>(node) => Storage::Boxed,
            _ if cx.is::<FlatRecord>(node) => Storage::Flat,
            _ if cx.is::<ExceptionRecord>(node) => Storage::AfterIdentity,
            1 if cx.is::<FixedField>(fields[0]) => Storage::Unboxed,
            _ => return Err(cx.error(node, "an unboxed record has one field, which is fixed")),
        };
        Fields::declare(cx, all, storage);
    } else if let Some(Transparent { constructors }) = cx.get(node) {
        if constructors.iter().any(|&it| Constructors::get(cx, it).arity != 1) {
            return Err(cx.error(node, "a constructor that is its argument takes just one"));
        }
        Constructors::make_transparent(cx, &constructors);
    } else if cx.is::<External>(node) {
        Externals::declare(cx, node)?;
    }
    Ok(())
}

/// What the type checker would have refused, and the passes would get wrong without a word.
fn check_use(cx: &Program, node: Node) -> Result<(), String> {
    let applied = cx
        .get::<crate::lc::Apply>(node)
        .and_then(|it| Some((cx.get::<Constructor>(it.function)?.name, it.argument)));
    if let Some((name, argument)) = applied {
        let arity = Constructors::get(cx, name).arity;
        if spread(cx, arity, Some(argument)).len() != arity {
            return Err(format!(
                "`{}` takes {}",
                cx.text(name),
                nanoc_core::count(arity, "argument")
            ));
        }
    } else if cx.is::<Record>(node) || cx.is::<RecordPattern>(node) {
        let fields: Vec<Name> = cx
            .children(node)
            .into_iter()
            .filter_map(|it| Some(cx.get::<Entry>(it)?.field))
            .collect();
        let sizes: Vec<usize> = fields.iter().map(|&it| Fields::get(cx, it).all.len()).collect();
        let is_whole = matches!(cx.get(node), Some(Record { base: None, .. }));
        if sizes.iter().any(|&size| size != sizes[0] || is_whole && size != fields.len()) {
            return Err("these are not the fields of one record".to_owned());
        }
    }
    Ok(())
}
