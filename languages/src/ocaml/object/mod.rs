//! Objects, whose types list their methods: `object val x = 1 method m = x end` is a `< m : int >`.
//!
//! The body of a class is an object that is yet to be made, so inheritance is checked here too. Its
//! syntax is in the layer `class`.

mod body;
pub(crate) mod members;
pub(crate) mod row;
mod subtype;
mod typing;
mod written;

use crate::lc::Fun;
use crate::local_type::{self, LOCAL_TYPES};
use crate::location::{NAME_PLACE, Path};
use crate::ml::{FULL_PATTERN, PREFIX, Part, SCHEME, elements, link};
use crate::ml::{resolve_annotations, variable};
use crate::prelude::*;
use crate::typed::{Covariant, SIMPLE_TYPE, ascribe};
use nanoc_core::{RESOLVE, Resolver};

layer! {
    /// `object ... end`, `e#m`, and the types `< m : t; .. >`.
    language object: private-row;

    /// If it `is_class`, its value is a way to build an object, or a part of one.
    class Object: Expr {
        is_class: bool,
        own: Pattern?,
        components: [Component] in own + components,
    }
    abstract class Component: Part {}
    /// `val name = value`. `stated` is a [`Member`].
    class State: Component { is_override: bool, stated: Type, export name: Binder, value: Expr? }
    /// `method m = body`. `stated` is a [`Member`].
    class Method: Component { is_override: bool, stated: Type, body: Expr? }
    class Initializer: Component { body: Expr }
    class Constraint: Component { left: Type, right: Type }
    /// `inherit parent as ancestor`. The checker lists the `methods` that the parent shows.
    class Inherit: Component {
        parent: Expr,
        export variables: [Binder],
        export ancestor: Binder?,
        methods: [Symbol],
    }

    class Invoke: Expr { receiver: Expr, label: Symbol }
    /// `name <- value`.
    class Store: Expr { name: Name, value: Expr }
    /// `{< x = e; ... >}`.
    class Duplicate: Expr { changes: [Change] }
    class Change: Part { label: Symbol, value: Expr }

    /// A type as it is written. An entry is a [`Labelled`], or a type whose methods it has.
    class Angled: Type { entries: [Type], is_open: bool }
    class Labelled: Covariant { label: Symbol, inner: Type }
    /// Some methods of a type, as the checker has it. `rest` is unknown, or more, or [`NoMethods`].
    class Methods: Covariant { entries: [Labelled], rest: Type }
    class NoMethods: Type {}

    /// The type of the body of a class. `own` is that of self, and has only the public methods.
    class Blueprint: Type { own: Type, members: [Member] }
    /// A method or an instance variable. As it is written, it may have no type.
    class Member: Type {
        label: Symbol,
        is_variable: bool,
        is_mutable: bool,
        is_private: bool,
        is_virtual: bool,
        inner: Type?,
    }

    category SELF_PATTERN: Node;
    category COMPONENT: Node as "a method or a variable";
    /// A [`Member`] that is a variable, without its type.
    category STATE_HEAD: Node;
    /// The same for a method.
    category METHOD_HEAD: Node;
    category MODIFIER: Symbol;
    category OVERRIDING: bool;
    category CHANGE: Node as "a name";
    category CHANGES: Node;
    category METHOD_TYPE: Node as "a method";
    category METHOD_TYPES: Node;

    syntax OPERATION = "object" own:SELF_PATTERN? components:[COMPONENT] "end" => {
            cx.add(Object { is_class: false, own, components })
        }
        | name:NAME "<-" value:OPERATION @assignment => Store;
    syntax OPERAND = receiver:OPERAND "#" word:NAME => {
            let label = cx.spelling(word);
            cx.add(Invoke { receiver, label })
        }
        | "{<" all:CHANGES? ">}" => {
            let changes = elements(cx, all);
            cx.add(Duplicate { changes })
        };
    syntax CHANGES = head:CHANGE => { link(cx, head, None) }
        | head:CHANGE ";" tail:CHANGES? => { link(cx, head, tail) };
    syntax CHANGE = word:NAME "=" value:OPERATION => { change(cx, word, value) }
        | word:NAME => {
            let value = variable(cx, cx.text(word));
            change(cx, word, value)
        };

    syntax SELF_PATTERN = "(" inner:FULL_PATTERN ")" => { inner }
        | "(" inner:FULL_PATTERN ":" stated:TYPE ")" => { ascribe(cx, inner, stated) };
    syntax MODIFIER = "mutable" => { "mutable".into() }
        | "private" => { "private".into() }
        | "virtual" => { "virtual".into() };
    syntax OVERRIDING = => { false } | sign:PREFIX => { overriding(cx, sign)? };
    syntax STATE_HEAD = all:[MODIFIER] word:NAME => { head(cx, &all, word, true)? };
    syntax METHOD_HEAD = all:[MODIFIER] word:NAME => { head(cx, &all, word, false)? };
    syntax COMPONENT = "initializer" body:EXPRESSION => { cx.add(Initializer { body }) }
        | "constraint" left:TYPE "=" right:TYPE => { cx.add(Constraint { left, right }) }
        | "val" again:OVERRIDING it:STATE_HEAD "=" value:EXPRESSION => {
            state(cx, again, it, None, Some(value))?
        }
        | "val" again:OVERRIDING it:STATE_HEAD ":" stated:TYPE "=" value:EXPRESSION => {
            state(cx, again, it, Some(stated), Some(value))?
        }
        | "val" again:OVERRIDING it:STATE_HEAD ":" stated:TYPE => {
            state(cx, again, it, Some(stated), None)?
        }
        | "method" again:OVERRIDING it:METHOD_HEAD "=" body:EXPRESSION => {
            method(cx, again, it, None, Some(body))?
        }
        | "method" again:OVERRIDING it:METHOD_HEAD parameter:PATTERN body:DEFINITION => {
            let body = cx.add(Fun { parameter, body });
            method(cx, again, it, None, Some(body))?
        }
        | "method" again:OVERRIDING it:METHOD_HEAD names:LOCAL_TYPES body:DEFINITION => {
            let body = local_type::declared(cx, &names, body);
            method(cx, again, it, None, Some(body))?
        }
        | "method" again:OVERRIDING it:METHOD_HEAD ":" stated:SCHEME "=" body:EXPRESSION => {
            method(cx, again, it, Some(stated), Some(body))?
        }
        | "method" again:OVERRIDING it:METHOD_HEAD ":" "type" names:[NAME]+ "." stated:TYPE
            "=" body:EXPRESSION => {
            let scheme = local_type::quantified(cx, &names, stated);
            ascribe(cx, body, stated);
            let body = local_type::declared(cx, &names, body);
            method(cx, again, it, Some(scheme), Some(body))?
        }
        | "method" again:OVERRIDING it:METHOD_HEAD ":" stated:SCHEME => {
            method(cx, again, it, Some(stated), None)?
        };

    syntax SIMPLE_TYPE = "<" inner:METHOD_TYPES ">" => { inner };
    syntax METHOD_TYPES = => { cx.add(Angled { entries: List::new(), is_open: false }) }
        | ".." => { cx.add(Angled { entries: List::new(), is_open: true }) }
        | only:METHOD_TYPE => {
            cx.add(Angled { entries: List::from_elem(only, 1), is_open: false })
        }
        | first:METHOD_TYPE ";" rest:METHOD_TYPES => {
            let mut whole: Angled = cx.read(rest);
            whole.entries.insert(0, first);
            cx.add(whole)
        };
    syntax METHOD_TYPE = inherited:SIMPLE_TYPE => { inherited }
        | word:NAME ":" inner:SCHEME => {
            let label = cx.spelling(word);
            cx.add(Labelled { label, inner })
        };
}

