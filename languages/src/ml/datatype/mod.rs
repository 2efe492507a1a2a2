//! Type declarations: abstract types, abbreviations, and the frame for variants and records.

mod cycles;
mod declare;
mod variance;

pub use declare::{Members, REPRESENT};

use crate::atom::Atom;
use crate::letpoly::PLACEHOLDER;
use crate::ml::{self, ADDING, ITEM, Item, PREFIX, Part, SPECIFICATION, Singular, names};
use crate::prelude::*;
use nanoc_core::{RESOLVE, Resolver};

layer! {
    /// `type ('a, 'b) t = ... and ...`.
    language datatype: ml;

    class Types: Item + Singular { export declarations: [Declaration] in declarations }
    class Nonrecursive: Item + Singular { export types: Types }
    class Declaration: Part {
        parameters: [Symbol],
        export name: Binder,
        manifest: Type?,
        export representation: Representation?,
    }
    /// The constructors or the fields of a type.
    abstract class Representation: Part {}

    /// What is left of a declaration once types are checked. Only `explicit` has a syntax for it.
    abstract class Layout: Item {}
    class Cases: Layout { export cases: [Case] }
    class Case: Part { export name: Binder, arity: i64 }
    /// An exception: a block of its number, the string `shown` and its arguments.
    class Exceptional: Layout { export name: Binder, arity: i64, number: Atom, shown: Symbol }
    /// An exception of a module that is a record, so that its number and its string are variables.
    class Received: Layout { export name: Binder, arity: i64, number: Name, shown: Name }
    abstract class Fields: Layout { export fields: [Field] }
    class BoxedRecord: Fields;
    class FlatRecord: Fields;
    abstract class Field: Part { export name: Binder }
    class FixedField: Field;
    class MutableField: Field;

    category TYPES: Node;
    category DECLARATION: Node as "a name";
    category DECLARED: Name as "a name";
    category REPRESENTATION: Node;
    /// A type, perhaps after `private`.
    category MANIFEST: Node;
    category DEFINED: Node;

    syntax ITEM = item:TYPES => item;
    syntax SPECIFICATION = item:TYPES => item;
    syntax TYPES = "type" declarations:[DECLARATION ! "and"]+ => Types
        | "type" "nonrec" declarations:[DECLARATION ! "and"]+ => {
            let types = cx.add(Types { declarations });
            cx.add(Nonrecursive { types })
        };
    syntax DECLARATION = all:PARAMETERS name:DECLARED => { declaration(cx, &all, name, None, None) }
        | all:PARAMETERS name:DECLARED "=" same:MANIFEST => {
            declaration(cx, &all, name, Some(same), None)
        }
        | all:PARAMETERS name:DECLARED "=" own:DEFINED => {
            declaration(cx, &all, name, None, Some(own))
        }
        | all:PARAMETERS name:DECLARED "=" same:TYPE "=" own:DEFINED => {
            declaration(cx, &all, name, Some(same), Some(own))
        };
    syntax MANIFEST = inner:TYPE => { inner } | "private" inner:TYPE => { private(cx, inner) };
    syntax DEFINED = inner:REPRESENTATION => { inner }
        | "private" inner:REPRESENTATION => { private(cx, inner) };
    syntax DECLARED = name:NAME => { names::qualified(cx, ml::TYPES, "", name) };

    // A parameter keeps its signs until it is in a declaration.
    category PARAMETERS: List<Symbol>;
    category PARAMETER: Symbol as "a type variable";
    category SIGNS: Symbol;
    syntax PARAMETERS = => { List::new() }
        | only:PARAMETER => { List::from_elem(only, 1) }
        | "(" all:[PARAMETER ","]+ ")" => { all };
    syntax PARAMETER = it:PLACEHOLDER => it
        | signs:[SIGNS]+ it:PLACEHOLDER => { variance::signed(cx, &signs, it)? };
    syntax SIGNS = "+" => { "+".into() }
        | "-" => { "-".into() }
        | it:ADDING => it
        | it:PREFIX => it;
}

pub(crate) fn declaration(
    cx: &mut Program,
    parameters: &[Symbol],
    name: Name,
    manifest: Option<Node>,
    representation: Option<Node>,
) -> Node {
    let split = |it: &Symbol| it.as_str().split_at(it.as_str().find(['\'', '_']).unwrap_or(0));
    let (signs, words): (Vec<&str>, Vec<&str>) = parameters.iter().map(split).unzip();
    let parameters = words.into_iter().map(Symbol::from).collect();
    let node = cx.add(Declaration { parameters, name, manifest, representation });
    if signs.iter().any(|it| !it.is_empty()) {
        let with = |sign| signs.iter().map(|it| it.contains(sign)).collect();
        let (covariant, contravariant, injective) = (with('+'), with('-'), with('!'));
        *cx.extension_mut(node) = Marks { is_private: false, covariant, contravariant, injective };
    }
    node
}

fn private(cx: &mut Program, node: Node) -> Node {
    cx.extension_mut::<Marks>(node).is_private = true;
    node
}

/// What a declaration says besides its types. Each list is empty, or has a flag for each parameter.
#[derive(Clone, Default, serde::Serialize, serde::Deserialize)]
struct Marks {
    is_private: bool,
    covariant: Vec<bool>,
    #[serde(default)]
    contravariant: Vec<bool>,
    #[serde(default)]
    injective: Vec<bool>,
}

readable!(Marks);

impl Extension for Marks {
    const LAYER: &'static str = "datatype";
}

/// Whether the values of a [`Representation`] or an abbreviation can only be taken apart.
fn is_private(program: &Program, node: Node) -> bool {
    program.extension::<Marks>(node).is_some_and(|it| it.is_private)
}

#[cases(RESOLVE, datatype)]
fn resolve(cx: &mut Resolver, node: Node) {
    match node {
        Nonrecursive { types } => {
            cx.children(types).into_iter().for_each(|declaration| cx.resolve(declaration));
            let Types { declarations } = cx.read(types);
            cx.overwrite(node, Types { declarations });
            bind(cx, node)
        }
        Types { declarations } => {
            bind(cx, node);
            declarations.into_iter().for_each(|declaration| cx.resolve(declaration))
        }
    }
}

/// Of two constructors or fields of one spelling, OCaml sees that of the earlier type.
fn bind(cx: &mut Resolver, types: Node) {
    let mut seen = rustc_hash::FxHashSet::default();
    for declaration in cx.children(types) {
        let name = cx.read::<Declaration>(declaration).name;
        if !seen.insert(cx.spelling(name)) {
            let message = format!("the type `{}` is declared twice here", cx.text(name));
            let error = cx.error(declaration, message);
            cx.report(error);
        }
    }
    let all: List<Declaration> = cx.children(types).into_iter().map(|it| cx.read(it)).collect();
    cx.bind_all(&all.iter().map(|it| it.name).collect::<List<_>>());
    for representation in all.iter().rev().filter_map(|it| it.representation) {
        cx.bind_all(&cx.exports(representation));
    }
}
