//! What needs no computing, and the tokens that all languages share.

pub(crate) mod escapes;
pub(crate) mod lexical;

use crate::base::{Computation, Meaning};
use crate::prelude::*;

layer! {
    /// Variables, integers, booleans and comments.
    language atom: base;

    /// A variable or a constant.
    abstract class Atom: Computation {}
    /// A constant that holds text.
    abstract class Quotation: Atom {}
    class Variable: Atom { name: Name }
    class Integer: Atom { value: i64 }
    class Boolean: Atom { value: bool }

    skip r"[ \t\r\n\x0C]+";
    skip r"\(\*" => lexical::comment;
    token NAME: Name as "a name" = r"[a-z_][A-Za-z0-9_']*";
    token CAPITALISED: Symbol as "a capitalised name" = r"[A-Z][A-Za-z0-9_']*";
    token NUMBER: i64 as "an integer" =
        "([0-9][0-9_]*|0[xX][0-9a-fA-F_]+|0[oO][0-9_]+|0[bB][0-9_]+)" => lexical::integer;

    category ATOM: Node as "a variable or a constant";
    quote Atom as ATOM;
    syntax ATOM = name:NAME => Variable
        | value:NUMBER => Integer
        | "true" => Boolean { value: true }
        | "false" => Boolean { value: false };
}

impl Primitive {
    /// Refuses the wrong number of operands, and one that is computed where a constant is needed.
    pub(crate) fn check_operands(
        &self,
        program: &Program,
        node: Node,
        operands: &[Node],
    ) -> Result<(), Diagnostic> {
        let is_text = |&it: &Node| program.is::<Quotation>(it);
        let starts_with_integer = operands.first().is_some_and(|&it| program.is::<Integer>(it));
        let (given, takes_any) = (operands.len(), matches!(self.meaning, Meaning::Block { .. }));
        if matches!(self.meaning, Meaning::Float) && !operands.iter().all(is_text) {
            Err(program.error(node, "`%float` takes a string constant"))
        } else if matches!(self.name, "global" | "set_global") && !starts_with_integer {
            Err(program.error(node, "the number of a global is a constant"))
        } else if given == self.operands.len() || given > 0 && takes_any {
            Ok(())
        } else {
            let wanted = nanoc_core::count(self.operands.len(), "operand");
            Err(program.error(node, format!("`%{}` takes {wanted}, not {given}", self.name)))
        }
    }
}

#[cases(EVALUATE, atom)]
fn evaluate(cx: &mut Evaluator, node: Node) -> Outcome {
    match node {
        Variable { name } => Ok(Next::done(cx.variable(node, name))),
        Integer { value } => Ok(Next::done(cx.integer(value))),
        Boolean { value } => Ok(Next::done(cx.represented(value.into()))),
    }
}
