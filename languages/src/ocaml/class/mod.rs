//! Classes. A class expression is an ordinary one, whose type ends in a [`Blueprint`].
//!
//! `class c` declares three names, so that modules need to know nothing of classes: the type `c` of
//! its objects, a type `#c` that stands for its [`ClassType`], and a value of that type.

mod declare;
mod inclusion;
mod resolve;
mod typing;

use crate::datatype::PARAMETER;
use crate::label::{ARGUMENT, LABEL, LabelledArrow, PUNNED, optional_arrow, signed};
use crate::lc::{Apply, Fun};
use crate::location::{NAME_PLACE, Path};
use crate::ml::{ITEM, Item, LOCAL_ITEM, Local, Part, SCHEME, SPECIFICATION, Singular};
use crate::ml::{PREFIX, TYPE_NAME, TYPES};
use crate::module::{MODULE_ITEM, MODULE_NAME, ModulePath, Open};
use crate::object::{Blueprint, COMPONENT, Inherit, METHOD_HEAD, Member, OVERRIDING, Object};
use crate::object::{SELF_PATTERN, STATE_HEAD};
use crate::prelude::*;
use crate::typed::{SIMPLE_TYPE, SUM_TYPE};

layer! {
    /// `class`, `class type`, `inherit`, `new` and the types `#c`.
    language class: object;

    class Classes: Item + Singular { export definitions: [ClassDefinition] in definitions }
    /// A class type has no `name`. Its `body`, and that of a specification, is a type.
    class ClassDefinition: Part {
        is_virtual: bool,
        parameters: [Symbol],
        export objects: ObjectsName,
        export class_type: ClassTypeName,
        export name: Binder?,
        body: Phrase,
    }
    class ObjectsName: Part { export name: Binder }
    class ClassTypeName: Part { export name: Binder }

    class New: Expr { name: Name }
    /// `[t] c`.
    class ClassPath: Expr { name: Name, arguments: [Type] }
    /// `(body : stated)`.
    class Narrowed: Expr { body: Expr, stated: Type }

    /// `object ... end` as a type. An entry is a [`Member`], an [`Equation`], or what it inherits.
    class Interface: Type { own: Type?, entries: [Type] }
    class Equation: Type { left: Type, right: Type }
    /// `[t] c` as a class type.
    class InterfacePath: Type { name: Name, arguments: [Type] }
    /// `let open M in body`, as a class type.
    class Opening: Type { item: Item, body: Type }
    /// `t #c`.
    class Heirs: Type { name: Name, arguments: [Type] }
    /// All that the checker knows of a class. `objects` is the type that `new` gives.
    class ClassType: Type { is_virtual: bool, parameters: [Type], objects: Type, body: Type }

    category CLASS_HEAD: Node as "a name";
    category VIRTUAL: bool;
    category CLASS_DEFINITION: Node as "a name";
    category CLASS_SPECIFICATION: Node as "a name";
    category INTERFACE_DEFINITION: Node as "a name";
    category CLASS_TYPES: Node;
    category CLASS_BODY: Node;
    category CLASS_ARROW: Node;
    category CLASS: Node as "a class";
    category APPLIED_CLASS: Node as "a class";
    category CLASS_TYPE: Node as "a class type";
    category CLASS_INTERFACE: Node as "a class type";
    category INTERFACE_ENTRY: Node as "a method or a variable";
    category SELF_TYPE: Node;
    category ANCESTOR: Name;

    syntax ITEM = item:CLASS_TYPES => { item }
        | "class" definitions:[CLASS_DEFINITION "and"]+ => { cx.add(Classes { definitions }) };
    syntax SPECIFICATION = item:CLASS_TYPES => { item }
        | "class" definitions:[CLASS_SPECIFICATION "and"]+ => { cx.add(Classes { definitions }) };
    syntax CLASS_TYPES = "class" "type" definitions:[INTERFACE_DEFINITION "and"]+ => {
        cx.add(Classes { definitions })
    };
    syntax VIRTUAL = => { false } | "virtual" => { true };
    syntax CLASS_HEAD = is_virtual:VIRTUAL word:NAME => { head(cx, is_virtual, List::new(), word) }
        | is_virtual:VIRTUAL "[" all:[PARAMETER ","]+ "]" word:NAME => {
            head(cx, is_virtual, all, word)
        };
    syntax CLASS_DEFINITION = it:CLASS_HEAD body:CLASS_BODY => { defined(cx, it, body, true) };
    syntax CLASS_SPECIFICATION =
        it:CLASS_HEAD ":" body:CLASS_TYPE => { defined(cx, it, body, true) };
    syntax INTERFACE_DEFINITION =
        it:CLASS_HEAD "=" body:CLASS_INTERFACE => { defined(cx, it, body, false) };

    syntax CLASS_BODY = "=" body:CLASS => { body }
        | ":" stated:CLASS_TYPE "=" body:CLASS => { cx.add(Narrowed { body, stated }) }
        | parameter:PATTERN body:CLASS_BODY => { cx.add(Fun { parameter, body }) };
    syntax CLASS_ARROW = "->" body:CLASS => { body }
        | parameter:PATTERN body:CLASS_ARROW => { cx.add(Fun { parameter, body }) };
    syntax CLASS = inner:APPLIED_CLASS => { inner }
        | "fun" parameter:PATTERN body:CLASS_ARROW => { cx.add(Fun { parameter, body }) }
        | item:LOCAL_ITEM "in" body:CLASS => { cx.add(Local { item, body }) }
        | "let" item:MODULE_ITEM "in" body:CLASS => { cx.add(Local { item, body }) };
    syntax APPLIED_CLASS = word:TYPE_NAME => { class_path(cx, word, List::new()) }
        | "[" all:[TYPE ","]+ "]" word:TYPE_NAME => { class_path(cx, word, all) }
        | "object" own:SELF_PATTERN? components:[COMPONENT] "end" => {
            cx.add(Object { is_class: true, own, components })
        }
        | "(" inner:CLASS ")" => { inner }
        | "(" body:CLASS ":" stated:CLASS_TYPE ")" => { cx.add(Narrowed { body, stated }) }
        | function:APPLIED_CLASS argument:OPERAND => { cx.add(Apply { function, argument }) }
        | function:APPLIED_CLASS argument:ARGUMENT => { cx.add(Apply { function, argument }) };
    syntax ANCESTOR = "as" name:NAME => { name };
    syntax COMPONENT = "inherit" _again:OVERRIDING parent:CLASS ancestor:ANCESTOR? => {
        cx.add(Inherit { parent, variables: List::new(), ancestor, methods: List::new() })
    };
    syntax OPERAND = "new" word:TYPE_NAME => {
        let name = value_name(cx, word);
        cx.add(New { name })
    };

    syntax CLASS_TYPE = inner:CLASS_INTERFACE => { inner }
        | from:SUM_TYPE "->" to:CLASS_TYPE => { cx.add(Arrow { from, to }) }
        | word:NAME ":" from:SUM_TYPE "->" to:CLASS_TYPE => {
            let label = signed("~", cx.text(word));
            cx.add(LabelledArrow { label, from, to })
        }
        | label:LABEL from:SUM_TYPE "->" to:CLASS_TYPE => { optional_arrow(cx, label, from, to)? }
        | "?" word:NAME ":" from:SUM_TYPE "->" to:CLASS_TYPE => {
            let label = signed("?", cx.text(word));
            optional_arrow(cx, label, from, to)?
        }
        | label:PUNNED ":" from:SUM_TYPE "->" to:CLASS_TYPE => {
            optional_arrow(cx, label, from, to)?
        };
    syntax CLASS_INTERFACE = word:TYPE_NAME => { interface_path(cx, word, List::new()) }
        | "[" all:[TYPE ","]+ "]" word:TYPE_NAME => { interface_path(cx, word, all) }
        | "let" "open" _bang:PREFIX? name:MODULE_NAME "in" body:CLASS_INTERFACE => {
            let module = cx.add(ModulePath { name });
            let item = cx.add(Open { module });
            cx.add(Opening { item, body })
        }
        | "object" own:SELF_TYPE? entries:[INTERFACE_ENTRY] "end" => {
            cx.add(Interface { own, entries })
        };
    syntax SELF_TYPE = "(" inner:TYPE ")" => { inner };
    syntax INTERFACE_ENTRY = "inherit" parent:CLASS_INTERFACE => { parent }
        | "val" it:STATE_HEAD ":" inner:TYPE => { specified(cx, it, inner) }
        | "method" it:METHOD_HEAD ":" inner:SCHEME => { specified(cx, it, inner) }
        | "constraint" left:TYPE "=" right:TYPE => { cx.add(Equation { left, right }) };
    syntax SIMPLE_TYPE = "#" word:TYPE_NAME => { heirs(cx, word, &[]) }
        | only:SIMPLE_TYPE "#" word:TYPE_NAME => { heirs(cx, word, &[only]) }
        | "(" first:TYPE "," rest:[TYPE ","]+ ")" "#" word:TYPE_NAME => {
            heirs(cx, word, &[&[first], &rest[..]].concat())
        };
}

