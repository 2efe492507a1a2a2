//! What the author of a faulty extension is told, and the user of two that clash.

use nanoc::languages::expr::Add;
use nanoc::prelude::*;

/// Lines move, so they are checked to be there and then left out.
fn refusal(language: &str, source: &str) -> String {
    let done = nanoc::capture(&["run", "--lang", language, "--to", "ppc"], source);
    let mut pieces = done.errors.split("tests/mistakes.rs:");
    let start = pieces.next().unwrap().to_owned();
    let text = pieces.fold(start, |text, piece| {
        let rest = piece.trim_start_matches(|c: char| c.is_ascii_digit());
        assert!(rest.len() < piece.len());
        text + "tests/mistakes.rs:LINE" + rest
    });
    format!("{text}[status {}]", done.status)
}

layer! {
    language forgetful: expr;
    class Half: Expr { operand: Expr }
    class Third: Expr { operand: Expr }
}

#[translator(forgetful -> expr)]
fn expand_half(cx: &mut Rewriter, node: Node) -> Node {
    match node {
        Half { operand } => quote!(cx, "$operand / 2"),
    }
}

#[test]
fn a_missing_rule() {
    insta::assert_snapshot!(refusal("forgetful", "1"));
}

#[test]
fn a_missing_case() {
    insta::assert_snapshot!(refusal("stlc+forgetful", "1"));
}

layer! {
    language sloppy: expr;
    class Partly: Expr { operand: Expr }
    class Misfit: Expr { operand: Expr }
    class Local: Expr { name: Binder, value: Expr, body: Expr in name }
    class Foreign: Expr { operand: Expr }
    class Unhygienic: Expr { operand: Expr }
    class Mistyped: Expr { operand: Expr }
    syntax APPLICATION = "partly" operand:OPERAND => Partly
        | "misfit" operand:OPERAND => Misfit
        | "local" name:NAME value:OPERAND body:OPERAND => Local
        | "foreign" operand:OPERAND => Foreign
        | "unhygienic" operand:OPERAND => Unhygienic
        | "mistyped" operand:OPERAND => Mistyped;
}

#[translator(sloppy -> lc)]
fn expand_sloppy(cx: &mut Rewriter, node: Node) -> Node {
    match node {
        Partly { operand: operand @ Integer { .. } } => operand,
        Misfit { operand } => quote!(cx, "fun $operand -> 1"),
        Local { name, value, body } => quote!(cx, "(fun $name -> $value) $body"),
        Foreign { operand } => quote!(cx, "if $operand then 1 else 0"),
        Unhygienic { operand } => quote!(cx, "x + $operand"),
        Mistyped { operand } => cx.read::<Add>(operand).left,
    }
}

#[test]
fn a_construct_left_untranslated() {
    insta::assert_snapshot!(refusal("sloppy", "partly 1 + partly true"));
}

#[test]
fn a_wrong_field() {
    insta::assert_snapshot!(refusal("sloppy", "1 + misfit 2"));
}

#[test]
fn a_variable_that_escapes() {
    insta::assert_snapshot!(refusal("sloppy", "local x 1 (x + 1)"));
}

#[test]
fn a_template_outside_its_target() {
    insta::assert_snapshot!(refusal("sloppy", "foreign true"));
}

#[test]
fn a_template_that_would_capture() {
    insta::assert_snapshot!(refusal("sloppy+lc", "fun x -> unhygienic 1"));
}

#[test]
fn a_node_read_as_the_wrong_class() {
    insta::assert_snapshot!(refusal("sloppy", "mistyped 1"));
}

layer! {
    language shift: expr;
    precedence shift: left above comparison below additive;
    syntax OPERATION = left:OPERATION "<<" right:OPERATION @shift => Add;
}

layer! {
    language append: expr;
    precedence append: right above comparison below additive;
    syntax OPERATION = left:OPERATION "++" right:OPERATION @append => Add;
}

#[test]
fn operators_that_are_not_ordered() {
    insta::assert_snapshot!(refusal("shift+append", "1"));
    assert_eq!(nanoc::capture(&["run", "--lang", "shift"], "1 << 2").output, "3\n");
}

layer! {
    language first: expr;
    syntax APPLICATION = "fst" operand:OPERAND => { operand };
}

#[test]
fn a_keyword_with_two_meanings() {
    insta::assert_snapshot!(refusal("first+lcpair", "1"));
}

