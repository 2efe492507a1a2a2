//! Deep and long programs go all the way, on a thread with an ordinary stack.

use crate::output;

const SIZE: usize = 30_000;

fn everywhere(language: &str, source: &str, expected: &str) {
    for flags in [
        &["--to", language][..],
        &["--to", "ppc", "--engine", "sim", "-O0"],
        &["--to", "ppc", "--engine", "sim"],
    ] {
        assert_eq!(
            output(&[&["run", "--lang", language], flags].concat(), source).trim_end(),
            expected
        );
    }
    for target in [language, "closed"] {
        let text = output(&["--lang", language, "--to", target, "-O0"], source);
        assert_eq!(output(&["run", "--lang", target, "--to", target], &text).trim_end(), expected);
    }
}

#[test]
fn a_long_sum() {
    everywhere(
        "stlc",
        &format!("(fun (x : int) -> 0{}) 1", " + x".repeat(SIZE)),
        &SIZE.to_string(),
    );
}

#[test]
fn nested_definitions() {
    everywhere(
        "letpoly",
        &format!("let f x = x + 1 in let x = 0 in {} x", "let x = f x in ".repeat(SIZE)),
        &SIZE.to_string(),
    );
}

#[test]
fn nested_pairs() {
    let pairs = format!("{}0{}", "(1, ".repeat(SIZE), ")".repeat(SIZE));
    everywhere("stlcpair", &pairs, &pairs);
}

#[test]
fn a_chain_of_conditionals() {
    let chain: String = (0..SIZE).map(|n| format!("if x = {n} then {} else ", n * 2)).collect();
    everywhere("lclet+cond", &format!("let f x = {chain} 0 in f 1 + f 20000"), "40002");
}

#[test]
fn nested_functions() {
    everywhere("lc", &format!("({}x){}", "fun x -> ".repeat(SIZE), " 7".repeat(SIZE)), "7");
}

#[test]
fn a_long_list() {
    let length = "let rec length l = if l = [] then 0 else inc (length (tl l))";
    everywhere(
        "minicaml-dyn",
        &format!("{length} let main () = print_int (length [1{}])", "; 'a'".repeat(SIZE - 1)),
        &SIZE.to_string(),
    );
}

#[test]
fn types_that_double_are_shared_and_shown_in_part() {
    let doubling = format!("let x = 1 in {}", "let x = (x, x) in ".repeat(200));
    assert_eq!(
        output(&["check", "--lang", "letpoly+pair"], &format!("{doubling} fun y -> x = y")),
        ""
    );
    let refused = nanoc::capture(
        &["check", "--lang", "letpoly+pair", "--error-format", "short"],
        &format!("{doubling} x + 1"),
    );
    assert!(refused.status == 1 && refused.errors.len() < 2000 && refused.errors.contains("..."));
}

#[test]
fn a_source_past_the_limit_is_refused() {
    let refused = nanoc::capture(&["check", "--lang", "expr"], &" ".repeat(33 << 20));
    assert!(refused.status == 1 && refused.errors.contains("at most 32 megabytes"));
}

fn minicaml(source: &str, expected: &str) {
    for target in crate::MACHINES.iter().copied().chain([&["--to", "minicaml", "-O0"][..]]) {
        assert_eq!(output(&[&["run", "--lang", "minicaml"], target].concat(), source), expected);
    }
}

#[test]
fn a_long_list_literal() {
    minicaml(
        &format!("let () = print_int (List.length [{}])", "1; ".repeat(SIZE)),
        &SIZE.to_string(),
    );
}

#[test]
fn a_match_over_thousands_of_constructors() {
    let constructors: String = (0..5000).map(|n| format!("| A{n} | B{n} of int ")).collect();
    let arms: String = (0..5000).map(|n| format!("| A{n} -> {n} | B{n} x -> x + {n} ")).collect();
    minicaml(
        &format!(
            "type t = {constructors} let f = function {arms} let () = print_int (List.fold_left (fun sum x -> sum + f x) 0 [A4000; B4999 1])"
        ),
        "9000",
    );
}

#[test]
fn a_match_over_sixty_four_columns() {
    let row = |at: usize, mark, rest| {
        (0..64).map(|it| if it == at { mark } else { rest }).collect::<Vec<_>>().join(", ")
    };
    let arms: String = (0..64).map(|at| format!("| {} -> {at} ", row(at, "true", "_"))).collect();
    minicaml(
        &format!(
            "let f = function {arms} | _ -> -1 let () = print_int (f ({}))",
            row(50, "true", "false")
        ),
        "50",
    );
}

fn repeated(count: usize, part: impl Fn(usize) -> String) -> String {
    (0..count).map(part).collect()
}

#[test]
fn thousands_of_values_live_across_calls_and_branches() {
    let lets = repeated(9000, |n| format!("let v{n} = if x > {n} then [x] else up (x + {n}) in "));
    let sum = repeated(9000, |n| format!(" + List.hd v{n}"));
    let source = format!(
        "let rec up n = if n < 0 then up (n + 1) else [n] let f x = {lets} 0{sum} let () = List.iter (fun x -> print_int (f x); ignore (f 1)) [0]"
    );
    let flags =
        ["run", "--lang", "minicaml", "--to", "ppc", "--engine", "sim", "--nursery", "4096"];
    assert_eq!(output(&flags, &source), (0..9000).sum::<usize>().to_string());
}

#[test]
fn top_level_values_that_are_used_much_later() {
    let lets = repeated(3000, |n| format!("let x{} = x{n} +. x{} *. 0. +. 1. ", n + 1, n / 3));
    minicaml(
        &format!("let x0 = float (Array.length Sys.argv) {lets} let () = print_float x3000"),
        "3001.",
    );
}

#[test]
fn a_string_of_ten_megabytes() {
    let text = "abcdefghi\\n".repeat(1_000_000);
    minicaml(
        &format!(
            "let s = \"{text}\" let () = print_int (String.length s); print_char s.[9_999_998]"
        ),
        "10000000i",
    );
}

#[test]
fn what_grows_faster_than_the_source_is_refused() {
    let types = "let f x = (x, x) ".to_owned() + &"let f x = f (f x) ".repeat(40);
    let parameters = repeated(3000, |n| format!(" a{n}"));
    let closures = format!(
        "let f{parameters} = [{}] let () = print_int (Hashtbl.hash f)",
        parameters.trim().replace(' ', "; ")
    );
    for (source, reason) in
        [(types, "grown to millions of parts"), (closures, "capture over a million variables")]
    {
        let done = nanoc::capture(
            &["--lang", "minicaml", "--to", "ppc", "--error-format", "short"],
            &source,
        );
        assert!(
            done.status == 1
                && done.errors.starts_with("<stdin>:1:")
                && done.errors.contains(reason),
            "{}",
            done.errors
        );
    }
}
