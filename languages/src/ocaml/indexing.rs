//! Indexing operators that a program defines: `a.%(i)` is `( .%() ) a i`, and `a.%(i; j) <- x` is
//! `( .%(;..)<- ) a [| i; j |] x`. As in OCaml, `a.{i}` is `Bigarray.Array1.get a i`.

use crate::array::Array;
use crate::minicaml::{HASH_OPERATOR, INDEX_OPERATOR};
use crate::ml::{ELEMENTS, OPERATOR, call, elements, spine};
use crate::prelude::*;
use crate::tuple::components;

layer! {
    /// `a.%(i)`, `a.%[i]`, `a.%{i}`, `a.{i}`, and operators that start with `#`.
    language indexing: minicaml;

    token INDEX_PATH: Symbol as "an operator" =
        r"([A-Z][A-Za-z0-9_']*\.)+[!$%&*+\-/:=>?@^|][!$%&*+\-./:<=>?@^|~]*";

    /// The call that reads an element.
    category INDEXED: Node;
    category INDICES: Node;
    category BRACKETS: Symbol;
    category SEVERAL: Symbol;

    syntax OPERAND = inner:INDEXED => { inner }
        | a:OPERAND it:HASH_OPERATOR b:OPERAND @hashing => { call(cx, it.as_str(), &[a, b]) };
    syntax OPERATION = place:INDEXED "<-" value:OPERATION @assignment => {
        assignment(cx, place, value)
    };
    syntax INDEXED = whole:OPERAND it:INDEX_OPERATOR indices:INDICES @dot => {
            indexed(cx, whole, it.as_str(), indices)
        }
        | whole:OPERAND "." it:INDEX_PATH indices:INDICES => {
            indexed(cx, whole, &with_dot(it.as_str()), indices)
        }
        | whole:OPERAND "." "{" index:EXPRESSION "}" => { big_element(cx, whole, index) };
    syntax INDICES = "(" all:ELEMENTS ")" => { indices(cx, ["(", ")"], all) }
        | "[" all:ELEMENTS "]" => { indices(cx, ["[", "]"], all) }
        | "{" all:ELEMENTS "}" => { indices(cx, ["{", "}"], all) };

    syntax OPERATOR = it:HASH_OPERATOR => it
        | it:INDEX_OPERATOR brackets:BRACKETS => { format!("{it}{brackets}").as_str().into() }
        | it:INDEX_OPERATOR brackets:BRACKETS "<-" => {
            format!("{it}{brackets}<-").as_str().into()
        };
    syntax BRACKETS = "(" inside:SEVERAL? ")" => { brackets(["(", ")"], inside.is_some()) }
        | "[" inside:SEVERAL? "]" => { brackets(["[", "]"], inside.is_some()) }
        | "{" inside:SEVERAL? "}" => { brackets(["{", "}"], inside.is_some()) };
    syntax SEVERAL = ";" ".." => { SEVERAL_MARK.into() };
}

const SEVERAL_MARK: &str = ";..";

fn brackets([open, close]: [&str; 2], has_several: bool) -> Symbol {
    format!("{open}{}{close}", if has_several { SEVERAL_MARK } else { "" }).as_str().into()
}

/// `M.%` names the operator `.%` of `M`.
fn with_dot(text: &str) -> String {
    let is_in_path = |it: char| it.is_ascii_alphanumeric() || "_'.".contains(it);
    let (path, signs) = text.split_at(text.find(|it| !is_in_path(it)).unwrap_or(0));
    format!("{path}.{signs}")
}

/// The brackets as a function of the index, until their operator is known.
fn indices(cx: &mut Program, pair: [&str; 2], all: Node) -> Node {
    let elements = elements(cx, Some(all));
    let name = brackets(pair, elements.len() > 1);
    let index = if let [only] = elements[..] { only } else { cx.add(Array { elements }) };
    call(cx, name.as_str(), &[index])
}

fn indexed(cx: &mut Program, whole: Node, operator: &str, indices: Node) -> Node {
    let crate::lc::Apply { function, argument } = cx.read(indices);
    let brackets = cx.text(cx.read::<Variable>(function).name);
    call(cx, &format!("{operator}{brackets}"), &[whole, argument])
}

fn big_element(cx: &mut Program, whole: Node, index: Node) -> Node {
    let elements = components(cx, index).unwrap_or(List::from_elem(index, 1));
    if elements.len() > 3 {
        let all = cx.add(Array { elements });
        return call(cx, "Bigarray.Genarray.get", &[whole, all]);
    }
    let function = format!("Bigarray.Array{}.get", elements.len());
    call(cx, &function, &[&[whole], &elements[..]].concat())
}

fn assignment(cx: &mut Program, place: Node, value: Node) -> Node {
    let (function, mut arguments) = spine(cx, place);
    let reader = cx.spelling(cx.read::<Variable>(function).name);
    let writer = match reader.as_str().strip_suffix("get") {
        Some(path) => format!("{path}set"),
        None => format!("{reader}<-"),
    };
    arguments.push(value);
    call(cx, &writer, &arguments)
}
