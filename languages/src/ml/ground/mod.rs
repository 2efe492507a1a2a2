//! What the parts of Mini-Caml share: OCaml's precedences, named types, items and full patterns.

mod lexical;
mod named;
pub(crate) mod namesake;
mod typing;
mod value;

pub use named::Declarations;
pub(crate) use named::TypeInfo;
pub use typing::DECLARE;
pub(crate) use value::are_values;
pub use value::{BLOCK_SHAPE, IS_VALUE};

use crate::atom::CAPITALISED;
use crate::lc::Apply;
use crate::letpoly::PLACEHOLDER;
use crate::pair::{Fst, Pair, Snd};
use crate::prelude::*;
use crate::typed::{Ascription, SIMPLE_TYPE, annotate, annotations};
use crate::unit::{Unit, UnitPattern};
use crate::{cond::If, exception::Raise, exception::Try, string::Text};
use nanoc_core::{RESOLVE, Resolver};

layer! {
    /// The ground that the parts of `minicaml` stand on.
    partial language ml: letpoly + typedletrec + typedcond + typedpair + sequence + unit + character + string + exception;

    /// A node that goes away with the construct that it belongs to.
    abstract class Part {}
    /// A declaration. What it exports is in scope after it.
    abstract class Item: Part {}
    /// A pattern that is compiled away with the matches.
    abstract class Composite: Pattern + Part {}
    class Local: Control { item: Item, body: Expr in item }
    class Named: Type { name: Name, arguments: [Type] }
    /// `'a. t`.
    class Scheme: Type { variables: [Symbol], body: Type }
    /// Any number of types: a tuple of three or more, or the parts of a declaration.
    class Row: Type { parts: [Type] }
    /// A list while it is being parsed, from its end.
    annotation class Link { head: Phrase, tail: Link? }

    withdraw "(", "\\", "λ", "int", "bool", syntax Fst, syntax Snd, syntax Raise, syntax Try, syntax crate::typedpair::Product;

    skip r"\[@" => lexical::attribute;
    skip r#"#[ \t]*[0-9]+[ \t]*"[^\n]*"#;
    token PATH: Symbol as "a module" = r"([A-Z][A-Za-z0-9_']*[ \t\r\n]*\.[ \t\r\n]*)+" => lexical::path;
    token QUOTED: Symbol as "a string" = r"\{[a-z_]*\|" until lexical::quoted;

    precedence assignment: right above conditional;
    precedence aliasing: none above assignment = "as";
    precedence alternative: left above aliasing;
    precedence tupling: none above alternative;
    precedence comma: left above tupling below disjunction;
    precedence concatenation: right above comparison;
    precedence prepending: right above concatenation below additive;
    precedence dot: none above unary = ".";

    /// A pattern that needs no parentheses only where it stands alone.
    category FULL_PATTERN: Node as "a pattern";
    /// A pattern that can stand beside an operator.
    category APPLIED_PATTERN: Node as "a pattern";
    /// A declaration that can also stand before `in`.
    category LOCAL_ITEM: Node;
    category ITEM: Node as "a definition";
    category TYPE_NAME: Name as "a type";
    category CONSTRUCTOR: Name as "a constructor";
    /// Expressions with `;` between them, and perhaps after them.
    category ELEMENTS: Node;

    syntax OPERAND = "(" inner:EXPRESSION ")" => inner
        | "(" inner:EXPRESSION ":" stated:TYPE ")" => { annotate(cx, inner, Ascription { stated }) }
        | "(" ")" => Unit
        | "begin" "end" => Unit
        | literal:QUOTED => { cx.add(Text::of(&Text { literal }.bytes())) }
        | path:PATH name:NAME => { variable(cx, &format!("{path}{}", cx.text(name))) };
    syntax OPERATION = item:LOCAL_ITEM "in" ! body:EXPRESSION => Local
        | "if" condition:EXPRESSION "then" yes:OPERATION @conditional => {
            let no = cx.add(Unit {});
            cx.add(If { condition, yes, no })
        };
    syntax ARROW = ":" stated:SIMPLE_TYPE "->" body:EXPRESSION => { annotate(cx, body, Ascription { stated }) };
    syntax ELEMENTS = head:OPERATION => { link(cx, head, None) }
        | head:OPERATION ";" tail:ELEMENTS? => { link(cx, head, tail) };

    syntax FULL_PATTERN = inner:APPLIED_PATTERN => inner;
    syntax APPLIED_PATTERN = inner:PATTERN => inner;
    syntax PATTERN = "(" inner:FULL_PATTERN ")" => inner
        | "(" inner:FULL_PATTERN ":" stated:TYPE ")" => { annotate(cx, inner, Ascription { stated }) }
        | "(" ")" => UnitPattern;

    syntax CONSTRUCTOR = name:CAPITALISED => { spelled(cx, "constructor", name.as_str()) }
        | path:PATH name:CAPITALISED => { spelled(cx, "constructor", &format!("{path}{name}")) };
    syntax TYPE_NAME = name:NAME => { spelled(cx, "type", cx.text(name)) }
        | path:PATH name:NAME => { spelled(cx, "type", &format!("{path}{}", cx.text(name))) };
    category SCHEME: Node as "a type";
    category QUANTIFIED: List<Symbol>;
    syntax SCHEME = inner:TYPE => inner | variables:QUANTIFIED "." body:TYPE => { cx.add(Scheme { variables, body }) };
    // A placeholder that starts a type is not known to be quantified until the dot.
    syntax QUANTIFIED = only:PLACEHOLDER => { List::from_elem(only, 1) }
        | first:PLACEHOLDER rest:QUANTIFIED => { [first].into_iter().chain(rest).collect() };
    syntax SIMPLE_TYPE = "(" inner:TYPE ")" => inner
        | name:TYPE_NAME => { named::written(cx, name, &[]) }
        | argument:SIMPLE_TYPE name:TYPE_NAME => { named::written(cx, name, &[argument]) }
        | "(" first:TYPE "," rest:[TYPE ","]+ ")" name:TYPE_NAME => { named::written(cx, name, &[&[first], &rest[..]].concat()) };
}

