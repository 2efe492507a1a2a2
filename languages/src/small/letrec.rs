//! Recursive functions.

use crate::expr::PHRASE;
use crate::lc::Fun;
use crate::prelude::*;

layer! {
    /// `let rec f x = a and g y = b in c`.
    language letrec: lc;

    class LetRec: Control { definitions: [Definition] in definitions, body: Expr in definitions }
    class Definition { export name: Binder, function: Fun }

    /// `f x = a`.
    category RECURSIVE: Node as "a name";
    syntax RECURSIVE = name:NAME function:DEFINITION => Definition;
    syntax OPERATION =
        "let" "rec" definitions:[RECURSIVE ! "and"]+ "in" ! body:EXPRESSION => LetRec;
    syntax PHRASE = "let" "rec" definitions:[RECURSIVE ! "and"]+ => {
        let body = crate::expr::end_of_definition(cx);
        cx.add(LetRec { definitions, body })
    };
}

/// Checks that `let rec` defines functions only.
#[pass(letrec, check, before = "resolve-names")]
fn check_recursion(program: &mut Program) -> Result<(), Diagnostic> {
    let mut definitions =
        program.descendants(program.root).filter_map(|it| program.get::<Definition>(it));
    match definitions.find(|it| !program.is::<Fun>(it.function)) {
        Some(Definition { name, function }) => Err(program
            .error(function, "`let rec` defines functions only")
            .help(format!("give `{}` a parameter, or use a plain `let`", program.spelling(name)))),
        None => Ok(()),
    }
}

#[cases(EVALUATE, letrec)]
fn evaluate(cx: &mut Evaluator, node: Node) -> Outcome {
    match node {
        LetRec { definitions, body } => {
            let definitions = definitions.iter().map(|&it| cx.read::<Definition>(it));
            let functions: List<_> = definitions.map(|it| (it.name, it.function)).collect();
            cx.bind_recursive(node, &functions);
            Ok(Next::goto(body))
        }
    }
}
