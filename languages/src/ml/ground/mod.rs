//! What the parts of Mini-Caml share: OCaml's tokens and precedences, items, named types, and a library.

mod arithmetic;
mod attributes;
mod declarations;
mod describe;
mod inclusion;
pub(crate) mod lexical;
mod named;
pub(crate) mod names;
pub(crate) mod namesake;
mod program;
mod quantified;
mod typing;
mod value;

pub use crate::expr::{APPLIED_PATTERN, FULL_PATTERN};
pub use crate::pattern::{BLOCK_SHAPE, Composite, Part};
pub use crate::typed::IS_VALUE;
pub use crate::typedtuple::Row;
pub use attributes::{Attribute, attributes};
pub use declarations::{Declarations, TypeInfo};
pub use inclusion::{Comparison, LOOSEN, MEETS, Mismatch};
pub use names::{CONSTRUCTORS, FIELDS, SIGNATURES, TYPES, in_library};
#[doc(hidden)]
pub use program::module_of;
pub use program::{flattened, has_modules, is_as_written, is_of_library, own_items};
pub use typing::{CONSTRUCT, DECLARE, IS_INFERRED, PASS};
pub use value::{HASHED_CASES, HashedCase, NEGATED, PRIMITIVE_OF};

pub(crate) use crate::typed::are_values;
pub(crate) use {inclusion::keeps, program::Original, typing::is_inferred};

use crate::atom::CAPITALISED;
use crate::lc::Apply;
use crate::letpoly::PLACEHOLDER;
use crate::pair::{Fst, Snd};
use crate::pattern::LITERAL;
use crate::prelude::*;
use crate::typed::{Covariant, SIMPLE_TYPE, annotations, ascribe};
use crate::unit::Unit;
use crate::{cond::If, exception::Raise, string::Text};
use nanoc_core::{RESOLVE, Resolver};

