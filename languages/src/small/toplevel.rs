//! Programs that are a series of definitions. They are nested `let`s with another syntax.

use crate::lc::Apply;
use crate::r#let::Let;
use crate::letrec::{LetRec, RECURSIVE};
use crate::prelude::*;
use crate::unit::Unit;

layer! {
    /// Top-level definitions, after which `main ()` is called.
    language toplevel: letrec + let + unit;

    category DEFINITIONS: Node;
    start DEFINITIONS;

    syntax DEFINITIONS = "let" pattern:PATTERN value:DEFINITION ! body:DEFINITIONS => Let
        | "let" "rec" definitions:[RECURSIVE ! "and"]+ ! body:DEFINITIONS => LetRec
        | ";;" rest:DEFINITIONS => { rest }
        | => { call_main(cx) }
        // How the call of `main` prints, since `main` may have been renamed.
        | "in" last:EXPRESSION => last;
}

/// `let _ = main () in ()`.
fn call_main(cx: &mut Program) -> Node {
    let (main, ignored) = (cx.unresolved("main"), cx.unresolved("_"));
    let call = Apply { function: cx.add(Variable { name: main }), argument: cx.add(Unit {}) };
    let definition =
        Let { pattern: cx.add(Bind { name: ignored }), value: cx.add(call), body: cx.add(Unit {}) };
    cx.add(definition)
}
