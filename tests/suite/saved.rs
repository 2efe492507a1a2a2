//! Files as people save them give what clean ones give.

use crate::Folder;
use nanoc::capture;

fn variants(text: &str) -> Vec<Vec<u8>> {
    let marked = format!("\u{feff}{text}");
    let utf16 = |unit: fn(u16) -> [u8; 2], text: &str| text.encode_utf16().flat_map(unit).collect();
    vec![
        marked.clone().into(),
        utf16(u16::to_le_bytes, &marked.replace('\n', "\r\n")),
        utf16(u16::to_be_bytes, &marked),
        utf16(u16::to_le_bytes, text),
        text.chars().map(|it| u8::try_from(it).unwrap()).collect(),
        text.replace('\n', "\r\n").into(),
        text.replace("  ", "\t\t").into(),
        text.trim_end().into(),
    ]
}

/// The status of a command on each variant, and then all that it prints, without the file's name.
#[track_caller]
fn each_gives(command: &[&str], name: &str, text: &str, expected: &str) {
    let folder = Folder::new();
    for (number, bytes) in [text.into()].into_iter().chain(variants(text)).enumerate() {
        let path = folder.with(name, bytes);
        let done = capture(&[command, &[&path, "--error-format", "short"]].concat(), "");
        let all = format!("{} {}{}", done.status, done.errors.replace(&path, ""), done.output);
        assert!(all.starts_with(expected), "variant {number}: {all}");
    }
}

#[test]
fn sources() {
    let text = "#!/usr/bin/env nanoc\n(* café *)\nlet () =\n  print_string (\"é\n\" ^ {|a\nb|} ^ \"c\\\n  d\")\n";
    each_gives(&["run"], "mon été.ml", text, "0 é\na\nbcd");
    each_gives(&["run"], "a b.lc", "(* é *)\n  (fun x -> x)\n  42\n", "0 42\n");
}

#[test]
fn columns_count_characters() {
    each_gives(&["check"], "a.ml", "let x =\n  (* é *) \"é\" ^ y\n", "1 :2:17: error: unbound");
    each_gives(&["check"], "a.ml", "let é", "1 :1:5: error");
}

#[test]
fn grammars() {
    let check = ["grammar", "check"];
    each_gives(
        &check,
        "é e.y",
        "/* é */\n%token A\n%%\ns :\n  A { \"é\" } | s A ;\n",
        "0 LALR(1): 5 states",
    );
    each_gives(&check, "a.y", "%token A\n%%\ns :\n  /* é */ A b ;\n", "1 :4:13: error");
}

#[test]
fn what_slides_put_in_is_named() {
    let cases = [
        (
            "check --lang minicaml",
            "print_string \u{201c}a\u{201d}",
            "1:14: error: unexpected curly quote",
        ),
        (
            "check --lang minicaml",
            "let c = \u{2018}a\u{2019}",
            "1:9: error: unexpected curly quote",
        ),
        ("check --lang minicaml", "let\u{a0}x = 1", "1:4: error: unexpected non-breaking space"),
        ("grammar check -", "%%\ns : \u{2018}a\u{2019} ;", "a curly quote"),
        ("grammar check -", "%%\ns :\u{a0}'a' ;", "a non-breaking space"),
    ];
    for (command, text, wanted) in cases {
        let done = capture(
            &[command.split(' ').collect(), vec!["--error-format", "short"]].concat(),
            text,
        );
        assert!(done.status == 1 && done.errors.contains(wanted), "{done:?}");
    }
}