/// A name in a namespace, yet to be resolved.
pub(crate) fn spelled(program: &mut Program, namespace: &str, text: &str) -> Name {
    program.unresolved(format!("{namespace} {text}").as_str())
}

/// A use of the variable with this spelling, yet to be resolved.
pub(crate) fn variable(program: &mut Program, text: &str) -> Node {
    let name = program.unresolved(text);
    program.add(Variable { name })
}

/// The variable with this spelling, applied to arguments.
pub(crate) fn call(program: &mut Program, text: &str, arguments: &[Node]) -> Node {
    let function = variable(program, text);
    arguments.iter().fold(function, |function, &argument| program.add(Apply { function, argument }))
}

pub(crate) fn link(program: &mut Program, head: Node, tail: Option<Node>) -> Node {
    program.add(Link { head, tail })
}

pub(crate) fn elements(program: &Program, chain: Option<Node>) -> List<Node> {
    let links = std::iter::successors(chain, |&link| program.read::<Link>(link).tail);
    links.map(|link| program.read::<Link>(link).head).collect()
}

/// A function and all that it is applied to.
pub fn spine(program: &Program, mut node: Node) -> (Node, List<Node>) {
    let mut arguments = List::new();
    while let Some(Apply { function, argument }) = program.get(node) {
        arguments.insert(0, argument);
        node = function;
    }
    (node, arguments)
}

/// Resolves the names of types in the annotations of a node.
pub(crate) fn resolve_annotations(cx: &mut Resolver, node: Node) {
    for annotation in List::from_slice(annotations(cx, node)) {
        cx.resolve(annotation);
    }
}

#[cases(RESOLVE, ml)]
fn resolve(cx: &mut Resolver, node: Node) {
    match node {
        Local { item, body } => {
            resolve_annotations(cx, node);
            cx.scoped(|cx| [item, body].into_iter().for_each(|part| cx.resolve(part)))
        }
        Item {} => {
            next!();
            cx.bind_all(&cx.exports(node))
        }
        _ => {
            resolve_annotations(cx, node);
            next!()
        }
    }
}

#[cases(PRINT, ml)]
fn print(cx: &mut Printer, node: Node, slot: Slot) {
    match node {
        Pair { first, second } => cx.phrase(&OPERAND, slot, &mut |cx| {
            cx.list(["(", ",", ")"], &[first, second], cx.slot(&APPLICATION))
        }),
    }
}
