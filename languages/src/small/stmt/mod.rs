//! Statements. A variable is declared by the first assignment to it, for the rest of that block.

mod evaluate;

use crate::base::{Computation, Defining};
use crate::expr::PHRASE;
use crate::prelude::*;
use nanoc_core::{RESOLVE, Resolver};

layer! {
    /// Skip, assignment, sequence, `if`, `while` and printing.
    language stmt: expr;

    /// Whatever is done for its effect.
    abstract class Statement: Computation {}
    class Skip: Statement {}
    class Declare: Statement { name: Binder, value: Expr, rest: Statement in name }
    class Assign: Statement { name: Name, value: Expr }
    class Then: Statement { first: Statement, rest: Statement }
    class Choose: Statement { condition: Expr, yes: Statement, no: Statement }
    class While: Statement { condition: Expr, body: Statement }
    class Print: Statement { value: Expr }

    /// Statements with `;` between them.
    category BLOCK: Node as "a statement";
    category STATEMENT: Node as "a statement";
    start BLOCK;
    quote Statement as BLOCK;

    syntax BLOCK = only:STATEMENT => only
        | only:STATEMENT ";" => { only }
        | first:STATEMENT ";" ! rest:BLOCK => Then
        | "var" name:NAME ":=" > value:OPERATION ";" ! rest:BLOCK => Declare;
    syntax STATEMENT = "skip" => Skip
        | name:NAME ":=" > value:OPERATION => Assign
        | "if" condition:EXPRESSION "then" > yes:STATEMENT _ "else" > no:STATEMENT => Choose
        | "if" condition:EXPRESSION "then" yes:STATEMENT @conditional => {
            let no = cx.add(Skip {});
            cx.add(Choose { condition, yes, no })
        }
        | "while" condition:EXPRESSION "do" > body:BLOCK _ "done" => While
        | "print" value:OPERATION => Print
        | "begin" > inner:BLOCK _ "end" => inner
        | "(" inner:BLOCK ")" => inner;
    syntax PHRASE = block:BLOCK => { cx.record(Defining(true)); block };
}

#[cases(RESOLVE, stmt)]
fn resolve(cx: &mut Resolver, node: Node) {
    match node {
        Then { first: Assign { name, value }, rest } if cx.lookup(name).is_none() => {
            cx.overwrite(node, Declare { name, value, rest });
            cx.resolve(node)
        }
        Assign { name, value } if cx.lookup(name).is_none() => {
            let rest = cx.add(Skip {});
            cx.overwrite(node, Declare { name, value, rest });
            cx.resolve(node)
        }
    }
}
