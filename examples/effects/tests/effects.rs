//! Effects mean the same in the evaluator and on machines, with and without optimisation.

use nanoc_effects as _;

const LANGUAGE: &str = "effects+letrec+let+cond+pair+exception";

/// Checks what a program prints, and then its errors.
#[track_caller]
fn prints(language: &str, source: &str, expected: &str) {
    let targets: [&[&str]; 5] = [
        &[],
        &["--to", language],
        &["--to", "cps"],
        &["--to", "ppc", "--engine", "sim"],
        &["--to", "ppc64le", "--engine", "sim", "--stress", "1"],
    ];
    for target in targets {
        for level in ["-O0", "-O2"] {
            let flags = [&["run", "--lang", language, level], target].concat();
            let done = nanoc::capture(&flags, source);
            assert_eq!((done.output + &done.errors).trim_end(), expected, "{flags:?}");
        }
    }
}

#[test]
fn generators_compare_the_leaves_of_two_trees() {
    let source = include_str!("../generator.effects+letrec+let+cond+pairsum");
    prints("effects+letrec+let+cond+pairsum", source, "(true, false)");
}

#[test]
fn a_continuation_is_resumed_never_once_or_twice() {
    prints("effects", "1 + handle 10 * perform 5 with x k -> x", "6");
    prints("effects", "handle perform 1 + perform 2 with x k -> k (10 * x)", "30");
    let choices = "handle if perform 0 then 1 else if perform 0 then 2 else 3
                   with _ k -> (k true, k false)";
    prints(LANGUAGE, choices, "(1, (2, 3))");
}

#[test]
fn a_handler_forwards_by_performing() {
    let source = "handle (handle perform 1 with x k -> k (perform (x + 1))) with y k -> k (y * 7)";
    prints("effects", source, "14");
}

#[test]
fn a_try_is_part_of_the_continuation() {
    let inner = "handle (try raise (perform 1) with e -> e + 10) with x k -> k x + k 2";
    prints(LANGUAGE, inner, "23");
    let around_resume = "handle raise (perform 1) with x k -> try k 5 with e -> e + x";
    prints(LANGUAGE, around_resume, "6");
    let from_handler = "try handle (try perform 1 with _ -> 0) with x k -> raise x with e -> e";
    prints(LANGUAGE, from_handler, "1");
}

#[test]
fn statements_and_matches_can_perform() {
    let statements = "n := 0; f := (fun _ -> handle perform n + perform n with x k -> k (x + 1));
                      while n < 2 do print f 0; n := n + 1 done";
    prints("effects+imp", statements, "2\n4");
    let matches = "let f p = match p with
                     | (0, x) | (x, 0) -> perform x
                     | (n, _) -> match n with 1 -> 5 | 2 -> perform 6 | 3 -> 7 | 4 -> 8 | _ -> 9 in
                   handle (f (3, 0), f (2, 1), f (8, 1)) with x k -> k (- x)";
    prints("effects+let+tuple+matching", matches, "(-3, -6, 9)");
}

#[test]
fn errors_keep_their_positions() {
    prints("effects", "1 + perform 2", "<stdin>:1:5: run-time error: nothing handles this effect");
    let message = "<stdin>:1:8: run-time error: expected a function, found an integer";
    prints("effects", "handle perform 1 2 with x k -> k x", message);
}

#[test]
fn a_typed_language_is_refused() {
    let done = nanoc::capture(&["check", "--lang", "stlc+effects"], "1");
    assert!(done.status != 0 && done.errors.contains("effects"), "{done:?}");
}

#[test]
fn a_session_takes_expressions_but_no_definitions() {
    let phrases = "let x = 1;;\nhandle perform 1 with x k -> k (x + 1);;\n";
    let done = nanoc::capture(&["repl", "--lang", "effects+let"], phrases);
    assert!(done.output == "- = 2\n" && done.errors.contains("cannot outlast"), "{done:?}");
}
