//! Programs of several files.

use nanoc::{Captured, capture};

fn run(files: &[(&str, &str)]) -> Captured {
    let folder = tempfile::tempdir().unwrap();
    let write = |&(name, text): &(&str, &str)| {
        std::fs::write(folder.path().join(name), text).unwrap();
        folder.path().join(name).to_str().unwrap().to_owned()
    };
    let paths: Vec<String> = files.iter().map(write).collect();
    let arguments =
        ["run", "--error-format", "short"].into_iter().chain(paths.iter().map(String::as_str));
    capture(&arguments.collect::<Vec<_>>(), "")
}

#[test]
fn files_run_after_those_that_they_need() {
    let done = run(&[
        ("c.ml", "open B let () = print_int y"),
        ("b.ml", "let y = A.x + 1 let () = print_string \"b\""),
        ("a.ml", "let x = 1 let () = print_string \"a\""),
        ("d.ml", "let () = print_string \"d\""),
    ]);
    assert_eq!(done.output, "ab2d");
}

#[test]
fn a_cycle_is_shown_as_a_path() {
    let done = run(&[("a.ml", "let x = B.x"), ("b.ml", "let x = C.x"), ("c.ml", "let x = A.x")]);
    assert!(
        done.status == 1
            && done
                .errors
                .contains("c.ml:1:9: error: these modules need each other: A -> B -> C -> A"),
        "{done:?}"
    );
}

#[test]
fn an_interface_hides_and_is_checked() {
    let interface = ("a.mli", "type t val x : t");
    let hidden = run(&[interface, ("a.ml", "type t = int let x = 1"), ("b.ml", "let y = A.x + 1")]);
    assert!(
        hidden.status == 1 && hidden.errors.contains("b.ml:1:9: error: this has type `A.t`"),
        "{hidden:?}"
    );
    let lacking = run(&[interface, ("a.ml", "type t = int")]);
    assert!(lacking.status == 1 && lacking.errors.contains("lacks the value `x`"), "{lacking:?}");
}

#[test]
fn two_files_agree_on_the_types_of_one_application() {
    let done = run(&[
        ("a.ml", "module S = Set.Make (String) let s = S.singleton \"a\""),
        ("b.ml", "module S = Set.Make (String) let () = print_int (S.cardinal A.s)"),
    ]);
    assert_eq!(done.output, "1");
}

#[test]
fn the_text_of_several_files_is_one_program() {
    let files = ["entry.ml", "main.ml", "money.ml", "money.mli", "totals.ml"]
        .map(|it| format!("examples/ledger/{it}"));
    let files = files.each_ref().map(String::as_str);
    let text = crate::output(&[&["--to", "minicaml"], &files[..]].concat(), "");
    assert_eq!(
        crate::output(&["run", "--lang", "minicaml"], &text),
        crate::output(&[&["run"], &files[..]].concat(), "")
    );
}

#[test]
fn a_module_is_not_named_by_the_start_of_a_longer_name() {
    let done = run(&[
        ("main_options.ml", "module Main = struct let n = 1 end"),
        ("driver.ml", "module M = Main_options.Main let n = M.n"),
        ("main.ml", "let () = print_int Driver.n"),
    ]);
    assert_eq!(done.output, "1", "{done:?}");
}

#[test]
fn a_literal_is_made_of_the_constructors_of_a_programs_own_formats() {
    let basics = "type t = Char of t | String_literal of string * t | End_of_format
        type format6 = Format of t * string";
    let user = |literal: &str| {
        let text = format!(
            "open CamlinternalFormatBasics
            let f = function Format (Char (String_literal (s, _)), all) -> s ^ all | _ -> \"\"
            let () = print_string (f {literal:?})"
        );
        run(&[("camlinternalFormatBasics.ml", basics), ("user.ml", &text)])
    };
    assert_eq!(user("%cab").output, "ab%cab");
    assert!(user("%5c").errors.contains("`%5` is not supported"));
    assert!(user("%!").errors.contains("this format needs a constructor `Flush`"));
}
