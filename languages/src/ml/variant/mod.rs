//! Variants and exceptions. A list is a variant of the library, with a syntax of its own.
//!
//! A constructor with arguments is an `Apply` of a [`Constructor`].

mod typing;

use crate::atom::CAPITALISED;
use crate::datatype::{REPRESENTATION, Representation};
use crate::lc::Apply;
use crate::matching::{Head, SHAPE, Shape};
use crate::ml::*;
use crate::pair::Pair;
use crate::prelude::*;
use crate::tuple::{TuplePattern, components};
use crate::typed::SIMPLE_TYPE;
use rustc_hash::FxHashMap;
use std::sync::Arc;

layer! {
    /// Variant types, lists and the declaration of exceptions.
    partial language variant: datatype + tuple;

    class Variants: Representation { export constructors: [Variant] }
    class Variant: Part { export name: Binder, arguments: [Type] }
    class Exception: Item { export constructor: Variant }
    class Renamed: Item { export name: Binder, original: Name }
    class Constructor: Expr { name: Name }
    class Tagged: Composite { name: Name, export argument: Pattern? }

    category VARIANT: Node as "a constructor";
    category VARIANT_NAME: Name;
    category PATTERN_ELEMENTS: Node;

    syntax REPRESENTATION = constructors:[VARIANT _ "|"]+ => Variants | "|" constructors:[VARIANT _ "|"]+ => Variants
        | "|" => { cx.add(Variants { constructors: List::new() }) };
    syntax VARIANT = name:VARIANT_NAME => { cx.add(Variant { name, arguments: List::new() }) }
        | name:VARIANT_NAME "of" arguments:[SIMPLE_TYPE "*"]+ => Variant;
    syntax VARIANT_NAME = name:CAPITALISED => { spelled(cx, "constructor", name.as_str()) }
        | "[" "]" => { spelled(cx, "constructor", "[]") }
        | "(" "::" ")" => { spelled(cx, "constructor", "::") };
    category EXCEPTION: Node;
    syntax ITEM = item:EXCEPTION => item | "exception" name:VARIANT_NAME "=" original:CONSTRUCTOR => Renamed;
    syntax EXCEPTION = "exception" constructor:VARIANT => Exception;
    syntax OPERATION = "let" item:EXCEPTION "in" ! body:EXPRESSION => Local;
    syntax CONSTRUCTOR = "[" "]" => { spelled(cx, "constructor", "[]") } | "(" "::" ")" => { spelled(cx, "constructor", "::") };

    syntax OPERAND = name:CONSTRUCTOR => Constructor | "[" all:ELEMENTS "]" => { literal(cx, all) };
    syntax OPERATION = head:OPERATION "::" tail:OPERATION @prepending => { cons(cx, head, tail) };

    syntax PATTERN = name:CONSTRUCTOR => { cx.add(Tagged { name, argument: None }) }
        | "[" all:PATTERN_ELEMENTS "]" => { list(cx, all, nil_pattern, cons_pattern) };
    syntax APPLIED_PATTERN = name:CONSTRUCTOR it:APPLIED_PATTERN => { cx.add(Tagged { name, argument: Some(it) }) };
    syntax FULL_PATTERN = head:FULL_PATTERN "::" tail:FULL_PATTERN @prepending => { cons_pattern(cx, head, tail) };
    syntax PATTERN_ELEMENTS = head:FULL_PATTERN => { link(cx, head, None) }
        | head:FULL_PATTERN ";" tail:PATTERN_ELEMENTS? => { link(cx, head, tail) };
}

fn list(
    cx: &mut Program,
    all: Node,
    end: fn(&mut Program, Name) -> Node,
    prepend: fn(&mut Program, Node, Node) -> Node,
) -> Node {
    let name = spelled(cx, "constructor", "[]");
    elements(cx, Some(all)).into_iter().rfold(end(cx, name), |tail, head| prepend(cx, head, tail))
}

pub(crate) fn literal(cx: &mut Program, all: Node) -> Node {
    list(cx, all, nil, cons)
}

fn nil(cx: &mut Program, name: Name) -> Node {
    cx.add(Constructor { name })
}

fn nil_pattern(cx: &mut Program, name: Name) -> Node {
    cx.add(Tagged { name, argument: None })
}

fn cons(cx: &mut Program, first: Node, second: Node) -> Node {
    let name = spelled(cx, "constructor", "::");
    let applied =
        Apply { function: cx.add(Constructor { name }), argument: cx.add(Pair { first, second }) };
    cx.add(applied)
}

fn cons_pattern(cx: &mut Program, head: Node, tail: Node) -> Node {
    let (name, both) = (
        spelled(cx, "constructor", "::"),
        cx.add(TuplePattern { parts: List::from_slice(&[head, tail]) }),
    );
    cx.add(Tagged { name, argument: Some(both) })
}

/// The fact of what is known of each constructor.
#[derive(Clone, Default)]
pub struct Constructors(FxHashMap<Name, ConstructorInfo>);

/// What is known of one constructor.
#[derive(Clone)]
#[non_exhaustive]
pub struct ConstructorInfo {
    /// How many arguments it takes.
    pub arity: usize,
    /// How its values look.
    pub form: Form,
    /// All the constructors of its type, unless it is an exception.
    pub family: Option<Arc<[Name]>>,
    /// The constructor that declared it, if it is another name for an exception.
    pub original: Name,
    /// The literal for its name, if it is an exception.
    pub shown: Option<Symbol>,
    pub(crate) is_private: bool,
}

