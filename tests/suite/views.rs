//! The layer `views`, as far as it needs no solver.

use nanoc::capture;

const NEXT: &str = "view P (n : int) : int = n + 1 ";
const RANGE: &str = "view Range (a : int, b : int, x : int) iterates (x) = a <= b && (x = a || Range (a + 1, b, x)) ";

#[test]
fn views_stand_wherever_patterns_do() {
    let cases = [
        (NEXT, "let P k = 3 let f (P a) (P b) = a + b let () = print_int (f k 4)", "4"),
        (NEXT, "exception E of int let () = try raise (E 3) with E (P n) -> print_int n", "2"),
        (
            NEXT,
            "let () = match 3 with exception Not_found -> () | (P n as m) when m > 3 -> () | P n | n -> print_int n",
            "2",
        ),
        (
            NEXT,
            "type r = { a : int; b : int list } let () = match { a = 1; b = [5] } with { a = P n; b = [P m] } -> print_int (n + m) | _ -> ()",
            "4",
        ),
        (
            NEXT,
            "let f ~y:(P k) = k let () = match lazy (f ~y:3) with lazy (P k) -> print_int k",
            "1",
        ),
        (NEXT, "let ( let* ) x f = f x let () = let* (P k) = P 3 in print_int k", "3"),
        (
            "",
            "let f = function (view 2 * n) -> n | (view 2 * n + 1) -> 100 * n let () = print_int (f (-7) + f 8)",
            "-396",
        ),
        ("", "let () = let view a, b where (3, [4]) = (a + 1, b :: _) in print_int (a + b)", "6"),
        (
            RANGE,
            "let () = for x, y where Range (1, 3, x) && Range (x, 3, y) && x + y = 4 do Printf.printf \"%d%d \" x y done",
            "13 22 ",
        ),
        (
            "",
            "view Even (n : int) = n = 0 | n > 0 && Odd (n - 1) and Odd (n : int) = n > 0 && Even (n - 1) let () = Printf.printf \"%b %b\" (Even 10) (Odd 10)",
            "true false",
        ),
        (
            "",
            "view Pair (a : 'a, b : 'b) : 'a * 'b = (a, b) let () = let Pair (x, y) = (1, \"a\") in let Pair (_, q) = Pair (2.5, x) in print_string y; print_int q",
            "a1",
        ),
        (
            "",
            "view Pos (n : int) : int = n where n > 0 let () = try print_int (Pos 0) with Match_failure _ -> print_string \"none\"",
            "none",
        ),
    ];
    for (views, source, expected) in cases {
        for target in [&["--to", "kernel"], crate::MACHINES[0]] {
            let done = capture(
                &[&["run", "--verify", "--lang", "minicaml+views"], target].concat(),
                &format!("{views}{source}"),
            );
            assert_eq!(done.output, expected, "{source}: {}", done.errors);
        }
    }
}

#[test]
fn mistakes_are_named() {
    let sources = [
        "view Square (n : int) : int = n * n",
        "view A (n : int) : int = n || n + 1",
        "view A (n : int) : int returns (m) = n",
        "view A (n : int) : int = n + limit",
        "view A (n : int) : int = n + \"a\"",
        "view A (n : 'a) : 'b = n",
        "view A (n : int) : int returns (result) = n let f (A x) = x",
        "view A (n : int) : int returns (n) = n let x = A 1",
        "view A (n : int) : int = n let x = A",
        "view A (n : int) : int matches (result = A n) = n",
        "view A (n : int) : int = n where notall (n)",
        "invariant (x : int) = x > 0",
        "let () = for x where x > 0 do () done",
        &format!("{RANGE}let y = let view x where Range (1, 3, x) in x"),
        "module M : sig view A (n : int) : int end = struct view A (n : int) : int returns (n) = n end",
        "let f t = let view b where t = b :: _ in b",
        "type t = Z | S of t view Even (n : t) = n = Z | n = S (S m) && Even m let f n = let view m where n = m && (Even m || Even (S m)) in m",
    ];
    let cases = sources.map(|it| ("check --lang minicaml+views --error-format short", it));
    crate::diagnostics::transcript("views", &cases);
}

/// With a nursery of nothing, each allocation costs a collection.
#[test]
fn a_view_on_integers_allocates_nothing() {
    let source = "module N : sig type t val of_int : int -> t view Zero : t view Succ (n : t) : t end = struct
          type t = int let of_int = abs view Zero : t = 0 view Succ (n : t) : t = n + 1 where n >= 0 end
        let rec count total = function N.Succ (N.Succ n) -> count (total + 1) n | _ -> total
        let () = exit (count 0 (N.of_int (String.length Sys.argv.(1))))";
    let instructions = |nursery, length: usize| {
        let flags =
            ["run", "--lang", "minicaml+views", "--to", "ppc", "--stats", "--nursery", nursery];
        let done = capture(&[&flags[..], &["--", &"x".repeat(length)]].concat(), source);
        assert_eq!(usize::from(done.status), length / 2);
        done.errors.trim().rsplit(' ').next().unwrap().parse::<i64>().unwrap()
    };
    let per_step = |nursery| (instructions(nursery, 400) - instructions(nursery, 200)) / 100;
    assert_eq!(per_step("0"), per_step("1000000"));
}
