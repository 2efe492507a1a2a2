//! What only a preprocessor or a C compiler could give a meaning: extension nodes and C bindings.
//! They are checked as if they had one, and are errors only where the program reaches them.
//!
//! A payload is dropped unchecked, so an extension node has any type and declares nothing.

use crate::datatype::DECLARATION;
use crate::definition::BINDING;
use crate::expr::ARROW;
use crate::external::{self, External, Externals};
use crate::matching::ARM;
use crate::ml::lexical::attribute;
use crate::ml::{Composite, DECLARE, Evaluation, Group, IS_VALUE, ITEM, PATH, SPECIFICATION};
use crate::module::WORD;
use crate::module::{MODULE, MODULE_BINDER, MODULE_BODY, SIMPLE_MODULE, SIMPLE_SIGNATURE, Struct};
use crate::pattern::{SHAPE, Shape};
use crate::prelude::*;
use crate::typed::{Placeholder, SIMPLE_TYPE};

layer! {
    /// `[%name ...]`, `let%name` and C bindings, as long as the program does not reach them.
    language extension-node: minicaml;

    class Uninterpreted: Expr { name: Symbol }
    class UninterpretedPattern: Composite { name: Symbol }

    // With the whole name, it is longer than a keyword that starts that name.
    token BRACKETED: Symbol as "an extension node" =
        r"\[%[ \t\r\n]*[A-Za-z_][A-Za-z0-9_.']*" until attribute;
    token BRACKETED_ITEM: Symbol as "an extension node" =
        r"\[%%[ \t\r\n]*[A-Za-z_]" until attribute;
    token FENCED: Symbol as "an extension node" = r"\{%[A-Za-z_]" until fenced;
    token FENCED_ITEM: Symbol as "an extension node" = r"\{%%[A-Za-z_]" until fenced;

    // A keyword with the name of an extension.
    token MARKED_MATCH: Symbol as "an extension node" = r"(match|try)%[A-Za-z_][A-Za-z0-9_.']*";
    token MARKED_FUNCTION: Symbol as "an extension node" = r"function%[A-Za-z_][A-Za-z0-9_.']*";
    token MARKED_FUN: Symbol as "an extension node" = r"fun%[A-Za-z_][A-Za-z0-9_.']*";
    token MARKED_IF: Symbol as "an extension node" = r"if%[A-Za-z_][A-Za-z0-9_.']*";
    token MARKED_WHILE: Symbol as "an extension node" = r"while%[A-Za-z_][A-Za-z0-9_.']*";
    token MARKED_FOR: Symbol as "an extension node" = r"for%[A-Za-z_][A-Za-z0-9_.']*";
    token MARKED_BEGIN: Symbol as "an extension node" = r"begin%[A-Za-z_][A-Za-z0-9_.']*";
    token MARKED_PREFIX: Symbol as "an extension node" = r"(assert|lazy)%[A-Za-z_][A-Za-z0-9_.']*";
    token MARKED_MODULE: Symbol as "an extension node" = r"module%[A-Za-z_][A-Za-z0-9_.']*";
    token MARKED_OPEN: Symbol as "an extension node" = r"(open|include)%[A-Za-z_][A-Za-z0-9_.']*";
    token MARKED_TYPE: Symbol as "an extension node" = r"type%[A-Za-z_][A-Za-z0-9_.']*";

    // Like `let`, it goes on with a sequence. Only a keyword can be ranked so.
    precedence marking: none above sequence = "let%";

    category MARKED_LET: Symbol;
    category EXTENSION: Symbol;
    category ITEM_EXTENSION: Symbol;
    category MARKED_BINDINGS: Symbol;
    category BAR: Symbol;

    syntax MARKED_LET = "let%" word:WORD => { format!("%{word}").as_str().into() }
        | "let%" path:PATH word:WORD => { format!("%{path}{word}").as_str().into() }
        | most:MARKED_LET "." word:WORD => { format!("{most}.{word}").as_str().into() };
    syntax BAR = "|" => { "|".into() };
    syntax EXTENSION = it:BRACKETED => { it } | it:FENCED => { it };
    syntax ITEM_EXTENSION = it:BRACKETED_ITEM => { it }
        | it:FENCED_ITEM => { it }
        | it:MARKED_TYPE _all:[DECLARATION "and"]+ => { it };
    syntax MARKED_BINDINGS = it:MARKED_LET _all:[BINDING "and"]+ => { it }
        | it:MARKED_LET "rec" _all:[BINDING "and"]+ => { it };

    syntax OPERAND = it:EXTENSION => { expression(cx, it) }
        | it:MARKED_BEGIN _inner:EXPRESSION? "end" => { expression(cx, it) };
    syntax APPLICATION = it:MARKED_PREFIX _operand:OPERAND => { expression(cx, it) };
    syntax OPERATION = it:MARKED_BINDINGS "in" _body:EXPRESSION => { expression(cx, it) }
        | "let" it:MARKED_MODULE _name:MODULE_BINDER _module:MODULE_BODY "in" _body:EXPRESSION => {
            expression(cx, it)
        }
        | "let" it:MARKED_OPEN _module:MODULE "in" _body:EXPRESSION => { expression(cx, it) }
        | it:MARKED_MATCH _subject:EXPRESSION "with" _bar:BAR? _arms:[ARM "|"]+ @open => {
            expression(cx, it)
        }
        | it:MARKED_FUNCTION _bar:BAR? _arms:[ARM "|"]+ @open => { expression(cx, it) }
        | it:MARKED_FUN _parameter:PATTERN _body:ARROW => { expression(cx, it) }
        | it:MARKED_IF _test:EXPRESSION "then" _yes:OPERATION @conditional => { expression(cx, it) }
        | it:MARKED_IF _test:EXPRESSION "then" _yes:OPERATION "else" _no:OPERATION @conditional => {
            expression(cx, it)
        }
        | it:MARKED_WHILE _test:EXPRESSION "do" _body:EXPRESSION "done" => { expression(cx, it) }
        | it:MARKED_FOR _name:NAME "=" _first:EXPRESSION "to" _last:EXPRESSION
            "do" _body:EXPRESSION "done" => { expression(cx, it) }
        | it:MARKED_FOR _name:NAME "=" _first:EXPRESSION "downto" _last:EXPRESSION
            "do" _body:EXPRESSION "done" => { expression(cx, it) };
    syntax PATTERN = it:EXTENSION => { cx.add(UninterpretedPattern { name: name_in(it) }) };
    syntax SIMPLE_TYPE = _it:EXTENSION => { cx.add(Placeholder { spelling: "_".into() }) };
    syntax ITEM = it:ITEM_EXTENSION => { item(cx, it) }
        | it:MARKED_BINDINGS => { item(cx, it) }
        | it:MARKED_MODULE _name:MODULE_BINDER _body:MODULE_BODY => { item(cx, it) }
        | it:MARKED_OPEN _module:MODULE => { item(cx, it) };
    syntax SPECIFICATION = _it:ITEM_EXTENSION => { cx.add(Group { items: List::new() }) };
    syntax SIMPLE_MODULE = it:EXTENSION => {
        let items = List::from_elem(item(cx, it), 1);
        cx.add(Struct { items })
    };
    syntax SIMPLE_SIGNATURE = _it:EXTENSION => { cx.add(Struct { items: List::new() }) };
}