fn syntax_error(cx: &Program, problem: &str) -> Diagnostic {
    Diagnostic::error(format!("syntax error: {problem}")).at(cx.origin)
}

fn overriding(cx: &Program, sign: Symbol) -> Result<bool, Diagnostic> {
    (sign.as_str() == "!").then_some(true).ok_or_else(|| syntax_error(cx, "expected `!` or a name"))
}

fn change(cx: &mut Program, word: Name, value: Node) -> Node {
    let label = cx.spelling(word);
    cx.add(Change { label, value })
}

fn head(cx: &mut Program, modifiers: &[Symbol], word: Name, is_variable: bool) -> Typing {
    let has = |text| modifiers.iter().any(|it| it.as_str() == text);
    let (is_mutable, is_private) = (is_variable && has("mutable"), !is_variable && has("private"));
    let (label, is_virtual) = (cx.spelling(word), has("virtual"));
    if usize::from(is_mutable || is_private) + usize::from(is_virtual) != modifiers.len() {
        return Err(syntax_error(cx, "a variable may be `mutable`, and a method `private`"));
    }
    Ok(cx.add(Member { label, is_variable, is_mutable, is_private, is_virtual, inner: None }))
}

/// A [`Member`] with its type.
fn completed(cx: &mut Program, head: Node, inner: Option<Node>, is_defined: bool) -> Typing {
    let member = Member { inner, ..cx.read(head) };
    match (member.is_virtual, is_defined) {
        (true, true) => Err(syntax_error(cx, "what is `virtual` has no definition")),
        (false, false) => Err(syntax_error(cx, "this needs a definition, or `virtual`")),
        _ => Ok(cx.add(member)),
    }
}

fn state(
    cx: &mut Program,
    is_override: bool,
    head: Node,
    inner: Option<Node>,
    value: Option<Node>,
) -> Typing {
    let label = cx.read::<Member>(head).label;
    let (stated, name) = (completed(cx, head, inner, value.is_some())?, cx.unresolved(label));
    Ok(cx.add(State { is_override, stated, name, value }))
}

fn method(
    cx: &mut Program,
    is_override: bool,
    head: Node,
    inner: Option<Node>,
    body: Option<Node>,
) -> Typing {
    let stated = completed(cx, head, inner, body.is_some())?;
    Ok(cx.add(Method { is_override, stated, body }))
}

#[cases(RESOLVE, object)]
fn resolve(cx: &mut Resolver, node: Node) {
    match node {
        // A variable is in scope only after its definition, and may be defined again.
        Object { own, components, .. } => {
            resolve_annotations(cx, node);
            cx.scoped(|cx| {
                for part in own.into_iter().chain(components) {
                    cx.resolve(part);
                    cx.exports(part).into_iter().for_each(|name| cx.bind_all(&[name]));
                }
            })
        }
    }
}

#[cases(NAME_PLACE, object)]
fn name_place(cx: &Program, node: Node, path: &mut Path) {
    match node {
        Method { stated: Member { label, .. }, body, .. } => {
            if !path.is_in_class {
                path.enter('.', "object", None);
            }
            path.enter('#', label.as_str(), body)
        }
    }
}
