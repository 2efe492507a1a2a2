//! Layers that are loaded from files: what they can say, their mistakes, and the examples.

use crate::{Folder, MACHINES, output};
use std::fs;

const CASES: &str = "tests/cases/layer-files.txt";

/// Splits at spaces outside single quotes. Two quotes within them are one.
fn words(command: &str) -> Vec<String> {
    let command = command.replace("''", "\0");
    let parts = command.split('\'').enumerate();
    let words = parts.flat_map(|(index, part)| match index % 2 {
        1 => vec![part],
        _ => part.split_whitespace().collect(),
    });
    words.map(|word| word.replace('\0', "'")).collect()
}

/// The case as it stands, with what its commands print now.
fn replayed(case: &str) -> String {
    let (folder, (head, commands)) = (Folder::new(), case.split_once("\n$ ").unwrap());
    let files = format!("own.layer\n{}", head.split_once('\n').unwrap().1);
    for (name, text) in files.split("\n--- ").map(|it| it.split_once('\n').unwrap()) {
        fs::write(folder.path(name), text).unwrap();
    }
    let (path, mut text) = (folder.path("own.layer"), format!("{head}\n"));
    for command in commands.split("\n$ ").map(|it| it.lines().next().unwrap()) {
        let arguments = words(&(command.replace("LAYER", &path) + " --error-format short"));
        let done = nanoc::capture(&arguments.iter().map(String::as_str).collect::<Vec<_>>(), "");
        let printed = (done.errors + &done.output).replace(&path, "LAYER");
        let printed = printed.replace(&folder.path(""), "FOLDER/");
        let is_refused = printed.contains(": error: ");
        assert!(done.status == 0 || is_refused, "{command}: {printed}");
        assert!(!printed.starts_with("LAYER") || done.status == 1, "{command}: {}", done.status);
        text += &format!("$ {command}\n{}\n", printed.trim_end());
    }
    text
}

/// `NANOC_UPDATE=1` writes what they print into the file.
#[test]
fn cases_print_what_they_show() {
    let text = fs::read_to_string(CASES).unwrap();
    let (preface, cases) = text.split_once("\n=== ").unwrap();
    let now: Vec<String> = cases.split("\n=== ").map(replayed).collect();
    if std::env::var_os("NANOC_UPDATE").is_some() {
        return fs::write(CASES, format!("{preface}\n=== {}", now.join("\n=== "))).unwrap();
    }
    cases.split("\n=== ").zip(now).for_each(|(shown, now)| assert_eq!(shown, now));
}

#[track_caller]
fn prints_everywhere(language: &str, source: &str, expected: &str) {
    let language = language.replace("@", "examples/layers/");
    for target in [&[][..], &["--to", "cps"]].iter().chain(MACHINES) {
        for level in ["-O0", "-O2"] {
            let arguments = [&["run", "--verify", "--lang", &language, level], *target].concat();
            assert_eq!(output(&arguments, source).trim_end(), expected, "{arguments:?}");
        }
    }
}

