//! Places where OCaml allows what few programs write.

use crate::loops::{ForDown, ForUp};
use crate::matching::{Alias, Arm, Either, Match, Raised};
use crate::ml::{FULL_PATTERN, OPENED, OPENED_PATTERN, OPERATOR_NAME};
use crate::module::Opened;
use crate::prelude::*;
use crate::unit::{Unit, UnitPattern};
use nanoc_core::{RESOLVE, Resolver};

layer! {
    /// `p as ( + )`, `for ( + ) =`, `for (i) =`, `M.()` and `M.(exception p)`.
    language rare-syntax: minicaml;

    category COUNTER: Name;

    syntax FULL_PATTERN = pattern:FULL_PATTERN "as" name:OPERATOR_NAME @aliasing => {
        cx.add(Alias { pattern, name })
    };
    syntax COUNTER = name:OPERATOR_NAME => { name } | "(" name:NAME ")" => { name };
    syntax OPERATION = "for" name:COUNTER "=" first:EXPRESSION "to" last:EXPRESSION
            "do" body:EXPRESSION "done" => { cx.add(ForUp { name, first, last, body }) }
        | "for" name:COUNTER "=" first:EXPRESSION "downto" last:EXPRESSION
            "do" body:EXPRESSION "done" => { cx.add(ForDown { name, first, last, body }) };
    syntax OPENED = "(" ")" => { cx.add(Unit {}) };
    syntax OPENED_PATTERN = "(" ")" => { cx.add(UnitPattern {}) };
}

#[cases(RESOLVE, rare-syntax)]
fn resolve(cx: &mut Resolver, node: Node) {
    match node {
        Match { arms, .. } => {
            for arm in arms {
                if let Some(Arm { pattern, .. }) = cx.get(arm) {
                    expose_handlers(cx, pattern);
                }
            }
            next!()
        }
    }
}

/// Makes `M.(p | exception q)` into `M.(p) | exception M.(q)`. Returns whether a pattern has an
/// alternative for exceptions.
fn expose_handlers(program: &mut Program, node: Node) -> bool {
    if let Some(Either { left, right }) = program.get(node) {
        return [left, right].map(|it| deep(|| expose_handlers(program, it))).contains(&true);
    }
    let Some(Opened { item, pattern }) = program.get(node) else {
        return program.is::<Raised>(node);
    };
    let has_handler = deep(|| expose_handlers(program, pattern));
    if has_handler {
        program.origin = program.span(node);
        open_within(program, node, item, pattern);
    }
    has_handler
}

/// Makes `node` a pattern with `item` around each of its alternatives, and within `exception`.
fn open_within(program: &mut Program, node: Node, item: Node, pattern: Node) {
    let opened = |program: &mut Program, pattern: Node| {
        let own = program.copy(item);
        let part = program.add(Opened { item: own, pattern });
        deep(|| open_within(program, part, item, pattern));
        part
    };
    if let Some(Either { left, right }) = program.get(pattern) {
        let [left, right] = [left, right].map(|it| opened(program, it));
        program.overwrite(node, Either { left, right });
    } else if let Some(Raised { pattern }) = program.get(pattern) {
        let pattern = opened(program, pattern);
        program.overwrite(node, Raised { pattern });
    }
}