/// The length of the `{%name fence|...|fence}` that `rest` starts with.
fn fenced(rest: &str) -> Result<usize, String> {
    let length = crate::atom::lexical::quoted_extension(rest);
    length.ok_or_else(|| "this extension node is never closed".to_owned())
}

/// The name that follows the percent signs of a token.
fn name_in(token: Symbol) -> Symbol {
    let after = token.as_str().split_once('%').unwrap_or_default().1;
    let is_in_name = |it: char| it.is_ascii_alphanumeric() || "_.'".contains(it);
    let mut words = after.split(|it| !is_in_name(it));
    words.find(|it| !it.is_empty()).unwrap_or_default().into()
}

fn expression(cx: &mut Program, token: Symbol) -> Node {
    cx.add(Uninterpreted { name: name_in(token) })
}

/// It could do anything when its structure is evaluated, so it is reached then.
fn item(cx: &mut Program, token: Symbol) -> Node {
    let (name, value) = (cx.unresolved("_"), expression(cx, token));
    cx.add(Evaluation { name, value, is_answer: false })
}

#[cases(TYPE_OF, extension-node)]
fn type_of(cx: &mut Checker, node: Node) -> Typing {
    match node {
        Uninterpreted { name } | UninterpretedPattern { name } => match name.as_str() {
            "ocaml.error" | "error" => Err(cx.error(node, "a preprocessor has left an error here")),
            _ => Ok(cx.unknown()),
        },
    }
}

#[cases(IS_VALUE, extension-node)]
fn is_value(cx: &Program, node: Node) -> bool {
    match node {
        Uninterpreted { .. } => true,
    }
}

#[cases(SHAPE, extension-node)]
fn shape(cx: &Program, node: Node) -> Shape {
    match node {
        UninterpretedPattern { .. } => Shape::Alias(None, None),
    }
}

#[cases(DECLARE, extension-node)]
fn declare(cx: &mut Checker, node: Node) -> Result<(), Diagnostic> {
    match node {
        External { name, primitive, .. } if Externals::is_foreign(cx, node) => {
            external::specify(cx, node)?;
            if external::arrows(cx, name) == 0 && !primitive.as_str().starts_with("\"%") {
                return Err(cx.error(node, "a C binding must have the type of a function"));
            }
            Ok(())
        }
    }
}