/// How the values of a constructor look.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Form {
    /// This integer.
    Constant(i64),
    /// A block with this tag.
    Tagged(i64),
    /// A block of this number, the constructor's name and then the arguments. It is for exceptions,
    /// and for types with more constructors than there are tags.
    Numbered(i64),
    /// The same with the number in a variable, for an exception that each evaluation declares anew.
    Fresh(Name),
}

impl Constructors {
    pub(crate) fn declare(
        program: &mut Program,
        name: Name,
        arity: usize,
        form: Form,
        family: Option<Arc<[Name]>>,
    ) {
        let info =
            ConstructorInfo { arity, form, family, original: name, shown: None, is_private: false };
        program.fact_mut::<Constructors>().0.insert(name, info);
    }

    /// Declares the constructors of one type, each with its arity.
    pub(crate) fn declare_family(program: &mut Program, cases: &[(Name, usize)]) {
        let family: Arc<[Name]> = cases.iter().map(|it| it.0).collect();
        let blocks = cases.iter().filter(|it| it.1 > 0).count();
        let block =
            if blocks > crate::primitive::MOST_TAGS { Form::Numbered } else { Form::Tagged };
        let mut counts = [0; 2];
        for &(name, arity) in cases {
            let number = &mut counts[usize::from(arity > 0)];
            let form = if arity > 0 { block(*number) } else { Form::Constant(*number) };
            *number += 1;
            Constructors::declare(program, name, arity, form, Some(family.clone()));
        }
    }

    pub(crate) fn show_as(program: &mut Program, name: Name, shown: Symbol) {
        program.fact_mut::<Constructors>().0.entry(name).and_modify(|it| it.shown = Some(shown));
    }

    /// Makes a constructor the same exception as another.
    pub(crate) fn identify(program: &mut Program, name: Name, original: Name) {
        let info = Constructors::get(program, original).clone();
        program.fact_mut::<Constructors>().0.insert(name, info);
    }

    pub(crate) fn is_exception(&self, name: Name) -> bool {
        self.0.get(&name).is_some_and(|it| it.family.is_none())
    }

    /// The exception that was declared with a form.
    pub(crate) fn exception(&self, form: Form) -> Option<Name> {
        self.0
            .values()
            .filter(|it| it.family.is_none() && it.form == form)
            .map(|it| it.original)
            .min()
    }

    /// What is known of a constructor, once types are checked.
    pub fn get(program: &Program, name: Name) -> &ConstructorInfo {
        program
            .fact::<Constructors>()
            .and_then(|it| it.0.get(&name))
            .unwrap_or_else(|| fault("a constructor was not declared"))
    }
}

/// The arguments that `argument` stands for, after a constructor that takes so many.
pub fn spread(program: &Program, arity: usize, argument: Option<Node>) -> List<Node> {
    argument
        .and_then(|it| components(program, it))
        .filter(|_| arity != 1)
        .unwrap_or(argument.into_iter().collect())
}

#[cases(nanoc_core::RESOLVE, variant)]
fn resolve(cx: &mut nanoc_core::Resolver, node: Node) {
    match node {
        Variants { .. } => {
            cx.exports(node).into_iter().for_each(|name| namesake::declare(cx, name));
            next!()
        }
        Constructor { name } => match namesake::stand_in(cx, name) {
            Some(name) => namesake::resolve_as(cx, node, Constructor { name }),
            None => next!(),
        },
        Tagged { name, argument } => match namesake::stand_in(cx, name) {
            Some(name) => namesake::resolve_as(cx, node, Tagged { name, argument }),
            None => next!(),
        },
    }
}

#[cases(SHAPE, variant)]
fn shape(cx: &Program, node: Node) -> Shape {
    match node {
        Tagged { name, argument } => {
            let arity = Constructors::get(cx, name).arity;
            let parts = spread(cx, arity, argument);
            let parts = if parts.len() == arity {
                parts.into_iter().map(Some).collect()
            } else {
                List::from_elem(None, arity)
            };
            Shape::Test(List::from_elem(Head::Constructor(name), 1), parts)
        }
    }
}

#[cases(IS_VALUE, variant)]
fn is_value(cx: &Program, node: Node) -> bool {
    match node {
        Constructor { .. } => true,
        Apply { function: Constructor { .. }, argument } => are_values(cx, &[argument]),
    }
}

#[cases(BLOCK_SHAPE, variant)]
fn block_shape(cx: &Program, node: Node) -> Option<(i64, usize)> {
    match node {
        Apply { function: Constructor { name }, .. } => match Constructors::get(cx, name) {
            ConstructorInfo { form: Form::Tagged(tag), arity, .. } => Some((*tag, *arity)),
            ConstructorInfo { arity, .. } => Some((0, arity + 2)),
        },
    }
}

#[cases(PRINT, variant)]
fn print(cx: &mut Printer, node: Node, slot: Slot) {
    match node {
        Variant { name, arguments: [] } => cx.name(name),
        Tagged { name, argument } => cx.phrase(
            if argument.is_some() { &APPLIED_PATTERN } else { &PATTERN },
            slot,
            &mut |cx| {
                cx.name(name);
                argument.into_iter().for_each(|it| cx.print(it, cx.slot(&PATTERN)));
            },
        ),
    }
}