#[test]
fn comprehensions() {
    let source = "type hiding = Some | None module List = struct let concat_map = 0 end
        let all = 10 and half = function Ok n when n mod 2 = 0 -> Ok (n / 2) | _ -> Error ()
        let found = [from x in [1; 2; 3; 4] where x > 1 from Ok y in [half (Ok x); Ok all] select x, y]
        let () = Stdlib.List.iter (fun (x, y) -> Printf.printf \"%d:%d \" x y) found";
    prints_everywhere("@comprehensions.layer", source, "2:1 2:10 3:10 4:2 4:10");
    assert!(
        fs::read_to_string("examples/layers/comprehensions.layer").unwrap().lines().count() <= 15
    );
}

#[test]
fn references_are_under_the_value_restriction() {
    let source =
        "let make x = ref x in let n = make 1 in let b = make true in n := !n + 2; (!n, !b)";
    prints_everywhere("letpoly+pair+sequence+@references.layer", source, "(3, true)");
    let unsound = [
        ("letpoly", "let r = ref (fun x -> x) in r := (fun x -> x + 1); !r true"),
        ("polystlclet", "let r = fun (type a) -> ref (fun (x : a) -> x) in 1"),
    ];
    // Without the layer for it, the restriction starts with the first polymorphic rule.
    let (folder, text) =
        (Folder::new(), fs::read_to_string("examples/layers/references.layer").unwrap());
    fs::write(folder.path("careless.layer"), text.replace(" + value-restriction", "")).unwrap();
    for layer in ["examples/layers/references.layer".to_owned(), folder.path("careless.layer")] {
        for (language, source) in unsound {
            let done = nanoc::capture(
                &["check", "--lang", &format!("{language}+sequence+{layer}")],
                source,
            );
            assert!(done.status == 1 && done.errors.contains("<stdin>:1:"), "{}", done.errors);
        }
    }
}

#[test]
fn s_expressions_are_read_and_written() {
    let source =
        "(letrec ((fact! (lambda (n) (if (< n 1) 1 (* n (fact! (- n 1))))))) ; (* no comment
        (cons (fact! 5) (cons -1 #f)))";
    prints_everywhere("@sexp.layer", source, "(120, (-1, false))");
    let (sexp, usual) = ("examples/layers/sexp.layer", "lcpair+let+letrec+cond");
    let there = output(&["--lang", sexp, "--to", usual], source);
    let back = output(&["--lang", usual, "--to", sexp], &there);
    assert_eq!(output(&["run", "--lang", sexp], &back), "(120, (-1, false))\n");
    assert_eq!(output(&["repl", "--lang", sexp], "(+ 1\n2)\n"), "- = 3\n");
}

#[test]
fn a_pass_on_cps_runs_only_with_its_layer() {
    let source = "fun a b -> a * 2 + - b";
    let compiled = |language| output(&["--lang", language, "--to", "cps"], source);
    let better = compiled("lc+examples/layers/peephole.layer");
    assert!(better.contains("%add(a, a)") && better.contains("%subtract("), "{better}");
    assert!(compiled("lc").contains("%multiply(a, 2)"));
    let looping = "let rec f a b = if b = 0 then a else f (a * 2 + - b) (b - 1) in f 10 3";
    prints_everywhere("letrec+cond+@peephole.layer", looping, "63");
}

#[test]
fn dumps_are_read_back_without_the_path() {
    let (folder, language) = (Folder::new(), "stlcpair+examples/layers/power.layer");
    for format in ["text", "ron"] {
        let place = folder.path(format);
        let arguments =
            ["--lang", language, "--to", "cps", "--dump-dir", &place, "--dump-format", format];
        output(&arguments, "(2 ** 3 ** 2, true)");
        let files = fs::read_dir(&place).unwrap().map(|it| it.unwrap().path());
        let dumps: Vec<_> = files.filter(|it| !it.ends_with("power.layer")).collect();
        assert!(dumps.len() > 5);
        if format == "ron" {
            fs::remove_file(format!("{place}/power.layer")).unwrap();
        }
        for dump in dumps {
            assert_eq!(output(&["run", dump.to_str().unwrap()], ""), "(512, true)\n", "{dump:?}");
        }
    }
}

#[test]
fn every_command_takes_a_file() {
    let language = "letpoly+examples/layers/power.layer";
    let answers = output(&["repl", "--lang", language], "let cube x = x ** 3\ncube 2\n");
    assert_eq!(answers, "val cube : int -> int = <fun>\n- : int = 8\n");
    let session = "let l = [from x in [1; 2] select x + 1];;\nlet m = [from x in l select [x]];;\n";
    let answers = output(&["repl", "--lang", "examples/layers/comprehensions.layer"], session);
    assert_eq!(answers, "val l : int list = [2; 3]\nval m : int list list = [[2]; [3]]\n");
    assert!(
        output(&["explore", "--lang", language, "--to", "ppc"], "2 ** 3").contains("expand-power")
    );
    assert!(output(&["langs", language], "").contains("power        Power"));
    assert!(
        output(&["passes", "--lang", language, "--to", "ppc"], "")
            .contains("Multiplies in a loop.")
    );
    assert!(!output(&["langs"], "").contains("power"));
}

#[test]
fn a_new_layer_file_works() {
    let folder = Folder::new();
    let path = folder.path("my-max.layer");
    assert!(output(&["new", &path], "").contains(&path));
    assert_eq!(output(&["run", "--lang", &format!("stlc+{path}")], "max 1 2"), "2\n");
    assert_eq!(nanoc::capture(&["new", &path], "").status, 1);
}

/// Whatever is left of a file is loaded or refused, and never blamed on nanoc.
#[test]
fn damaged_files_get_messages() {
    let folder = Folder::new();
    let path = folder.path("damaged.layer");
    for (name, base, source) in [("power", "stlc", "2 ** 3"), ("references", "letpoly", "!(ref 1)")]
    {
        let text = fs::read_to_string(format!("examples/layers/{name}.layer")).unwrap();
        let words: Vec<&str> = text.split_inclusive([' ', '\n']).collect();
        for gone in 0..words.len() {
            fs::write(&path, [&words[..gone], &words[gone + 1..]].concat().concat()).unwrap();
            let done = nanoc::capture(&["run", "--lang", &format!("{base}+{path}")], source);
            assert!(
                done.status <= 2 && !done.errors.contains("hole__"),
                "{}: {}",
                words[gone],
                done.errors
            );
        }
    }
}
