//! `f (g 1) (h 2)` becomes `let b = h 2 in let a = g 1 in f a b`, as `ocamlopt` evaluates it.
//! Characters become their codes.

use crate::ml::build::{apply, define, integer, is_inert, named_from_the_right, variable};
use nanoc_languages::ml::{Local, Part, spine};
use nanoc_languages::prelude::*;
use nanoc_languages::{character::Character, lc::Apply};

/// Evaluates all the arguments of a call before it, from right to left.
#[translator(ml -> lc + let)]
fn order_applications(cx: &mut Rewriter, node: Node) -> Node {
    match node {
        Apply { function: Apply { .. }, .. } => {
            let (head, arguments) = spine(cx, node);
            let name = (!is_inert(cx, head)).then(|| cx.fresh("f"));
            let function = name.map_or(head, |name| variable(cx, name));
            let call = named_from_the_right(cx, &arguments, |cx, arguments| {
                apply(cx, function, arguments)
            });
            name.map_or(call, |name| define(cx, name, head, call))
        }
        Character { code } => integer(cx, code),
        Local { body, .. } => body,
        Part {} => node,
    }
}
