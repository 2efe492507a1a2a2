//! The last language before a machine. Here primitives, calls and branches check nothing
//! themselves, so a hand-written program that omits an `expect` can crash.

use crate::atom::{ATOM, Atom};
use crate::flow::{TERM, Term};
use crate::prelude::*;
use crate::string::STRING;

layer! {
    /// Closure-converted form with its dynamic checks spelt out.
    invariant language checked: closed;

    /// Stops the program unless the value is of the sort with this quoted description.
    class Expect: Term { value: Atom, sort: Symbol, body: Term }

    syntax TERM = "expect" value:ATOM ~ ":" sort:STRING "in" ! body:TERM => Expect;
}

impl Expect {
    /// The check of a value against a sort.
    pub fn new(value: Node, sort: Sort, body: Node) -> Expect {
        Expect { value, sort: format!("\"{}\"", sort.description()).as_str().into(), body }
    }

    /// The sort that is expected, unless no kind has its description.
    pub fn sort(&self) -> Option<Sort> {
        let description = self.sort.as_str().trim_matches('"');
        let mut sorts = Kind::all().iter().flat_map(|&kind| [Sort::Only(kind), Sort::Like(kind)]);
        sorts.find(|sort| sort.description() == description)
    }
}

/// Checks that each `expect` names a kind of value.
#[pass(checked, check, after = "resolve-names")]
fn check_sorts(program: &mut Program) -> Result<(), Diagnostic> {
    let unknown = |&node: &Node| program.get::<Expect>(node).is_some_and(|it| it.sort().is_none());
    match program.descendants(program.root).find(unknown) {
        Some(node) => Err(program.error(node, "no kind of value has this description")),
        None => Ok(()),
    }
}

#[cases(EVALUATE, checked)]
fn evaluate(cx: &mut Evaluator, node: Node) -> Outcome {
    match node {
        Expect { value, body, .. } => {
            let sort = cx.read::<Expect>(node).sort().unwrap_or(Sort::Any);
            cx.operand(node, value, sort).map(|_| Next::goto(body))
        }
    }
}
