//! `module M = struct let x = 1 end let y = M.x` becomes `__main (fun _ -> let x = 1 in let y = x in ())`,
//! within the definitions of the library.

use crate::build::call;
use nanoc_core::FixedSpellings;
use nanoc_languages::ml::{Item, Local};
use nanoc_languages::module::{File, flattened};
use nanoc_languages::prelude::*;

/// Makes one expression of the library and the program.
#[translator(module -> lc + unit, before = "expand-externals", before = "lower-loops")]
fn flatten_modules(cx: &mut Rewriter, node: Node) -> Node {
    match node {
        File { library, items } => {
            cx.record(FixedSpellings::default());
            let end = quote!(cx, "()");
            let program = nested(cx, &items, end);
            let program = quote!(cx, "fun _ -> $program");
            let main = call(cx, "__main", &[program]);
            nested(cx, &library, main)
        }
        Local { item, body } if flattened(cx, &[item]) != [item] => nested(cx, &[item], body),
        Item {} => node,
    }
}

fn nested(cx: &mut Program, items: &[Node], body: Node) -> Node {
    flattened(cx, items).into_iter().rfold(body, |body, item| {
        cx.origin = cx.span(item);
        cx.add(Local { item, body })
    })
}
