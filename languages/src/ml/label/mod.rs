//! Labelled and optional arguments. A label is kept with its sign: `~x` or `?x`.
//!
//! The checker works out which argument goes where, and leaves that on the application for the
//! pass that removes the labels.

mod typing;

use crate::lc::Apply;
use crate::ml::{self, FULL_PATTERN, IS_VALUE, Named, are_values, variable};
use crate::pattern::{SHAPE, Shape};
use crate::prelude::*;
use crate::typed::{SUM_TYPE, ascribe};

layer! {
    /// `~x`, `~x:e`, `?x` and `?(x = default)`.
    language label: ml;

    class Parameter: Pattern { label: Symbol, export pattern: Pattern, default: Expr? }
    class Argument: Expr { label: Symbol, value: Expr }
    /// The parameter of an optional label has an `option` type.
    class LabelledArrow: Type { label: Symbol, from: Type, to: Type }

    token PUNNED: Symbol as "a label" = "[~?][a-z_][A-Za-z0-9_']*";
    token LABEL: Symbol as "a label" = "[~?][a-z_][A-Za-z0-9_']*:" => without_colon, with_colon;
    category LABELLED: Node as "a label";
    category STATED: Node;
    category DEFAULT: Node;

    category ARGUMENT: Node as "a label";

    syntax APPLICATION =
        function:APPLICATION argument:ARGUMENT => { cx.add(Apply { function, argument }) };
    syntax ARGUMENT = label:LABEL ~ value:OPERAND => Argument
        | label:PUNNED => {
            let value = variable(cx, &label.as_str()[1..]);
            cx.add(Argument { label, value })
        }
        | "~" name:NAME => { punned_argument(cx, "~", name) }
        | "?" name:NAME => { punned_argument(cx, "?", name) };

    syntax STATED = ":" stated:TYPE => stated;
    syntax DEFAULT = "=" value:EXPRESSION => value;
    syntax PATTERN = inner:LABELLED => inner;
    syntax LABELLED = label:PUNNED => {
            let name = cx.unresolved(&label.as_str()[1..]);
            punned(cx, &label.as_str()[..1], name, None, None)
        }
        | "~" name:NAME => { punned(cx, "~", name, None, None) }
        | "?" name:NAME => { punned(cx, "?", name, None, None) }
        | "~" "(" name:NAME stated:STATED? ")" => { punned(cx, "~", name, stated, None) }
        | "?" "(" name:NAME stated:STATED? default:DEFAULT? ")" => {
            punned(cx, "?", name, stated, default)
        }
        | label:LABEL pattern:PATTERN => { cx.add(Parameter { label, pattern, default: None }) }
        | label:LABEL "(" pattern:FULL_PATTERN value:DEFAULT ")" => {
            cx.add(Parameter { label, pattern, default: Some(value) })
        }
        | label:LABEL "(" pattern:FULL_PATTERN ":" stated:TYPE value:DEFAULT ")" => {
            ascribe(cx, pattern, stated);
            cx.add(Parameter { label, pattern, default: Some(value) })
        };

    syntax TYPE = name:NAME ":" from:SUM_TYPE "->" to:TYPE => {
            let label = signed("~", cx.text(name));
            cx.add(LabelledArrow { label, from, to })
        }
        | label:LABEL inner:SUM_TYPE "->" to:TYPE => { optional_arrow(cx, label, inner, to)? }
        | label:PUNNED ":" inner:SUM_TYPE "->" to:TYPE => { optional_arrow(cx, label, inner, to)? }
        | "?" name:NAME ":" inner:SUM_TYPE "->" to:TYPE => {
            let label = signed("?", cx.text(name));
            optional_arrow(cx, label, inner, to)?
        };
}

pub(crate) fn signed(sign: &str, word: &str) -> Symbol {
    format!("{sign}{word}").as_str().into()
}

fn without_colon(_: &mut Program, text: &str) -> Result<Symbol, String> {
    Ok(text.trim_end_matches(':').into())
}

fn with_colon(label: Symbol) -> String {
    format!("{label}:")
}

fn punned(
    cx: &mut Program,
    sign: &str,
    name: Name,
    stated: Option<Node>,
    default: Option<Node>,
) -> Node {
    let (label, pattern) = (signed(sign, cx.text(name)), cx.add(Bind { name }));
    let pattern = stated.map_or(pattern, |stated| ascribe(cx, pattern, stated));
    cx.add(Parameter { label, pattern, default })
}

fn punned_argument(cx: &mut Program, sign: &str, name: Name) -> Node {
    let (label, value) = (signed(sign, cx.text(name)), cx.add(Variable { name }));
    cx.add(Argument { label, value })
}

pub(crate) fn optional_arrow(cx: &mut Program, label: Symbol, inner: Node, to: Node) -> Typing {
    if !is_optional(label) {
        return Err(Diagnostic::error("a label has no `~` in a type").at(cx.origin));
    }
    let name = cx.unresolved_in(ml::TYPES, &ml::in_library("option"));
    let from = cx.add(Named { name, arguments: List::from_elem(inner, 1) });
    Ok(cx.add(LabelledArrow { label, from, to }))
}

/// Whether a label is that of an optional argument.
pub fn is_optional(label: Symbol) -> bool {
    label.as_str().starts_with('?')
}

/// Where one parameter of a function gets its value.
#[derive(Clone, Copy, Debug, PartialEq, serde::Serialize, serde::Deserialize)]
pub enum Passing {
    /// From the argument at this position.
    Given(usize),
    /// From `Some` of that.
    Wrapped(usize),
    /// It is optional and left out.
    Absent,
    /// From a later application.
    Later,
}

/// What the checker found for a node.
#[derive(Clone, Default, serde::Serialize, serde::Deserialize)]
#[non_exhaustive]
pub struct Arrangement {
    /// For an application whose arguments are not simply in order, its parameters.
    pub parameters: Vec<Passing>,
    /// The positions of the optional ones among those that come [`Passing::Later`].
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub optional_later: Vec<usize>,
    /// How many optional parameters its value loses, to be a function without labels.
    pub erased: usize,
}

impl Arrangement {
    fn starts_later(&self) -> bool {
        self.parameters.first() == Some(&Passing::Later)
    }
}

readable!(Arrangement);

impl Extension for Arrangement {
    const LAYER: &'static str = "label";
}

#[cases(SHAPE, label)]
fn shape(cx: &Program, node: Node) -> Shape {
    match node {
        Parameter { pattern, .. } => Shape::Alias(None, Some(pattern)),
    }
}

#[cases(IS_VALUE, label)]
fn is_value(cx: &Program, node: Node) -> bool {
    match node {
        Argument { value, .. } => are_values(cx, &[value]),
        // A call that leaves out the first parameter only makes a closure.
        Apply { .. } if cx.extension(node).is_some_and(Arrangement::starts_later) => {
            let (function, arguments) = ml::spine(cx, node);
            are_values(cx, &[function]) && are_values(cx, &arguments)
        }
    }
}

#[cases(PRINT, label)]
fn print(cx: &mut Printer, node: Node, slot: Slot) {
    match node {
        LabelledArrow { label, from, to } => cx.phrase(&TYPE, slot, &mut |cx| {
            let stated = cx
                .get::<Named>(from)
                .filter(|_| is_optional(label))
                .map_or(from, |it| it.arguments[0]);
            cx.token(&format!("{}:", label.as_str().trim_start_matches('~')));
            cx.glue();
            cx.print(stated, cx.slot(&SUM_TYPE));
            cx.token("->");
            cx.print(to, cx.slot(&TYPE));
        }),
    }
}
