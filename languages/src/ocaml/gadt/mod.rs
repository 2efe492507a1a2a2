//! Constructors that state their own result: `Int : int -> int t`. Matching one tells what the
//! arguments of its type are, and may bring new abstract types.

mod equate;
mod typing;

use crate::datatype::{PARAMETER, SIGNS, variance};
use crate::inline_record::inline;
use crate::matching::{ARM, Arm, GUARD, Unreachable};
use crate::ml::FULL_PATTERN;
use crate::prelude::*;
use crate::record::BRACED;
use crate::typed::SIMPLE_TYPE;
use crate::variant::{VARIANT, VARIANT_NAME, Variant};
use nanoc_core::{RESOLVE, Resolver};

layer! {
    /// Generalised algebraic data types, `_` as a parameter, and refutation cases.
    language gadt: inhabitation;

    /// `.`, the body of a case that types rule out.
    class Refutation: Unreachable {}

    syntax VARIANT = name:VARIANT_NAME ":" result:SIMPLE_TYPE => {
            generalised(cx, name, &[], result)
        }
        | name:VARIANT_NAME ":" all:[SIMPLE_TYPE "*"]+ "->" result:SIMPLE_TYPE => {
            generalised(cx, name, &all, result)
        }
        | name:VARIANT_NAME ":" labels:BRACED "->" result:SIMPLE_TYPE => {
            let only = inline(cx, name, labels);
            generalised(cx, name, &[only], result)
        };
    syntax PARAMETER = name:NAME => { anonymous(cx, name)? }
        | signs:[SIGNS]+ name:NAME => { variance::signed(cx, &signs, anonymous(cx, name)?)? };
    syntax ARM = pattern:FULL_PATTERN guard:GUARD? "->" "." => {
        let body = cx.add(Refutation {});
        cx.add(Arm { pattern, guard, body })
    };
}

/// The result that a constructor states.
#[derive(Clone, Default, serde::Serialize, serde::Deserialize)]
struct Stated(Option<Node>);

readable!(Stated);

impl Extension for Stated {
    const LAYER: &'static str = "gadt";

    fn nodes(&mut self) -> Vec<&mut Node> {
        self.0.iter_mut().collect()
    }
}

fn generalised(cx: &mut Program, name: Name, arguments: &[Node], result: Node) -> Node {
    let node = cx.add(Variant { name, arguments: arguments.into() });
    cx.extension_mut::<Stated>(node).0 = Some(result);
    node
}

fn stated(program: &Program, constructor: Node) -> Option<Node> {
    program.extension::<Stated>(constructor)?.0
}

fn anonymous(program: &Program, name: Name) -> Result<Symbol, Diagnostic> {
    let error = Diagnostic::error("a parameter of a type is `_`, or starts with `'`");
    Some(program.spelling(name))
        .filter(|it| it.as_str() == "_")
        .ok_or(error.at(program.name_span(name)))
}

#[cases(RESOLVE, gadt)]
fn resolve(cx: &mut Resolver, node: Node) {
    match node {
        Variant { .. } => {
            stated(cx, node).into_iter().for_each(|it| cx.resolve(it));
            next!()
        }
    }
}
