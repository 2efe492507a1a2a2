//! Dumps, diffs and the switches for passes.

use crate::output;
use nanoc::capture;
use nanoc::framework::Program;
use std::fs;

const SUM: &str = "examples/sum.ml";

fn dumped(arguments: &[&str]) -> String {
    let done = capture(&[&["--to", "ppc", "-o", "/dev/null"], arguments].concat(), "");
    assert_eq!(done.status, 0, "{}", done.errors);
    done.errors
}

/// The files of `--dump-dir`, with their texts.
fn files(arguments: &[&str]) -> Vec<(String, String)> {
    let folder = tempfile::tempdir().unwrap();
    dumped(&[&["--dump-dir", folder.path().to_str().unwrap()], arguments].concat());
    let paths = folder.path().read_dir().unwrap().map(|it| it.unwrap().path());
    let mut all: Vec<_> = paths
        .map(|it| {
            (it.file_name().unwrap().to_str().unwrap().to_owned(), fs::read_to_string(it).unwrap())
        })
        .collect();
    all.sort();
    all
}

#[test]
fn the_terminal_gets_the_library_only_on_request() {
    for pass in
        ["flatten-modules", "cps-convert", "closure-convert", "lay-out", "select-instructions"]
    {
        let own = dumped(&[SUM, "-O0", "--dump-after", pass]);
        let whole = dumped(&[SUM, "-O0", "--dump-after", pass, "--dump-library"]);
        assert!(own.contains("sum") && own.len() * 3 < whole.len(), "{pass}: {own}");
    }
}

#[test]
fn a_pass_that_changes_nothing_is_marked() {
    assert!(dumped(&[SUM, "--diff"]).contains("(* after lower-arrays: explicit, unchanged *)\n\n"));
    let all = files(&[SUM, "--diff"]);
    let text = |name: &str| &all.iter().find(|it| it.0.ends_with(name)).unwrap().1;
    assert!(text("lower-arrays.explicit").ends_with("(* unchanged by lower-arrays *)\n"));
    assert!(
        text("lower-arrays.diff").is_empty() && text("lower-variants.diff").starts_with("@@ -")
    );
}

#[test]
fn names_stay_when_their_namesakes_and_keywords_change() {
    let source = "let x = 1 in let loop = fun x -> fun code -> (x, code) in loop";
    for (name, text) in files(&["--lang", "lcpair+let", "-O1", "-e", source])
        .iter()
        .filter(|it| !it.0.ends_with("mir") && !it.0.ends_with(".s"))
    {
        assert!(text.contains("x_1") && text.contains("code_1"), "{name}: {text}");
    }
}

#[test]
fn an_edited_dump_goes_on() {
    for (name, text) in files(&[SUM, "-O0"]).iter().filter(|it| it.1.contains("%multiply(x, x)")) {
        let language = name.split_once('.').unwrap().1;
        assert_eq!(
            output(&["run", "--lang", language], &text.replace("%multiply(x, x)", "%add(x, x)")),
            "20",
            "{name}"
        );
    }
}

#[test]
fn ron_loads_without_loss() {
    let deep = format!("{}1{}", "(fun (x : int) -> x) (".repeat(20_000), ")".repeat(20_000));
    let sources: [&[&str]; 2] =
        [&[SUM], &["--lang", "stlc", "-e", &deep, "--dump-after", "check-types"]];
    for (name, text) in sources
        .iter()
        .flat_map(|it| files(&[it, &["--dump-format", "ron"][..]].concat()))
        .step_by(3)
    {
        match Program::from_ron(&name, &text) {
            Ok(program) => assert!(program.to_ron() == text, "{name}"),
            Err(error) => assert!(
                error
                    .message()
                    .ends_with("this is a `nanoc-listing`, and only a `nanoc-tree` is a program")
            ),
        }
    }
}

/// The first version of the format, which every later nanoc must read.
const FIRST: &str = include_str!("../cases/version_1.ron");

#[test]
fn version_1_is_read() {
    assert_eq!(output(&["run", "--lang", "ron"], FIRST), "42\n");
}

#[test]
fn damaged_ron_gets_a_message() {
    let damage = [
        ("version: 1", "version: 7"),
        ("nodes: [", "nodes: [("),
        ("lc.Apply", "lc.Apple"),
        ("\"argument\"", "\"arg\""),
        ("Integer(41)", "Node(900)"),
        ("\"name\": Name(0)}),\n        (id: 4", "\"name\": Name(9)}),\n        (id: 4"),
        ("span: (1, ", "span: (100, "),
        ("\"body\": Node(5)", "\"body\": Node(2)"),
    ];
    let cases =
        damage.map(|(old, new)| capture(&["run", "--lang", "ron"], &FIRST.replacen(old, new, 1)));
    assert!(cases.iter().all(|it| it.status == 1), "{cases:#?}");
    insta::assert_snapshot!(cases.map(|it| it.errors).concat());
}

#[test]
fn any_optimisation_can_be_skipped() {
    let passes = |flags: &[&str]| {
        output(&[&["passes", "--lang", "minicaml", "--to", "ppc"], flags].concat(), "")
    };
    let (all, needed) = (passes(&[]), passes(&["-O0"]));
    for name in
        all.lines().filter(|it| !needed.contains(it)).map(|it| it.split(' ').next().unwrap())
    {
        assert_eq!(passes(&["--skip", name]).lines().count() + 1, all.lines().count());
        let run = ["run", "--verify", "--skip", name, "tests/minicaml/core/red_black_tree.ml"];
        assert_eq!(output(&run, ""), include_str!("../minicaml/core/red_black_tree.out"));
    }
    let refusal = capture(&["run", "--skip", "cps-convert", SUM], "");
    assert!(refusal.status == 2 && refusal.errors.contains("no optimisation `cps-convert`"));
}

#[test]
fn each_pass_gets_a_time_and_a_size() {
    let line = regex::Regex::new(r"^[a-z-]+ +[0-9]+\.[0-9]+ ms +[1-9][0-9]* (nodes|instructions)$")
        .unwrap();
    let table = dumped(&[SUM, "--time-passes"]);
    assert!(table.lines().count() > 40 && table.lines().all(|it| line.is_match(it)), "{table}");
}

#[test]
fn correct_passes_keep_behaviour() {
    let echo = "let () = print_string (read_line () ^ Sys.argv.(1))";
    assert_eq!(
        output(&["run", "--verify-behaviour", "--lang", "minicaml", "-e", echo, "--", "b"], "a\n"),
        "ab"
    );
    output(&["--verify-behaviour", "--lang", "lcpair", "--to", "lc"], "(1, 2)");
}
