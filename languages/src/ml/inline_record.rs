//! `C of { x : int }` takes one argument, of a record type that belongs to `C`. Its fields are found by
//! that type alone, and a value of it can only be read, changed or given back to a constructor.

use crate::datatype::REPRESENT;
use crate::ml::{self, CONSTRUCT, Named, TypeInfo};
use crate::prelude::*;
use crate::record::{BRACED, Labels, Record, Select, Update};
use crate::typed::{Covariant, ELABORATE, Placeholder, Variance, annotations};
use crate::variant::{Constructor, Tagged, VARIANT, VARIANT_NAME, Variant, Variants};
use nanoc_core::{RESOLVE, Resolver};
use rustc_hash::FxHashSet;

layer! {
    /// Records as the arguments of constructors.
    language inline-record: record + variant;

    class InlineRecord: Covariant { export name: Binder, labels: Labels }

    syntax VARIANT = name:VARIANT_NAME "of" labels:BRACED => {
        let only = inline(cx, name, labels);
        cx.add(Variant { name, arguments: List::from_elem(only, 1) })
    };
}

/// The type is spelt as its constructor, so no program can name it.
pub(crate) fn inline(program: &mut Program, constructor: Name, labels: Node) -> Node {
    let name = ml::names::qualified(program, ml::TYPES, "", constructor);
    program.add(InlineRecord { name, labels })
}

/// The fact of where a variable may stand for an inline record. It is there once one is declared.
#[derive(Clone, Default)]
struct Permitted(FxHashSet<Node>);

#[cases(RESOLVE, inline-record)]
fn resolve(cx: &mut Resolver, node: Node) {
    match node {
        // Older dumps have the fields without their type.
        Variant { name, arguments: [labels @ Labels { .. }] } => {
            let only = inline(cx, name, labels);
            cx.overwrite(node, Variant { name, arguments: List::from_elem(only, 1) });
            cx.resolve(node)
        }
    }
}

#[cases(ELABORATE, inline-record)]
fn elaborate(cx: &mut Checker, node: Node) -> Typing {
    match node {
        InlineRecord { name, labels } => {
            cx.fact_mut::<Permitted>();
            // A constructor of a GADT has variables of its own, which show only in its fields.
            let written = cx.descendants(labels).filter(|&it| cx.is::<Placeholder>(it));
            for variable in written.collect::<Vec<_>>() {
                let is_quantified = |it| {
                    cx.get::<ml::Scheme>(it)
                        .is_some_and(|it| it.variables.contains(&cx.symbols(variable)[0]))
                };
                if !cx.descendants(labels).any(is_quantified) {
                    cx.elaborate(variable)?;
                }
            }
            // Only the variables that its fields mention are its parameters.
            let mentioned: FxHashSet<Symbol> =
                cx.descendants(labels).flat_map(|it| cx.symbols(it)).collect();
            let named: Vec<Node> =
                mentioned.iter().filter_map(|it| cx.placeholders.get(it).copied()).collect();
            let mut parameters: List<Node> =
                named.into_iter().flat_map(|it| cx.unknowns_in(it)).collect();
            parameters.sort_unstable();
            parameters.dedup();
            let own = cx.applied(name, &parameters);
            let info = TypeInfo {
                variances: List::from_elem(Variance::INVARIANT, parameters.len()),
                parameters,
                kind: Some(ml::FIELDS),
                members: cx.exports(labels).to_vec(),
                is_inline: true,
                ..TypeInfo::default()
            };
            cx.declare_type(name, info);
            REPRESENT.case(cx, labels)(cx, labels, own).and(Ok(own))
        }
    }
}

/// The records of a private type are private.
#[cases(REPRESENT, inline-record)]
fn represent(
    cx: &mut Checker,
    node: Node,
    own: Node,
) -> Result<crate::datatype::Members, Diagnostic> {
    match node {
        Variants { .. } => {
            let members = next!()?;
            if cx.get::<Named>(own).is_some_and(|it| cx.declaration(it.name).is_private) {
                let records = cx.descendants(node).filter_map(|it| cx.get::<InlineRecord>(it));
                for InlineRecord { name, .. } in records.collect::<Vec<_>>() {
                    let info = TypeInfo::clone(&cx.declaration(name));
                    cx.declare_type(name, TypeInfo { is_private: true, ..info });
                }
            }
            Ok(members)
        }
    }
}

fn permit(cx: &mut Checker, node: Node) {
    if cx.fact::<Permitted>().is_some() {
        cx.fact_mut::<Permitted>().0.insert(node);
    }
}

fn check_place(cx: &mut Checker, node: Node, found: Node) -> Typing {
    let is_exposed = cx.fact::<Permitted>().is_some_and(|it| !it.0.contains(&node));
    if is_exposed && cx.inline_record(found).is_some() {
        let error = cx.error(node, "the record of a constructor cannot be used on its own");
        return Err(error.help("read its fields, or give it back to the constructor"));
    }
    Ok(found)
}

#[cases(TYPE_OF, inline-record)]
fn type_of(cx: &mut Checker, node: Node) -> Typing {
    match node {
        Select { record, .. } | Update { record, .. } => {
            permit(cx, record);
            next!()
        }
        Record { base: Some(base @ Variable { .. }), .. } => {
            permit(cx, base);
            next!().and_then(|found| check_place(cx, node, found))
        }
        Tagged { argument: Some(argument), .. } if !annotations(cx, argument).is_empty() => {
            let found = next!()?;
            match cx.types.of(argument).and_then(|it| cx.inline_record(it)) {
                Some(_) => {
                    Err(cx.error(argument, "the record of a constructor has no type to state"))
                }
                None => Ok(found),
            }
        }
        Variable { .. } => next!().and_then(|found| check_place(cx, node, found)),
    }
}

#[cases(CONSTRUCT, inline-record)]
fn construct(cx: &mut Checker, node: Node, whole: Node, argument: Option<Node>) -> Typing {
    match node {
        Constructor { .. } if cx.fact::<Permitted>().is_some() => {
            let Some(argument) = argument else { return next!() };
            permit(cx, argument);
            let found = next!()?;
            let scheme = cx.scheme(cx.read::<Constructor>(node).name);
            let scheme = cx.representative(scheme);
            let takes_record =
                cx.children(scheme).get(1).and_then(|&it| cx.inline_record(it)).is_some();
            let base = cx.get::<Record>(argument).map(|it| it.base);
            if takes_record
                && !base.unwrap_or(Some(argument)).is_none_or(|it| cx.is::<Variable>(it))
            {
                return Err(cx.error(argument, "this constructor takes a record or a variable"));
            }
            let given = cx.types.of(argument).filter(|_| !takes_record);
            if let Some(given) = given {
                cx.fact_mut::<Permitted>().0.remove(&argument);
                check_place(cx, argument, given)?;
            }
            Ok(found)
        }
    }
}