layer! { language loud: expr; }
layer! { language idle: expr; }
layer! { language loud-idle: loud + idle; }

#[cases(EVALUATE, loud)]
fn evaluate_loudly(cx: &mut Evaluator, node: Node) -> Outcome {
    match node {
        Add { .. } => cx.print(b"+").and_then(|_| next!()),
    }
}

#[cases(EVALUATE, idle)]
fn evaluate_lazily(cx: &mut Evaluator, node: Node) -> Outcome {
    match node {
        Add { left, .. } => Ok(Next::goto(left)),
    }
}

#[cases(EVALUATE, loud-idle)]
fn evaluate_both_ways(cx: &mut Evaluator, node: Node) -> Outcome {
    match node {
        Add { .. } => EVALUATE.named::<Add>("loud")(cx, node),
    }
}

#[test]
fn two_cases_for_one_class() {
    insta::assert_snapshot!(refusal("loud+idle", "1"));
    assert_eq!(
        nanoc::capture(&["run", "--lang", "loud-idle", "--to", "loud-idle"], "1 + 2").output,
        "+3\n"
    );
}

layer! { language hen: expr; class Hen: Expr {} }
layer! { language egg: expr; class Egg: Expr {} }

#[translator(hen -> expr, before = "expand-egg")]
fn expand_hen(cx: &mut Rewriter, node: Node) -> Node {
    match node {
        Hen {} => quote!(cx, "1"),
    }
}

#[translator(egg -> expr, before = "expand-hen")]
fn expand_egg(cx: &mut Rewriter, node: Node) -> Node {
    match node {
        Egg {} => quote!(cx, "2"),
    }
}

#[test]
fn translators_that_each_want_to_be_first() {
    insta::assert_snapshot!(refusal("hen+egg", "1"));
}

layer! { language stranded: expr; class Stranded: Expr {} }

#[test]
fn a_layer_without_a_translator() {
    insta::assert_snapshot!(refusal("stranded", "1"));
}

layer! {
    language hasty: cond;
}

/// Takes every sum for its left part, which is well formed and wrong.
#[translator(hasty)]
fn drop_addends(cx: &mut Rewriter, node: Node) -> Node {
    match node {
        Add { left, .. } => left,
    }
}

#[test]
fn a_pass_that_changes_behaviour_is_named() {
    let run = |flags: &[&str]| {
        nanoc::capture(&[&["run", "--lang", "hasty", "--to", "ppc"], flags].concat(), "40 + 2")
    };
    assert_eq!(run(&["--verify"]).output, "40\n");
    assert_eq!(run(&["--verify-behaviour", "--skip", "drop-addends"]).output, "42\n");
    let blamed = run(&["--verify-behaviour"]);
    assert_eq!(blamed.status, 70);
    assert!(
        blamed.errors.starts_with("error: pass `drop-addends` (tests/mistakes.rs:"),
        "{}",
        blamed.errors
    );
    assert!(
        blamed.errors.contains("before it the program gives 42, and after it the program gives 40")
    );
}

layer! {
    language trusting: expr;
    class Least: Expr { left: Expr, right: Expr }
    syntax APPLICATION = "least" left:OPERAND right:OPERAND => Least;
    translator expand_least(trusting -> let + cond) {
        Least { left, right } => "let x = $left in let y = $right in if x < y then x else y",
    }
}

#[cases(TYPE_OF, trusting)]
fn type_of_least(cx: &mut Checker, node: Node) -> Typing {
    match node {
        Least { left, .. } => cx.expect_a(left, Int {}),
    }
}

#[test]
fn a_child_that_is_never_checked() {
    insta::assert_snapshot!(refusal("stlc+trusting", "least 1 true"));
}

layer! {
    language stringly: minicaml;
    class Successor: Expr { operand: Expr }
    syntax APPLICATION = "next" operand:OPERAND => Successor;
    typing Successor { operand: "int" } => "int";
}

#[translator(stringly -> minicaml)]
fn expand_next(cx: &mut Rewriter, node: Node) -> Node {
    match node {
        Successor { operand } => quote!(cx, "string_of_int ($operand + 1)"),
    }
}

#[test]
fn a_lowering_that_is_ill_typed() {
    insta::assert_snapshot!(refusal("stringly", "print_int (next 1)"));
}
