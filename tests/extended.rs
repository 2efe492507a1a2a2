//! Mini-Caml with layers from outside.

use nanoc::prelude::*;

layer! {
    /// `larger a b`, which knows nothing of Mini-Caml.
    language larger: expr;

    class Larger: Expr { left: Expr, right: Expr }
    syntax APPLICATION = "larger" left:OPERAND right:OPERAND => Larger;
}

#[cases(TYPE_OF, larger)]
fn type_of(cx: &mut Checker, node: Node) -> Typing {
    match node {
        Larger { left, right } => cx.expect_a(left, Int {}).and(cx.expect_a(right, Int {})),
    }
}

/// Compares the operands.
#[translator(larger -> let + cond)]
fn expand_larger(cx: &mut Rewriter, node: Node) -> Node {
    match node {
        Larger { left, right } => {
            quote!(cx, "let x = $left in let y = $right in if x < y then y else x")
        }
    }
}

mod repeat {
    use nanoc::prelude::*;

    layer! {
        /// `repeat e until c done`, which builds on the loops of Mini-Caml.
        language repeat: minicaml;

        class Repeat: Expr { body: Expr, condition: Expr }
        syntax OPERATION = "repeat" body:EXPRESSION "until" condition:EXPRESSION "done" => Repeat;
    }

    #[cases(TYPE_OF, repeat)]
    fn type_of(cx: &mut Checker, node: Node) -> Typing {
        match node {
            Repeat { body, condition } => {
                cx.expect_a(condition, Bool {}).and(cx.expect_named(body, "unit"))
            }
        }
    }

    /// Runs the body within the condition of a `while`.
    #[translator(repeat -> loops)]
    fn expand_repeat(cx: &mut Rewriter, node: Node) -> Node {
        match node {
            Repeat { body, condition } => {
                quote!(cx, "while $body; if $condition then false else true do () done")
            }
        }
    }
}

const SOURCE: &str = "
    module F (X : sig val least : int end) = struct let lift n = larger n X.least end
    module M : sig val lift : int -> int end = F (struct let least = 2 end)
    module S = Set.Make (Int)
    let x = ref 0
    let () = repeat Printf.printf \"%d \" (M.lift !x); incr x until !x > 3 || S.mem 9 S.empty done";

#[test]
fn two_layers_work_in_the_evaluator_and_on_a_machine() {
    for target in [&["--to", "minicaml+larger+repeat"][..], &["--to", "ppc"]] {
        let done = nanoc::capture(
            &[&["run", "--lang", "minicaml+larger+repeat"], target].concat(),
            SOURCE,
        );
        assert_eq!(done.errors + &done.output, "2 2 2 3 ");
    }
}

#[test]
fn their_constructs_are_checked() {
    let done = nanoc::capture(&["check", "--lang", "minicaml+larger"], "let x = larger 1 \"a\"");
    assert!(done.status == 1 && done.errors.contains("`string`, but `int` is expected"));
}

const INTEGER: Sort = Sort::Only(&nanoc::languages::base::INTEGER);

values! {
    static TRIPLE: Primitive =
        Primitive::pure("triple", &[INTEGER], INTEGER, |it| Ok((3 * it[0].number()).into()));
}

// The collector has a `mark` and a `reach` of its own.
nanoc_support::inventory::submit!(nanoc::RuntimeSource {
    name: "triple.low",
    text: "constant mark = 3
        function reach(n) = n * mark
        inline primitive_triple(n) = tagged(reach(untagged(n)))",
});

#[test]
fn a_routine_may_have_the_name_of_one_of_the_run_time_system() {
    let flags = ["run", "-O0", "--stress", "1", "--lang", "primitive", "--to", "ppc"];
    let done = nanoc::capture(&flags, "%triple(14)");
    assert_eq!(done.errors + &done.output, "42\n");
}
