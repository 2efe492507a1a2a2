//! A snapshot of each kind of message, beside the command that causes it.

pub fn transcript(name: &str, cases: &[(&str, &str)]) {
    let show = |&(command, input): &(&str, &str)| {
        let done = nanoc::capture(&command.split(' ').collect::<Vec<_>>(), input);
        let input: String = input.lines().map(|line| format!("< {line}\n")).collect();
        format!(
            "$ nanoc {command}\n{input}{}{}[status {}]\n\n",
            done.output, done.errors, done.status
        )
    };
    let text: String = cases.iter().map(show).collect();
    insta::assert_snapshot!(name, text);
}

#[test]
fn syntax() {
    transcript(
        "syntax",
        &[
            ("check --lang lcpair", "(1,\n  2"),
            ("check --lang lcpair", "fun -> 1"),
            ("check --lang lcpair", "let x = 1 in x"),
            ("check --lang lc", "(1, 2)"),
            ("check --lang lc", ""),
            ("check --lang lc", "λx. x + Y"),
            ("check --lang lc", "1 (* a (* b *)"),
            ("check --lang lc", "fun x \u{2192} x"),
            ("check --lang expr", "99999999999999999999"),
            ("--lang expr --to ppc --no-runtime", "2147483649"),
            ("check --lang minicaml-dyn", "let main () = \"a\\300\""),
            ("check --lang primitive", "%ad(1, 2)"),
        ],
    );
}

#[test]
fn repairs() {
    let sources = [
        "let f x = if x > 0 1 else 2",
        "let f x =\n  if x > 0\n    print_int x\n  else ()",
        "let f x = mtach x with _ -> 1",
        "let a = (1 + 2\nlet b = [1; 2]]\nlet c = fun x -> -> x\nlet d = if a b else c",
        "let f x = begin x + 1",
        "type t = A | | B of",
        "let a = 1 +* in 2\nclass c = object end",
    ];
    minicaml("repairs", "check --lang minicaml", &sources);
    let cases = [
        ("check --lang minicaml --error-format short", sources[1]),
        ("check --lang minicaml --error-format json", sources[1]),
        ("run --lang lcpair+let+cond", "let x 1 in if x = 1 thne (x, 2) else (0, 0)"),
    ];
    transcript("more_repairs", &cases);
}

#[test]
fn names() {
    transcript(
        "names",
        &[
            ("check --lang lc", "fun count -> cuont + total"),
            ("check --lang lc --error-format short", "λx.\n  λy. z"),
            ("check --lang lc --error-format json", "fun x -> y"),
            ("check --lang letrec", "let rec x = 1 in x"),
            ("check --lang minicaml-dyn", "let x = 1"),
            ("check --lang cps", "program -> r = jump r(1, 2)"),
        ],
    );
}

#[test]
fn types() {
    transcript(
        "types",
        &[
            ("check --lang stlc", "(fun (x : int) -> x) true"),
            ("check --lang stlc", "fun x -> x"),
            ("check --lang stlcsum", "inl 1"),
            ("check --lang stlcpair", "fst 42"),
            ("check --lang letpoly", "fun x -> x x"),
            ("check --lang polystlc", "1 @int"),
            ("check --lang polystlc", "fun (x : itn) -> x"),
            ("check --types --lang letpoly+pair+sum", "fun f p -> (f (fst p), inl (snd p))"),
            ("check --types --lang polystlc", "fun (type a) (f : forall b. b -> a) -> f @int"),
        ],
    );
}

fn minicaml(name: &str, command: &str, sources: &[&str]) {
    transcript(name, &sources.iter().map(|&source| (command, source)).collect::<Vec<_>>());
}

#[test]
fn minicaml_mistakes() {
    minicaml(
        "minicaml_mistakes",
        "check --lang minicaml",
        &[
            "let area r = 3.14 * r",
            "let count n = if n = 0 then 0 else count (n - 1)",
            "let _ = List.lenght []",
            "let () = print_int (max 1)",
            "let a = 1 + true\nlet b = a ^ 2\nlet c = if a > 0 then 1",
            "let f = function Some (1, _) -> 0 | None -> 1 | None -> 2",
            "let () = Printf.printf \"%d\" \"one\"",
            "module M : sig val x : int end = struct let x = \"a\" end",
            "module F (X : sig val x : int end) = struct end module M = F (struct end)",
            "module M = struct type t = A end let _ = A",
            "let f (type a) (x : a) = x + 1",
            "let f ~x = x + 1 let _ = f ~y:1",
        ],
    );
}

#[test]
fn minicaml_refusals() {
    minicaml(
        "minicaml_refusals",
        "check --lang minicaml --error-format short",
        &[
            "let o = object end",
            "let v = `A",
            "type 'a t = A : int t",
            "let m = (module List : S)",
            "module rec M : sig end = struct end",
            "external f : int -> int = \"f\"",
            "let () = Thread.yield ()",
            "module type S = module type of String",
            "module type T = S with module N = A",
            "module type S = sig module type T end",
            "module type S = sig type t := int end",
            "let f (s : Set.Make(String).t) = s",
            "let x = a.%(0)",
            "let f (x : int as 'a) = x",
            "let f = function _ -> .",
            "type t = ..",
            "type 'a t = 'a list constraint 'a = int",
            "let n = 1n",
            "let x = [%here]",
            "#use \"other.ml\";;",
            "let f x = 1 + (x < 2)",
            "let f x = if x > 0 then",
        ],
    );
}

#[test]
fn run_time() {
    transcript(
        "run_time",
        &[
            ("run --lang lcpair --to ppc", "(fun p ->\n  fst p) 42"),
            ("run --lang lc --to ppc", "1 + (fun x -> 1 / x) 0"),
            ("run --lang lc --to ppc", "(fun x -> x) = (fun x -> x)"),
            ("run --lang lc --to ppc", "(fun x -> 1 + x x) (fun x -> 1 + x x)"),
            (
                "run --lang minicaml --to ppc",
                "exception Oh of int * string let () = print_int 1; raise (Oh (2, \"no\"))",
            ),
            ("run --lang minicaml-dyn --to ppc", "let main () = raise [\"oh\"; 'n']"),
        ],
    );
}

#[test]
fn usage() {
    transcript(
        "usage",
        &[
            ("--lang lcpiar --to ppc", ""),
            ("--lang pair --to pcc", ""),
            ("--lang cond --to lc", ""),
            ("--lang lc", ""),
            ("--to ppc", ""),
            ("--to ppc missing.lc", ""),
            ("--lang lc --to ppc -o missing/a", "1"),
            ("--lang lc --to ppc --dump-after simplfy", ""),
            ("run --lang typed", ""),
            ("run --lang lc+cps", ""),
            ("run --lang stlc+join", ""),
            ("run --lang lc --stats", ""),
            ("new Pair", ""),
        ],
    );
}

#[test]
fn sessions() {
    transcript(
        "sessions",
        &[
            (
                "repl",
                "let x = 1\nlet add y =\n  x + y;;\nlet x = 10\nadd x\nlet z = 1 / 0\nz\n(1,\n\nlet rec f n = g and g n = 2\nf 0 0",
            ),
            (
                "repl --lang letpoly+pair",
                "let id x = x\n(id 1, id true)\nid + 1\nlet same (x : 'a) (y : 'a) = x",
            ),
            ("repl --lang imp", "x := 2\nwhile x < 100 do x := x * x done\nx + 1"),
            (
                "repl --lang minicaml-dyn",
                "let l = [1; 'a']\nprint_int (hd l); print_newline ()\ntl l",
            ),
        ],
    );
}
