//! Mini-Caml, phrase by phrase.

use nanoc::capture;

#[test]
fn values_are_shown_by_their_types() {
    crate::diagnostics::transcript(
        "minicaml_session",
        &[("repl --lang minicaml --error-format short", include_str!("../cases/session.txt"))],
    );
}

#[test]
fn a_cyclic_value_is_cut_short() {
    let shown = crate::output(
        &["repl", "--lang", "minicaml"],
        "let rec l = 1 :: l;; type t = T of t;; let rec t = T t;;",
    );
    assert!(shown.len() < 3000 && shown.contains("1; ...]") && shown.contains("T ...)"), "{shown}");
}

#[test]
fn a_file_stays_open() {
    let path = crate::Folder::new();
    let phrases = format!(
        "let c = open_in {:?};;\ninput_line c;;\nin_channel_length c;;",
        path.with("a", "one\ntwo\n")
    );
    assert!(
        crate::output(&["repl", "--lang", "minicaml"], &phrases)
            .ends_with("- : string = \"one\"\n- : int = 8\n")
    );
}

#[test]
fn an_extension_keeps_its_definitions() {
    let phrases = "view Range (a : int, b : int, x : int) iterates (x) = a <= b && (x = a || Range (a + 1, b, x));;
        view Next (n : int) : int = n + (val List.length [0]);;
        for x where Range (1, 3, Next x) do print_int x done;;
        let Next k = 5;;";
    let done = capture(&["repl", "--lang", "minicaml+views"], phrases);
    assert_eq!(done.output, "012- : unit = ()\nval k : int = 4\n", "{}", done.errors);
}
