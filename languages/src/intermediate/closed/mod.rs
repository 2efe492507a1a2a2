//! Closure-converted form: all code is at the top level, and closures are made explicitly.

mod check;

pub use check::callees;

use crate::base::{Computation, Member};
use crate::flow::{MAIN, Main, Procedure, TERM, Term};
use crate::prelude::*;

layer! {
    /// Closure-converted form.
    language closed: flow;

    class Module: Computation { codes: [Code] in codes, main: Main in codes }
    /// Code that names its own closure, `this`, is made into one at exactly one place. Other code
    /// captures nothing, and its name is a function.
    class Code: Procedure {
        export name: Binder,
        parameters: [Binder],
        exits: [Binder],
        body: Term in parameters + exits + this + captured,
        this: Binder?,
        captured: [Binder],
    }
    class Closures: Term { closures: [Closure] in closures, body: Term in closures }
    class Closure { export name: Binder, code: Name, captured: [Name] }

    category MODULE: Node;
    category CODE: Node;
    category CLOSURE: Node;
    start MODULE;

    syntax MODULE = codes:[CODE !] ! main:MAIN => Module;
    syntax CODE =
        "code" name:NAME ~ "(" parameters:[NAME ","] ")" this:NAME? "[" captured:[NAME "," _] "]"
        "->" exits:[NAME ","]+ "=" > body:TERM => Code;
    syntax TERM = "let" "closure" closures:[CLOSURE ! "and"]+ "in" ! body:TERM => Closures;
    syntax CLOSURE = name:NAME "=" code:NAME ~ "[" captured:[NAME "," _] "]" => Closure;
}

#[cases(EVALUATE, closed)]
fn evaluate(cx: &mut Evaluator, node: Node) -> Outcome {
    match node {
        Module { codes, main } => {
            for function in codes {
                let Code { name, this, .. } = cx.read(function);
                let member =
                    |_: &mut Evaluator| vec![Member { name: None, function, needs: Vec::new() }];
                match this {
                    Some(_) => cx.bind(name, Value::label(function)),
                    None => cx.bind_group(function, [name].into_iter(), member),
                }
            }
            Ok(Next::goto(main))
        }
        Closures { closures, body } => {
            let names: List<Name> =
                closures.iter().map(|&it| cx.read::<Closure>(it).name).collect();
            cx.bind_group(node, names.into_iter(), |cx| {
                closures.iter().map(|&it| member(cx, it)).collect()
            });
            Ok(Next::goto(body))
        }
    }
}

fn member(cx: &Evaluator, closure: Node) -> Member {
    let Closure { name, code, captured: outside } = cx.read(closure);
    let function =
        cx.lookup(code).as_label(cx).unwrap_or_else(|| fault("a closure of what is not code"));
    let Code { this, captured, .. } = cx.read(function);
    let needs = captured.into_iter().zip(outside).chain(this.zip(Some(name))).collect();
    Member { name: Some(name), function, needs }
}