/// What follows the name of a class in that of its value. Dumps must be able to spell it.
const SUFFIX: &str = "'class";

fn value_name(cx: &mut Program, word: Name) -> Name {
    let text = format!("{}{SUFFIX}", cx.text(word));
    cx.unresolved(text.as_str())
}

fn class_type_name(cx: &mut Program, word: Name) -> Name {
    let whole = cx.text(word);
    let (path, last) = whole.split_at(whole.rfind('.').map_or(0, |it| it + 1));
    cx.unresolved_in(TYPES, &format!("{path}#{last}"))
}

/// The class that one of its names belongs to, as a program spells it.
fn class_text(program: &Program, name: Name) -> String {
    let text = program.text(name);
    text.strip_suffix(SUFFIX).unwrap_or(text).replace('#', "")
}

/// A definition whose body is not there yet.
fn head(cx: &mut Program, is_virtual: bool, parameters: List<Symbol>, word: Name) -> Node {
    let text = cx.text(word);
    let (own, class) = (cx.unresolved_in(TYPES, text), class_type_name(cx, word));
    let objects = cx.add(ObjectsName { name: own });
    let class_type = cx.add(ClassTypeName { name: class });
    let name = Some(value_name(cx, word));
    cx.add(ClassDefinition { is_virtual, parameters, objects, class_type, name, body: objects })
}

