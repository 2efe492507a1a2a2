//! What the library lacks is refused as such, and what needs a further layer comes with it.

use crate::diagnostics::transcript;

#[test]
fn absent_names_are_refused() {
    let sources = [
        "let d = Domain.spawn ignore",
        "open Stdlib.Effect",
        "module M = struct module Thread = struct end end let t = Thread.self ()",
        "let k = Bigarray.float16",
        "let k = Bigarray.Float16",
        "type t = Bigarray.float16_elt",
        "open Bigarray let k = float16",
        "module B = struct include Bigarray end let k = B.float16",
        "module B : sig val float16 : int end = Bigarray",
        "module F (M : Map.S) = struct let all = M.to_list end",
        "let k = float16",
        "let k = Bigarray.float17",
    ];
    transcript("absent", &sources.map(|it| ("check --lang ocaml --error-format short", it)));
}

#[test]
fn further_layers_come_with_the_language() {
    let layout = "let l = Bigarray.C_layout";
    let copy = "let f = Oo.copy";
    let cases = [
        ("check --types --lang minicaml", "let l = Bigarray.c_layout"),
        ("check --types --lang minicaml --error-format short", layout),
        ("check --types --lang minicaml+gadt", layout),
        ("check --types --lang minicaml --error-format short", copy),
        ("check --types --lang ocaml", copy),
    ];
    transcript("further_layers", &cases);
}
