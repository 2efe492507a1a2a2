//! `[%name]` becomes `failwith "..."`, and the pattern `[%name]` becomes `_`. Their places and
//! those of C bindings are noted, and once modules are flattened, a program that reaches one
//! is refused.

use crate::ml::build::{text, variable};
use nanoc_core::Span;
use nanoc_languages::extension_node::{Uninterpreted, UninterpretedPattern};
use nanoc_languages::external::{External, Externals};
use nanoc_languages::lc::Apply;
use nanoc_languages::module::elaboration::library_value;
use nanoc_languages::prelude::*;
use rustc_hash::FxHashMap;

/// The fact of the places that have no meaning, each with its message. Copies keep their places.
#[derive(Clone, Default)]
pub(super) struct Gaps(pub FxHashMap<Span, String>);

/// Makes extension nodes fail, and notes where they and C bindings are.
#[pass(extension-node -> lc + string)]
fn lower_extension_nodes(cx: &mut Program) -> Result<(), Diagnostic> {
    let gaps = cx.descendants(cx.root).filter_map(|it| Some((it, message(cx, it)?)));
    for (node, message) in gaps.collect::<Vec<_>>() {
        let (span, fail) = (cx.span(node), library_value(cx, "Stdlib", "failwith"));
        cx.origin = span;
        if cx.is::<Uninterpreted>(node) {
            let (function, argument) = (variable(cx, fail), text(cx, message.as_bytes()));
            cx.overwrite(node, Apply { function, argument });
        } else if cx.is::<UninterpretedPattern>(node) {
            let name = cx.fresh("_");
            cx.overwrite(node, Bind { name });
        }
        cx.fact_mut::<Gaps>().0.insert(span, message);
    }
    Ok(())
}

fn message(cx: &Program, node: Node) -> Option<String> {
    if Externals::is_foreign(cx, node) {
        let name = cx.read::<External>(node).primitive.as_str().trim_matches('"');
        let kind = if name.starts_with('%') { "primitive" } else { "C binding" };
        return Some(format!("the {kind} `{name}` is not supported"));
    }
    let name = cx.get::<Uninterpreted>(node).map(|it| it.name);
    let name = name.or_else(|| cx.get::<UninterpretedPattern>(node).map(|it| it.name))?;
    Some(format!("the extension node `%{name}` is not supported"))
}
