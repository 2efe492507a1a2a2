//! `let a = 1 and b = 2` becomes two `let`s. `let rec l = 1 :: l` allocates `l` first, and fills it in
//! once the functions of the group exist. A function that has to be computed is called through a cell.

use crate::ml::build::{call, define, integer, perform, variable};
use nanoc_languages::definition::{Binding, Recursive, Values, mentions};
use nanoc_languages::letrec::{Definition, LetRec};
use nanoc_languages::ml::{BLOCK_SHAPE, Local, Part};
use nanoc_languages::prelude::*;
use nanoc_languages::{lc::Fun, r#let::Let};

/// Turns OCaml's definitions into those of `let` and `letrec`.
#[translator(definition -> letrec + let + primitive, before = "compile-matches")]
fn lower_definitions(cx: &mut Rewriter, node: Node) -> Node {
    match node {
        Local { item: Values { bindings }, body } => nested(cx, &bindings, body),
        Local { item: item @ Recursive { bindings }, body } => recursive(cx, item, &bindings, body),
        Part {} => node,
    }
}

fn nested(cx: &mut Program, bindings: &[Node], body: Node) -> Node {
    bindings.iter().rfold(body, |body, &binding| {
        let Binding { pattern, value } = cx.read(binding);
        cx.origin = cx.span(pattern);
        cx.add(Let { pattern, value, body })
    })
}

fn recursive(cx: &mut Rewriter, item: Node, bindings: &[Node], mut body: Node) -> Node {
    let names = cx.exports(item).into_iter().collect();
    let (mut plain, mut definitions, mut blocks) = (Vec::new(), List::new(), Vec::new());
    let mut cells = Vec::new();
    for &binding in bindings {
        let Binding { pattern, value } = cx.read(binding);
        let Bind { name } = cx.read(pattern);
        match BLOCK_SHAPE.case(cx, value)(cx, value) {
            Some(shape) if mentions(cx, value, &names) => blocks.push((name, value, shape)),
            _ if cx.is::<Fun>(value) => {
                definitions.push(cx.add(Definition { name, function: value }))
            }
            _ if mentions(cx, value, &names) => {
                let (cell, argument) = (cx.fresh("cell"), cx.fresh("x"));
                let function = quote!(cx, "fun $argument -> %mutable_field($cell, 0) $argument");
                definitions.push(cx.add(Definition { name, function }));
                cells.push((cell, value));
            }
            _ => plain.push(binding),
        }
    }
    for &(name, value, _) in blocks.iter().rev() {
        let (ignored, block) = (cx.fresh("_"), variable(cx, name));
        let filling = call(cx, "__overwrite", &[block, value]);
        body = define(cx, ignored, filling, body);
    }
    for &(cell, value) in cells.iter().rev() {
        body = quote!(cx, "let _ = %set_field($cell, 0, $value) in $body");
    }
    if !definitions.is_empty() {
        body = cx.add(LetRec { definitions, body });
    }
    for (name, _, (tag, size)) in blocks {
        let operands = [tag, size as i64].map(|it| integer(cx, it));
        let blank = perform(cx, "allocate", &operands);
        body = define(cx, name, blank, body);
    }
    for (cell, _) in cells {
        body = quote!(cx, "let $cell = %mutable_block(0, 0) in $body");
    }
    nested(cx, &plain, body)
}
