//! A snapshot of each kind of message, beside the command that causes it.

fn transcript(name: &str, cases: &[(&str, &str)]) {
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

#[test]
fn run_time() {
    transcript(
        "run_time",
        &[
            ("run --lang lcpair --to ppc", "(fun p ->\n  fst p) 42"),
            ("run --lang lc --to ppc", "1 + (fun x -> 1 / x) 0"),
            ("run --lang lc --to ppc", "(fun x -> x) = (fun x -> x)"),
            ("run --lang lc --to ppc", "(fun x -> 1 + x x) (fun x -> 1 + x x)"),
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
            ("run --lang stlc+list", ""),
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
