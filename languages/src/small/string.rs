//! String constants.

use crate::atom::escapes::unescape;
use crate::atom::{ATOM, Quotation};
use crate::base::TEXT;
use crate::prelude::*;

layer! {
    /// String constants, with OCaml's escapes.
    language string: atom;

    /// Holds the literal as written, since its bytes need not be UTF-8.
    class Text: Quotation { literal: Symbol }

    token STRING: Symbol as "a string" = r#""([^"\\]|\\(.|\n))*"?"# => read;
    syntax ATOM = literal:STRING => Text;
}

values! {
    /// Prints the bytes of `a`.
    static PRINT_STRING: Primitive =
        Primitive::effect("print_string", &[Sort::Only(&TEXT)], |cx, it| cx.print(&it[0].bytes()));
}

impl Text {
    /// A literal for these bytes.
    pub fn of(bytes: &[u8]) -> Text {
        Text { literal: format!("\"{}\"", bytes.escape_ascii()).as_str().into() }
    }

    /// The bytes that the literal stands for.
    pub fn bytes(&self) -> Vec<u8> {
        unescape(self.literal.as_str()).unwrap_or_else(|problem| fault(problem))
    }
}

fn read(_: &mut Program, literal: &str) -> Result<Symbol, String> {
    unescape(literal).map(|_| literal.into())
}

#[cases(EVALUATE, string)]
fn evaluate(cx: &mut Evaluator, node: Node) -> Outcome {
    match node {
        Text { literal } => {
            Ok(Next::done(cx.constant(node, || Value::text(Text { literal }.bytes()))))
        }
    }
}
