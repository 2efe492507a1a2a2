//! Deep effect handlers, whose continuations can be resumed any number of times.
//!
//! Once a program is in `kernel`, each expression becomes a *computation*: a function of the
//! continuation `k` that wants its value. `f x` becomes, in effect, `fun k -> f x k`.
//!
//! A continuation reaches only as far as the nearest `handle` or `try`, which runs its body as an
//! ordinary call and looks at the *answer*. To perform an effect is therefore just to return an
//! answer that holds `k`, instead of calling `k`.

use nanoc::languages::atom::Atom;
use nanoc::languages::base::Defining;
use nanoc::languages::exception::{Raise, Try};
use nanoc::languages::join::{Goto, Join, Switch};
use nanoc::languages::lc::{Apply, Fun};
use nanoc::languages::letrec::{Definition, LetRec};
use nanoc::languages::{cond::If, r#let::Let, primitive::Perform};
use nanoc::prelude::*;

layer! {
    /// `perform e`, and `handle e with request resume -> e`.
    language effects: lc;

    class Request: Expr { value: Expr }
    class Handle: Control {
        body: Expr,
        request: Binder,
        resume: Binder,
        handler: Expr in request + resume,
    }

    syntax APPLICATION = "perform" value:OPERAND => Request;
    syntax OPERATION = "handle" > body:EXPRESSION _ "with" request:NAME resume:NAME "->"
        > handler:EXPRESSION => Handle;
}

values! {
    /// A body has ended with a value.
    static FINISHED: Kind =
        Kind::data("finished", "a finished body", &["result"], "finished ^").of("an answer");
    /// The body of a `try` has raised an exception.
    static RAISED: Kind =
        Kind::data("raised", "a failed body", &["exception"], "raised ^").of("an answer");
    /// A body waits for a reply. `complaint` ends the program with the position of the `perform`.
    static WAITING: Kind =
        Kind::data("waiting", "a waiting body", &["request", "rest", "complaint"], "waiting ^")
            .of("an answer");
}

/// Makes continuations into functions.
#[translator(effects + kernel -> kernel, strict)]
fn translate_effects(cx: &mut Rewriter, node: Node) -> Node {
    match node {
        Expr {} if node == cx.root => {
            if let Some(Defining(true)) = cx.fact() {
                let error = cx.error(node, "with effects, a definition cannot outlast its phrase");
                cx.report(error.help("write `let ... in ...`"));
            }
            let program = next!();
            quote!(
                cx,
                "let answer = $program (fun v -> %finished(v)) in
                 if %is_finished(answer) then %result(answer) else %complaint(answer) 0"
            )
        }
        Request { value } => quote!(
            cx,
            r#"fun k -> $value (fun v ->
                 %waiting(v, k, fun _ -> %stuck("nothing handles this effect")))"#
        ),
        // What is resumed is examined again, so the handler also gets its later effects.
        Handle { body, request, resume, handler } => quote!(
            cx,
            "let rec examine answer k =
               if %is_finished(answer) then k %result(answer) else
               let $request = %request(answer) in
               let rest = %rest(answer) in
               let $resume = fun reply later -> examine (rest reply) later in
               $handler k in
             fun k -> examine ($body (fun v -> %finished(v))) k"
        ),
        // An effect passes through, and the `try` is set up again when its body is resumed.
        Try { body, name, handler } => quote!(
            cx,
            "fun k ->
               let rec guard rest reply =
                 let answer = try rest reply with e -> %raised(e) in
                 if %is_finished(answer) then k %result(answer)
                 else if %is_raised(answer) then let $name = %exception(answer) in $handler k
                 else %waiting(%request(answer), guard %rest(answer), %complaint(answer)) in
               guard $body (fun v -> %finished(v))"
        ),
        Raise { value } => quote!(cx, "fun k -> $value (fun v -> raise v)"),

        Atom {} => {
            let atom = cx.copy(node);
            quote!(cx, "fun k -> k $atom")
        }
        Fun { parameter: Bind { name }, body } => quote!(cx, "fun k -> k (fun $name -> $body)"),
        Apply { function, argument } => {
            quote!(cx, "fun k -> $function (fun f -> $argument (fun x -> f x k))")
        }
        Let { pattern: Bind { name }, value, body } => then(cx, value, name, body),
        LetRec { definitions, body } => cx.add(LetRec { definitions, body }),
        Definition { name, function: Fun { parameter, body } } => {
            let function = cx.add(Fun { parameter, body });
            cx.add(Definition { name, function })
        }
        If { condition, yes, no } => {
            quote!(cx, "fun k -> $condition (fun v -> if v then $yes k else $no k)")
        }
        Switch { index, arms } => {
            with_values(cx, &[index], |cx, values| cx.add(Switch { index: values[0], arms }))
        }
        Perform { primitive, operands } => with_values(cx, &operands, |cx, operands| {
            let result = cx.add(Perform { primitive, operands });
            quote!(cx, "fun k -> k $result")
        }),
        // A `goto` may now be within a continuation, so its label becomes a function.
        Join { scope, label, parameters, body } => {
            let mut function = body;
            for name in parameters.into_iter().rev() {
                function = quote!(cx, "fun $name -> $function");
            }
            quote!(cx, "let $label = $function in $scope")
        }
        Goto { label, arguments } => with_values(cx, &arguments, |cx, arguments| {
            let mut call = cx.add(Variable { name: label });
            for argument in arguments {
                call = quote!(cx, "$call $argument");
            }
            call
        }),
        Bind { name } => cx.add(Bind { name }),
    }
}

/// The computation that runs `first`, and then `rest` with `name` for its value.
fn then(cx: &mut Rewriter, first: Node, name: Name, rest: Node) -> Node {
    quote!(cx, "fun k -> $first (fun $name -> $rest k)")
}

/// The computation that runs `operands` from left to right, and then what `rest` makes of variables
/// for their values.
fn with_values(
    cx: &mut Rewriter,
    operands: &[Node],
    rest: impl FnOnce(&mut Rewriter, List<Node>) -> Node,
) -> Node {
    let names: List<Name> = operands.iter().map(|_| cx.fresh("v")).collect();
    let variables = names.iter().map(|&name| cx.add(Variable { name })).collect();
    let mut computation = rest(cx, variables);
    for (&operand, name) in operands.iter().zip(names).rev() {
        computation = then(cx, operand, name, computation);
    }
    computation
}
