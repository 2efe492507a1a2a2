//! Derived printers show what was built, whatever else the program defines.

use nanoc_deriving as _;

fn run(source: &str, target: &[&str]) -> String {
    let done = nanoc::capture(&[&["run", "--lang", "deriving"], target].concat(), source);
    done.output + &done.errors
}

#[test]
fn variants_and_records() {
    for target in [&[][..], &["--to", "ppc", "--engine", "sim"]] {
        let shown = run(include_str!("../shapes.deriving"), target);
        assert_eq!(shown, "(Group (true, [Empty; (Dot { x = -1; y = 2. })]))\n");
    }
}

#[test]
fn the_program_captures_no_name_of_a_template() {
    let source = r#"
        let ( ^ ) = 1 and string_of_int = 2 and part = 3
        module String = struct end
        type hiding = Some | None
        module M = struct type value = int * char option [@@deriving show] end
        type a = A of M.value array * (int -> int) | B of b and b = { s : string; u : unit }
        [@@deriving show]
        let () = print_string (show_a (A ([| (1, Option.some 'c'); (2, Option.none) |], succ)))
        let () = print_string (show_a (B { s = "\""; u = () }))"#;
    let expected = r#"(A ([|(1, (Some 'c')); (2, None)|], <fun>))(B { s = "\""; u = () })"#;
    assert_eq!(run(source, &[]), expected);
}

#[test]
fn what_cannot_be_shown_is_named() {
    assert!(run("type t [@@deriving show]", &[]).contains("for an abstract type"));
    let lacking = run("type a = A\ntype b = B of a [@@deriving show]", &[]);
    assert!(lacking.contains("unbound variable `show_a`") && lacking.contains(":2:"), "{lacking}");
    assert!(run("type t = A let x = show", &[]).contains("unbound variable `show`"));
}
