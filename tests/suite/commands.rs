//! What the commands do with files and flags.

use crate::{Folder, output};
use nanoc::capture;
use std::fs;
use std::process::Command;

#[test]
fn the_extension_of_the_output_chooses_its_form() {
    let folder = Folder::new();
    let source = folder.with("a b é.lcpair", "fun x -> (x, x)");
    for name in ["a.s", "a", "b"] {
        output(&["--to", "ppc", &source, "-o", &folder.path(name)], "");
    }
    let read = |name| fs::read(folder.path(name)).unwrap();
    assert_eq!(read("a.s"), output(&["--to", "ppc", &source], "").into_bytes());
    assert!(read("a").starts_with(b"\x7fELF") && read("a") == read("b"));
}

#[test]
fn the_users_code_comes_first_and_can_be_had_alone() {
    let source = "let rec twice' x = twice' in twice'";
    let whole = output(&["--lang", "letrec", "--to", "ppc"], source);
    let alone = output(&["--lang", "letrec", "--to", "ppc", "--no-runtime"], source);
    assert!(whole.find("user.twice_:").unwrap() < whole.find("\nruntime.").unwrap());
    assert!(alone.contains("user.twice_:") && !alone.contains("\nruntime."));
}

#[test]
fn a_file_name_stays_text_in_the_assembly() {
    let folder = Folder::new();
    let assembly = output(&["--to", "ppc", &folder.with("a\"\n.error.lc", "1 2")], "");
    assert!(!assembly.contains("\n.error") && assembly.contains("a\\042\\012.error.lc"));
}

#[test]
fn a_failure_leaves_the_files_as_they_were() {
    let folder = Folder::new();
    let (source, old) = (folder.with("a.lc", "1"), folder.with("out", "old"));
    assert_eq!(capture(&["--lang", "lc", "--to", "ppc", "-o", &old], "fun").status, 1);
    assert_eq!(capture(&["--to", "ppc", &source, "-o", &source], "").status, 2);
    assert_eq!([source, old].map(|it| fs::read_to_string(it).unwrap()), ["1", "old"]);
    assert_eq!(folder.names(), ["a.lc", "out"]);
}

#[test]
fn church_encodings_are_used_only_on_the_way_to_lc() {
    let run = |flags: &[&str]| {
        output(&[&["run", "--lang", "lcpair", "-e", "(-1, 2)"], flags].concat(), "")
    };
    assert_eq!(run(&["--to", "ppc"]), "(-1, 2)\n");
    assert_eq!(run(&["--to", "lc"]), "<fun>\n");
    assert_eq!(run(&["--via", "lc", "--to", "ppc"]), "<fun>\n");
}

#[test]
fn the_simulator_counts_instructions() {
    let count = |times: u32| {
        let source = format!("let rec f n = if n = 0 then 0 else f (n - 1) in f {times}");
        let done = capture(&["run", "--lang", "letrec+cond", "--to", "ppc", "--stats"], &source);
        done.errors.strip_prefix("instructions: ").unwrap().trim_end().parse::<u64>().unwrap()
    };
    assert!(count(2000) > count(1000) && count(3000) - count(2000) == count(2000) - count(1000));
}

#[test]
fn without_qemu_the_simulator_is_used() {
    let run = |flags: &[&str]| {
        let mut command = Command::new(env!("CARGO_BIN_EXE_nanoc"));
        command
            .env("PATH", "")
            .args(["run", "--lang", "expr", "--to", "ppc", "-e", "-6 * 7"])
            .args(flags)
            .output()
            .unwrap()
    };
    assert_eq!(run(&[]).stdout, b"-42\n");
    assert!(
        String::from_utf8(run(&["--engine", "qemu"]).stderr)
            .unwrap()
            .contains("is not on the PATH")
    );
}

#[test]
fn dumps_are_named_after_their_passes() {
    let passes = output(&["passes", "--lang", "stlc", "--to", "ppc"], "");
    for format in ["text", "ron"] {
        let folder = Folder::new();
        let flags =
            ["--dump-after", "all", "--dump-format", format, "--dump-dir", &folder.path("")];
        output(&[&["--lang", "stlc", "--to", "ppc"], &flags[..]].concat(), "fun (x : int) -> x");
        assert_eq!(folder.names().len(), passes.lines().count());
        for ((number, pass), name) in (1..).zip(passes.lines()).zip(folder.names()) {
            assert!(name.starts_with(&format!("{number:02}-{}.", pass.split(' ').next().unwrap())));
            let text = fs::read_to_string(folder.path(&name)).unwrap();
            assert!(
                format == "text"
                    || name.ends_with(".ron") && ron::from_str::<ron::Value>(&text).is_ok()
            );
        }
    }
}

#[test]
fn a_ron_dump_holds_the_extension_objects_that_its_language_sees() {
    let flags = [
        "--lang",
        "typedexpr",
        "--to",
        "expr",
        "--dump-after",
        "check-types,erase-types",
        "--dump-format",
        "ron",
    ];
    insta::assert_snapshot!(capture(&flags, "(1 : int)").errors);
}

#[test]
fn the_simplifier_and_the_lifter_do_their_work() {
    let cps = |source| output(&["--lang", "lcpair+let+cond+letrec", "--to", "cps"], source);
    assert_eq!(
        cps("let f p = fst p + 1 in if 1 < 2 then f (41, fun x -> x) else 0"),
        "program -> return = jump return(42)\n"
    );
    let lifted = cps("fun n -> let rec f x = if x = n then 0 else 1 + f (f n) in f 0 + f 1");
    assert!(lifted.contains(", n_1) ->"), "{lifted}");
}

#[test]
fn completions_and_help_are_there() {
    assert!(output(&["completions", "bash"], "").contains("--dump-after"));
    assert!(output(&["--help"], "").contains("Examples:"));
}

#[test]
fn opaque_identity_hides_its_operand_and_is_never_dropped() {
    let source = "let () = ignore (Sys.opaque_identity (Sys.argv.(0), 77)); \
        print_int (Sys.opaque_identity 1111 * 3)";
    let flags = ["--lang", "minicaml", "--to", "ppc", "--no-runtime"];
    let assembly = output(&flags, source);
    let has = |number: i32| assembly.contains(&format!(" {}\n", 2 * number + 1));
    assert!(has(77) && has(1111) && !has(3333), "{assembly}");
}

#[test]
fn the_main_jobs_pass_the_verifier() {
    let example = "examples/fibonacci.lcpair";
    let assembly = output(&["--lang", "lcpair", "--to", "ppc", "--verify", example], "");
    assert_eq!(assembly, output(&["--lang", "lcpair", "--to", "ppc", example], ""));
    assert_eq!(output(&["run", "--to", "ppc", "--verify", example], ""), "(987, 1597)\n");
}