layer! {
    /// Definitions and then an expression, with OCaml's library: the ground of `minicaml`.
    language ml: letpoly + typedletrec + typedcond + typedpair + typedsequence + typedunit
        + typedcharacter + typedstring + typedexception + pattern + value-restriction;

    library minicaml;

    /// A declaration. What it exports is in scope after it.
    abstract class Item: Part {}
    /// An item whose names a structure may not declare again.
    abstract class Singular {}
    /// What makes a value of its argument where a function would be called with it.
    abstract class Former: Expr {}
    /// A whole program. Its library is linked on demand, so that field is empty.
    class File: Expr + Part { library: [Item] in library, items: [Item] in library + items }
    class Group: Item { export items: [Item] in items }
    /// An expression among the items. Its value is printed if it `is_answer`.
    class Evaluation: Item { export name: Binder, value: Expr, is_answer: bool }
    class Local: Control { item: Item, body: Expr in item }

    class Named: Type { name: Name, arguments: [Type] }
    /// `'a. t` as it is written.
    class Scheme: Covariant { variables: [Symbol], body: Type }
    /// `'a. t` as the checker has it.
    class Quantified: Covariant { variables: [Universal], body: Type }
    /// A type that equals no other, and prints as a variable.
    class Universal: Type { name: Name }
    /// A list while it is being parsed, from its end.
    annotation class Link { head: Phrase, tail: Link? }

    withdraw "\\", "λ", "int", "bool", "unit", "char", "string";
    withdraw syntax Fst, syntax Snd, syntax Raise;

    skip r"\[@" => lexical::attribute;
    // The attribute of an item ends its expression, so a `;` before it starts no sequence.
    skip r";[ \t\r\n]*\[@@" => lexical::attribute;
    skip r#"#[ \t]*[0-9]+[ \t]*"[^\n]*"#;
    token PATH: Symbol as "a module" =
        r"([A-Z][A-Za-z0-9_']*[ \t\r\n]*\.[ \t\r\n]*)+" => lexical::path;
    token QUOTED: Symbol as "a string" = r"\{[a-z_]*\|" until lexical::quoted;
    token COMPARING: Symbol as "an operator" = r"[=<>|&$][!$%&*+\-./:<=>?@^|~]*";
    token JOINING: Symbol as "an operator" = r"[@^][!$%&*+\-./:<=>?@^|~]*";
    token ADDING: Symbol as "an operator" = r"[+\-][!$%&*+\-./:<=>?@^|~]*";
    token MULTIPLYING: Symbol as "an operator" =
        r"([/%]|\*[!$%&+\-./:<=>?@^|~])[!$%&*+\-./:<=>?@^|~]*";
    token RAISING: Symbol as "an operator" = r"\*\*[!$%&*+\-./:<=>?@^|~]*";
    token PREFIX: Symbol as "an operator" =
        r"(!|[?~][!$%&*+\-./:<=>?@^|~])[!$%&*+\-./:<=>?@^|~]*";

    precedence concatenation: right above comparison;
    precedence prepending: right above concatenation below additive;
    precedence dot: none above unary = ".";

    category PROGRAM: Node;
    /// Items that may start with an expression.
    category PHRASES: Node;
    category ITEMS: Node;
    category ITEM: Node as "a definition";
    /// A declaration that can also stand before `in`.
    category LOCAL_ITEM: Node;
    /// An item of a signature.
    category SPECIFICATION: Node as "a specification";
    /// Several items as one, for templates.
    category GROUP: Node as "a definition";
    start PROGRAM;
    quote Item as ITEM;
    quote Item as GROUP;

    syntax PROGRAM = all:PHRASES? => { program::with_answer(cx, all) };
    syntax PHRASES = all:ITEMS => { all }
        | value:EXPRESSION tail:ITEMS? => { program::evaluation(cx, value, tail) };
    syntax ITEMS = head:ITEM tail:ITEMS? => { link(cx, head, tail) }
        | ";;" tail:PHRASES? => { separator(cx, tail) };
    syntax ITEM = item:LOCAL_ITEM => item;
    syntax GROUP = all:ITEMS? => {
        let items = elements(cx, all);
        cx.add(Group { items })
    };

    /// Expressions with `;` between them, and perhaps after them.
    category ELEMENTS: Node;
    category PATTERN_ELEMENTS: Node;
    /// What can follow `M.` without parentheses.
    category OPENED: Node;
    category OPENED_PATTERN: Node;
    /// An operator in parentheses.
    category OPERATOR_NAME: Name;
    category OPERATOR: Symbol;
    category VALUE_NAME: Name as "a name";
    category CONSTRUCTOR: Name as "a constructor";

    syntax OPERAND = "begin" "end" => Unit
        | literal:QUOTED => { cx.add(Text::of(&Text { literal }.bytes())) }
        | path:PATH name:NAME => { variable(cx, &format!("{path}{}", cx.text(name))) };
    syntax OPERATION = item:LOCAL_ITEM "in" ! body:EXPRESSION => Local
        | "if" condition:EXPRESSION "then" yes:OPERATION @conditional => {
            let no = cx.add(Unit {});
            cx.add(If { condition, yes, no })
        };
    syntax ARROW = ":" stated:SIMPLE_TYPE "->" body:EXPRESSION => { ascribe(cx, body, stated) };
    syntax LITERAL = literal:QUOTED => { cx.add(Text::of(&Text { literal }.bytes())) };
    syntax ELEMENTS = head:OPERATION => { link(cx, head, None) }
        | head:OPERATION ";" tail:ELEMENTS? => { link(cx, head, tail) };
    syntax PATTERN_ELEMENTS = head:FULL_PATTERN => { link(cx, head, None) }
        | head:FULL_PATTERN ";" tail:PATTERN_ELEMENTS? => { link(cx, head, tail) };
    syntax VALUE_NAME = name:NAME => name | name:OPERATOR_NAME => name;
    syntax CONSTRUCTOR = name:CAPITALISED => { cx.unresolved_in(CONSTRUCTORS, name.as_str()) }
        | path:PATH name:CAPITALISED => {
            cx.unresolved_in(CONSTRUCTORS, &format!("{path}{name}"))
        };

    category TYPE_NAME: Name as "a type";
    category SCHEME: Node as "a type";
    category QUANTIFIED: List<Symbol>;

    syntax TYPE_NAME = name:NAME => { names::qualified(cx, TYPES, "", name) }
        | path:PATH name:NAME => { names::qualified(cx, TYPES, path.as_str(), name) };
    syntax SCHEME = inner:TYPE => inner
        | variables:QUANTIFIED "." body:TYPE => { cx.add(Scheme { variables, body }) };
    // A placeholder that starts a type is not known to be quantified until the dot.
    syntax QUANTIFIED = only:PLACEHOLDER => { List::from_elem(only, 1) }
        | first:PLACEHOLDER rest:QUANTIFIED => { [first].into_iter().chain(rest).collect() };
    syntax SIMPLE_TYPE = name:TYPE_NAME => { named::written(cx, name, &[]) }
        | argument:SIMPLE_TYPE name:TYPE_NAME => { named::written(cx, name, &[argument]) }
        | "(" first:TYPE "," rest:[TYPE ","]+ ")" name:TYPE_NAME => {
            named::written(cx, name, &[&[first], &rest[..]].concat())
        };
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

/// `;;`, which is an empty group.
pub(crate) fn separator(program: &mut Program, tail: Option<Node>) -> Node {
    let head = program.add(Group { items: List::new() });
    link(program, head, tail)
}

pub(crate) fn elements(program: &Program, chain: Option<Node>) -> List<Node> {
    let links = std::iter::successors(chain, |&link| program.read::<Link>(link).tail);
    links.map(|link| program.read::<Link>(link).head).collect()
}

/// A function and all that it is applied to.
pub fn spine(program: &Program, mut node: Node) -> (Node, List<Node>) {
    let mut arguments = List::new();
    while let Some(Apply { function, argument }) = program.get(node) {
        arguments.push(argument);
        node = function;
    }
    arguments.reverse();
    (node, arguments)
}

/// Whether a pattern or a definition brings a module into scope.
pub(crate) fn binds_module(program: &Program, node: Node) -> bool {
    program.exports(node).iter().any(|&it| program.namespace(it) == nanoc_core::Namespace::MODULE)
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
        File { items, .. } | Group { items } => items.into_iter().for_each(|it| cx.resolve(it)),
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
