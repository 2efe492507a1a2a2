//! `match l with x :: _ -> x | [] -> 0` becomes `if %is_immediate(l) then 0 else %field(l, 0)`.

mod rows;
mod switch;

use crate::ml::build::{
    block, call, define, failure, field, has_library, integer, perform, variable,
};
use nanoc_languages::base::WellTyped;
use nanoc_languages::exception::{Raise, Try};
use nanoc_languages::join::{Goto, Join};
use nanoc_languages::matching::{Arm, Handle, Head, Match, Shape, shape, split_arms};
use nanoc_languages::prelude::*;
use nanoc_languages::variant::{Constructors, Form};
use nanoc_languages::{cond::If, lc::Fun, r#let::Let, ml::Part, record::Fields};
use rows::matching;
use rustc_hash::{FxHashMap, FxHashSet};

/// Turns patterns into tests.
#[translator(
    matching + listmatching -> join + exception + primitive + string,
    before = "order-applications"
)]
fn compile_matches(cx: &mut Rewriter, node: Node) -> Node {
    match node {
        Match { subject, arms } => match split_arms(cx, &arms) {
            [values, exceptions] if exceptions.is_empty() => {
                let (subject, parts) = name_components(cx, subject);
                let result = matching(cx, subject, values, false);
                parts.into_iter().rfold(result, |body, (name, value)| define(cx, name, value, body))
            }
            // The cases for values run outside the handler.
            [values, exceptions] => {
                let (name, result) = (cx.fresh("exception"), cx.fresh("result"));
                let caught = variable(cx, name);
                let attempt = Try {
                    body: block(cx, 0, &[subject], false),
                    name,
                    handler: block(cx, 1, &[caught], false),
                };
                let [yes, no] = [(values, false), (exceptions, true)].map(|(arms, is_handler)| {
                    let outcome = variable(cx, result);
                    let subject = field(cx, outcome, 0, false);
                    matching(cx, subject, arms, is_handler)
                });
                let attempt = cx.add(attempt);
                quote!(
                    cx,
                    "let $result = $attempt in if %int_equal(%tag($result), 0) then $yes else $no"
                )
            }
        },
        Handle { body, arms } => {
            let (name, [arms, _]) = (cx.fresh("exception"), split_arms(cx, &arms));
            let subject = variable(cx, name);
            let handler = matching(cx, subject, arms, true);
            cx.add(Try { body, name, handler })
        }
        Let { pattern, value, body } if !cx.is::<Bind>(pattern) => {
            matching(cx, value, vec![Arm { pattern, guard: None, body }], false)
        }
        Fun { parameter, body } if !cx.is::<Bind>(parameter) => {
            let name = cx.fresh("argument");
            let subject = variable(cx, name);
            let body =
                matching(cx, subject, vec![Arm { pattern: parameter, guard: None, body }], false);
            quote!(cx, "fun $name -> $body")
        }
        Part {} => node,
    }
}

/// Only a tuple that is matched at once is evaluated from the left, so its parts get names first.
fn name_components(cx: &mut Rewriter, subject: Node) -> (Node, Vec<(Name, Node)>) {
    let mut parts = Vec::new();
    if nanoc_languages::tuple::components(cx, subject).is_none() {
        return (subject, parts);
    }
    let named = Program::map_children(cx, subject, |cx, value| {
        let name = cx.fresh("part");
        parts.push((name, value));
        variable(cx, name)
    });
    (named, parts)
}
