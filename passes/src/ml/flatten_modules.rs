//! `module M = struct let x = 1 end let y = M.x` becomes `__start (); let x = 1 in let y = x in __finish ()`,
//! within the definitions of the library. This is the last pass that knows types: it leaves the layout of
//! each, and the function that each comparison means.

use crate::ml::build::{call, define, variable};
use nanoc_languages::definition::{Recursive, Values};
use nanoc_languages::explicit::layouts;
use nanoc_languages::external::{ByType, Choice};
use nanoc_languages::ml::{Local, Part};
use nanoc_languages::module::{File, Revealed, Trial, Value, flattened, is_interactive};
use nanoc_languages::prelude::*;
use nanoc_languages::variant::{Constructors, Exception, Form};

/// Makes one expression of the library and the program.
#[translator(module -> lc + let + unit, before = "lower-labels", before = "lower-loops")]
fn flatten_modules(cx: &mut Rewriter, node: Node) -> Node {
    match node {
        File { library, items } => {
            // These calls stand for no source.
            cx.origin = Default::default();
            let ending = if is_interactive(cx) { "__pause" } else { "__finish" };
            let [start, mut finish] = ["__start", ending].map(|function| {
                let unit = quote!(cx, "()");
                call(cx, function, &[unit])
            });
            if is_interactive(cx) {
                // A tail call would drop the variables that later phrases need.
                finish = quote!(cx, "let _ = $finish in ()");
            }
            let program = nested(cx, &items, finish);
            cx.origin = Default::default();
            let main = quote!(cx, "let _ = $start in $program");
            nested(cx, &library, main)
        }
        Local { item, body } if !cx.is::<Values>(item) && !cx.is::<Recursive>(item) => {
            nested(cx, &[item], body)
        }
        Variable { .. } => chosen(cx, node),
        Part {} => node,
    }
}

fn nested(cx: &mut Program, items: &[Node], body: Node) -> Node {
    flattened(cx, items).into_iter().rfold(body, |body, item| {
        cx.origin = cx.span(item);
        if cx.is::<Trial>(item) || cx.is::<ByType>(item) {
            body
        } else if let Some(Revealed { specification, originals, .. }) = cx.get(item) {
            let Some(Value { name, .. }) = cx.get(specification) else {
                return declared(cx, specification, body);
            };
            let value = variable(cx, originals[0]);
            let value = chosen(cx, value);
            define(cx, name, value, body)
        } else {
            let body = declared(cx, item, body);
            numbered(cx, item, body)
        }
    })
}

fn declared(cx: &mut Program, item: Node, body: Node) -> Node {
    let items = layouts(cx, item).unwrap_or(List::from_elem(item, 1));
    items.into_iter().rfold(body, |body, item| cx.add(Local { item, body }))
}

/// The node keeps its extension objects.
fn chosen(cx: &mut Program, variable: Node) -> Node {
    if let Some(name) =
        Choice::variable(cx, variable).filter(|&name| cx.get(variable) != Some(Variable { name }))
    {
        cx.overwrite(variable, Variable { name });
    }
    variable
}

/// An exception that each evaluation declares anew gets its number at run time.
fn numbered(cx: &mut Program, item: Node, body: Node) -> Node {
    let constructor = cx.is::<Exception>(item).then(|| cx.exports(item)[0]);
    let Some(Form::Fresh(name)) = constructor.map(|it| Constructors::get(cx, it).form) else {
        return body;
    };
    let unit = cx.add(nanoc_languages::unit::Unit {});
    let number = call(cx, "__new_exception", &[unit]);
    define(cx, name, number, body)
}
