//! Variants and exceptions. A list is a variant of the library, with a syntax of its own.
//!
//! A constructor with arguments is an `Apply` of a [`Constructor`].

pub(crate) mod typing;

pub use crate::ml::PATTERN_ELEMENTS;
pub use crate::pattern::{ConstructorInfo, Constructors, Form};
pub use typing::{DECLARE_CONSTRUCTOR, DESTRUCT};

use crate::atom::CAPITALISED;
use crate::datatype::{REPRESENTATION, Representation};
use crate::lc::Apply;
use crate::ml::*;
use crate::pair::Pair;
use crate::pattern::{Head, SHAPE, Shape};
use crate::prelude::*;
use crate::tuple::{TuplePattern, components};
use crate::typed::SIMPLE_TYPE;
use nanoc_core::{RESOLVE, Resolver};

layer! {
    /// Variant types, lists and the declaration of exceptions.
    language variant: datatype + typedtuple;

    class Variants: Representation { export constructors: [Variant] }
    class Variant: Part { export name: Binder, arguments: [Type] }
    class Exception: Item + Singular { export constructor: Variant }
    class Renamed: Item + Singular { export name: Binder, original: Name }
    class Constructor: Former { name: Name }
    class Tagged: Composite { name: Name, export argument: Pattern? }

    category VARIANT: Node as "a constructor";
    category VARIANT_NAME: Name;
    category EXCEPTION: Node;

    syntax REPRESENTATION = constructors:[VARIANT _ "|"]+ => Variants
        | "|" constructors:[VARIANT _ "|"]+ => Variants
        | "|" => { cx.add(Variants { constructors: List::new() }) };
    syntax VARIANT = name:VARIANT_NAME => { cx.add(Variant { name, arguments: List::new() }) }
        | name:VARIANT_NAME "of" arguments:[SIMPLE_TYPE "*"]+ => Variant;
    syntax VARIANT_NAME = name:CAPITALISED => { spelled(cx, name.as_str()) }
        | "[" "]" => { spelled(cx, "[]") }
        | "(" "::" ")" => { spelled(cx, "::") };
    syntax CONSTRUCTOR = "[" "]" => { spelled(cx, "[]") }
        | "(" "::" ")" => { spelled(cx, "::") }
        | path:PATH "(" "::" ")" => { spelled(cx, &format!("{path}::")) };

    syntax EXCEPTION = "exception" constructor:VARIANT => Exception;
    syntax ITEM = item:EXCEPTION => item
        | "exception" name:VARIANT_NAME "=" original:CONSTRUCTOR => Renamed;
    syntax SPECIFICATION = item:EXCEPTION => item;
    syntax OPERATION = "let" item:EXCEPTION "in" ! body:EXPRESSION => Local
        | head:OPERATION "::" tail:OPERATION @prepending => { cons(cx, head, tail) };

    syntax OPERAND = name:CONSTRUCTOR => Constructor
        | "[" all:ELEMENTS "]" => { list(cx, Some(all), nil, cons) };
    syntax OPENED = "[" all:ELEMENTS? "]" => { list(cx, all, nil, cons) };

    syntax PATTERN = name:CONSTRUCTOR => { cx.add(Tagged { name, argument: None }) }
        | "[" all:PATTERN_ELEMENTS "]" => { list(cx, Some(all), nil_pattern, cons_pattern) };
    syntax OPENED_PATTERN =
        "[" all:PATTERN_ELEMENTS? "]" => { list(cx, all, nil_pattern, cons_pattern) };
    syntax APPLIED_PATTERN =
        name:CONSTRUCTOR it:APPLIED_PATTERN => { cx.add(Tagged { name, argument: Some(it) }) };
    syntax FULL_PATTERN =
        head:FULL_PATTERN "::" tail:FULL_PATTERN @prepending => { cons_pattern(cx, head, tail) };
}

fn spelled(cx: &mut Program, text: &str) -> Name {
    cx.unresolved_in(CONSTRUCTORS, text)
}

fn list(
    cx: &mut Program,
    all: Option<Node>,
    end: fn(&mut Program, Name) -> Node,
    prepend: fn(&mut Program, Node, Node) -> Node,
) -> Node {
    let name = spelled(cx, "[]");
    elements(cx, all).into_iter().rfold(end(cx, name), |tail, head| prepend(cx, head, tail))
}

fn nil(cx: &mut Program, name: Name) -> Node {
    cx.add(Constructor { name })
}

fn nil_pattern(cx: &mut Program, name: Name) -> Node {
    cx.add(Tagged { name, argument: None })
}

fn cons(cx: &mut Program, first: Node, second: Node) -> Node {
    let name = spelled(cx, "::");
    let applied =
        Apply { function: cx.add(Constructor { name }), argument: cx.add(Pair { first, second }) };
    cx.add(applied)
}

fn cons_pattern(cx: &mut Program, head: Node, tail: Node) -> Node {
    let (name, both) =
        (spelled(cx, "::"), cx.add(TuplePattern { parts: List::from_slice(&[head, tail]) }));
    cx.add(Tagged { name, argument: Some(both) })
}

/// The arguments that `argument` stands for, after a constructor that takes so many.
pub fn spread(program: &Program, arity: usize, argument: Option<Node>) -> List<Node> {
    argument
        .and_then(|it| components(program, it))
        .filter(|_| arity != 1)
        .unwrap_or(argument.into_iter().collect())
}

#[cases(RESOLVE, variant)]
fn resolve(cx: &mut Resolver, node: Node) {
    match node {
        Constructor { name } | Tagged { name, .. } => {
            namesake::note(cx, node, name);
            next!()
        }
    }
}

#[cases(SHAPE, variant)]
fn shape(cx: &Program, node: Node) -> Shape {
    match node {
        Tagged { name, argument } => {
            let ConstructorInfo { arity, representative, ref family, .. } =
                *Constructors::get(cx, name);
            // Two modules of one signature have different exceptions.
            let is_instance = family.is_none() && cx.original(name) != name;
            let representative = if is_instance { name } else { representative };
            let parts = spread(cx, arity, argument);
            let parts = if parts.len() == arity {
                parts.into_iter().map(Some).collect()
            } else {
                List::from_elem(None, arity)
            };
            Shape::Test(List::from_elem(Head::Constructor(representative), 1), parts)
        }
    }
}

/// That of a constructor is the block that it makes when it is applied.
#[cases(BLOCK_SHAPE, variant)]
fn block_shape(cx: &Program, node: Node) -> Option<(i64, usize)> {
    match node {
        Constructor { name } => match Constructors::get(cx, name) {
            ConstructorInfo { form: Form::Tagged(tag), arity, .. } => Some((*tag, *arity)),
            other => Some((0, other.first_argument() + other.arity)),
        },
    }
}
