//! Type declarations: abstract types, abbreviations, and the frame for variants and records.

mod cycles;
mod declare;
mod regular;
pub(crate) mod variance;

pub use declare::{CONSTRAIN, HIDE_PART, Members, REPRESENT};

use crate::letpoly::PLACEHOLDER;
use crate::ml::{
    self, ADDING, ITEM, Item, PREFIX, Part, SPECIFICATION, Singular, TYPE_NAME, names,
};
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
    /// One whose constructors are declared later.
    abstract class Unbounded: Representation {}

    /// What is left of a declaration once types are checked. Only `explicit` has a syntax for it.
    abstract class Layout: Item {}
    class Cases: Layout { export cases: [Case] }
    class Case: Part { export name: Binder, arity: i64 }
    /// Constructors whose values are their arguments.
    class Transparent: Layout { constructors: [Name] }
    /// An exception with a number, or a variable that identifies it, and the string `shown`.
    class Exceptional: Layout { export name: Binder, arity: i64, number: Expr, shown: Symbol }
    /// An exception of a module that is a record, so that only variables tell which it is.
    class Received: Layout { export name: Binder, arity: i64, number: Name, shown: Name }
    /// A constructor of no one type: its number, or else a block of that and its one argument.
    class Hashed: Layout { export name: Binder, arity: i64, number: Expr }
    abstract class Fields: Layout { export fields: [Field] }
    class BoxedRecord: Fields;
    class FlatRecord: Fields;
    class ExceptionRecord: Fields;
    class UnboxedRecord: Fields;
    abstract class Field: Part { export name: Binder }
    class FixedField: Field;
    class MutableField: Field;

    category TYPES: Node;
    category DECLARATION: Node as "a name";
    /// The parameters and the name of a type, as a declaration without a definition.
    category HEAD: Node as "a name";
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
    syntax DECLARATION = head:HEAD => { defined(cx, head, None, None)? }
        | head:HEAD "=" same:MANIFEST => { defined(cx, head, Some(same), None)? }
        | head:HEAD "=" own:DEFINED => { defined(cx, head, None, Some(own))? }
        | head:HEAD "=" same:TYPE "=" own:DEFINED => { defined(cx, head, Some(same), Some(own))? };
    syntax HEAD = name:TYPE_NAME => { declaration(cx, &[], name, None, None) }
        | all:SOME_PARAMETERS name:TYPE_NAME => { declaration(cx, &all, name, None, None) };
    syntax MANIFEST = inner:TYPE => { inner } | "private" inner:TYPE => { private(cx, inner) };
    syntax DEFINED = inner:REPRESENTATION => { inner }
        | "private" inner:REPRESENTATION => { private(cx, inner) };
    syntax DECLARED = name:NAME => { names::qualified(cx, ml::TYPES, "", name) };

    // A parameter keeps its signs until it is in a declaration.
    category PARAMETERS: List<Symbol>;
    category PARAMETER: Symbol as "a type variable";
    category SIGNS: Symbol;
    category SOME_PARAMETERS: List<Symbol>;
    syntax PARAMETERS = => { List::new() } | all:SOME_PARAMETERS => { all };
    syntax SOME_PARAMETERS = only:PARAMETER => { List::from_elem(only, 1) }
        | "(" all:[PARAMETER ","]+ ")" => { all };
    syntax PARAMETER = it:PLACEHOLDER => it
        | signs:[SIGNS]+ it:PLACEHOLDER => { variance::signed(cx, &signs, it)? };
    syntax SIGNS = "+" => { "+".into() }
        | "-" => { "-".into() }
        | it:ADDING => it
        | it:PREFIX => it;
}

fn defined(
    cx: &mut Program,
    head: Node,
    manifest: Option<Node>,
    representation: Option<Node>,
) -> Result<Node, Diagnostic> {
    let Declaration { name, .. } = cx.read(head);
    if nanoc_core::Identifier::of(cx.spelling(name)).path != nanoc_core::Path::Plain {
        return Err(cx.error(head, "a type is declared by a plain name"));
    }
    Ok(completed(cx, head, manifest, representation))
}

/// A [`HEAD`] with its definition.
pub(crate) fn completed(
    cx: &mut Program,
    head: Node,
    manifest: Option<Node>,
    representation: Option<Node>,
) -> Node {
    let (whole, marks) = (
        Declaration { manifest, representation, ..cx.read(head) },
        cx.extension::<Marks>(head).cloned(),
    );
    let node = cx.add(whole);
    marks.into_iter().for_each(|marks| *cx.extension_mut(node) = marks);
    node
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