fn defined(cx: &mut Program, head: Node, body: Node, has_value: bool) -> Node {
    let head: ClassDefinition = cx.read(head);
    cx.add(ClassDefinition { name: head.name.filter(|_| has_value), body, ..head })
}

fn class_path(cx: &mut Program, word: Name, arguments: List<Node>) -> Node {
    let name = value_name(cx, word);
    cx.add(ClassPath { name, arguments })
}

pub(crate) fn interface_path(cx: &mut Program, word: Name, arguments: List<Node>) -> Node {
    let name = class_type_name(cx, word);
    cx.add(InterfacePath { name, arguments })
}

pub(crate) fn heirs(cx: &mut Program, word: Name, arguments: &[Node]) -> Node {
    let name = class_type_name(cx, word);
    cx.add(Heirs { name, arguments: arguments.into() })
}

fn specified(cx: &mut Program, head: Node, inner: Node) -> Node {
    let member = Member { inner: Some(inner), ..cx.read(head) };
    cx.add(member)
}

/// The parameters of the type of a class, and the [`Blueprint`] that it ends in.
fn split(cx: &mut Checker, mut class: Node) -> (Vec<Node>, Node) {
    let mut arrows = Vec::new();
    loop {
        class = cx.find(class);
        if !cx.is::<Arrow>(class) && !cx.is::<LabelledArrow>(class) {
            return (arrows, class);
        }
        arrows.push(class);
        class = cx.children(class)[1];
    }
}

/// The type with the parameters of some arrows, and another result.
fn ending_in(cx: &mut Checker, arrows: &[Node], result: Node) -> Node {
    arrows.iter().rfold(result, |to, &arrow| match cx.get(arrow) {
        Some(LabelledArrow { label, from, .. }) => cx.add(LabelledArrow { label, from, to }),
        None => {
            let from = cx.read::<Arrow>(arrow).from;
            cx.add(Arrow { from, to })
        }
    })
}

#[cases(PRINT, class)]
fn print(cx: &mut Printer, node: Node, slot: Slot) {
    match node {
        ClassType { is_virtual, parameters, body, .. } => {
            if is_virtual {
                cx.token("virtual");
            }
            if !parameters.is_empty() {
                cx.list(["[", ",", "]"], &parameters, cx.slot(&TYPE));
            }
            cx.print(body, slot)
        }
    }
}

#[cases(NAME_PLACE, class)]
fn name_place(cx: &Program, node: Node, path: &mut Path) {
    match node {
        ClassDefinition { objects: ObjectsName { name }, body, .. } => {
            path.enter('.', cx.text(name), Some(body));
            path.is_in_class = true;
        }
    }
}
