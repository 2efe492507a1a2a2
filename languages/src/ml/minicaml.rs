//! Mini-Caml: the sum of its parts, and the names of the features of OCaml that it lacks.

use crate::atom::CAPITALISED;
use crate::lazy::Suspension;
use crate::letpoly::PLACEHOLDER;
use crate::ml::{ADDING, COMPARING, PATH, in_library};
use crate::prelude::*;
use crate::record::{Entry, Record};
use nanoc_core::{RESOLVE, Resolver};

layer! {
    /// A subset of OCaml 4.13.
    language minicaml: file + module + definition + operator + float + wide + typedmatching
        + typedloops + array + inline-record + format + label + lazy + external
        + binding-operator + local-type + coercion + location;

    token INDEX_OPERATOR: Symbol = r"\.[!$%&*+\-/:=>?@^|][!$%&*+\-./:<=>?@^|~]*";

    token DIRECTIVE: Symbol = r#"#(use|load|require|open|directory|mod_use) *""#;
    token HASH_OPERATOR: Symbol = r"#[!$%&*+\-./:<=>?@^|~#]+";

    refuse "object" | "class" | "new" | "method" | "inherit" | "initializer" | "virtual" | "#"
        | "{<" | ":" COMPARING as "objects are not supported";
    refuse "`" | "[<" | "[>" as "polymorphic variants are not supported";
    refuse CAPITALISED ":" as "GADTs are not supported";
    refuse "type" NAME NAME | "and" NAME NAME | "type" "(" NAME | PLACEHOLDER "," NAME
        as "GADTs and type parameters without a name are not supported";
    refuse "(" "module" | "(" "val" as "first-class modules are not supported";
    refuse "module" "rec" as "recursive modules are not supported";
    refuse "module" "type" "of" | ":" "module" | "include" "module" | "=" "module"
        as "`module type of` is not supported";
    refuse "with" "module" | "and" "module" as "`with module` is not supported";
    refuse INDEX_OPERATOR | "." "{" as "bigarrays and indexing operators are not supported";
    refuse PATH CAPITALISED | "=" PATH CAPITALISED "(" | ":" CAPITALISED
        as "applications of functors within types are not supported";
    refuse "module" "type" CAPITALISED "end" | "module" "type" CAPITALISED "val"
        | "module" "type" CAPITALISED "module" | "module" "type" CAPITALISED "type"
        as "abstract module types are not supported";
    refuse NAME ":=" | CAPITALISED ":=" as "local substitutions in signatures are not supported";
    refuse "=" "true" | "=" "false" | "=" "(" ")"
        as "redefining `true`, `false` and `()` is not supported";
    refuse DIRECTIVE as "directives of the toplevel are not supported";
    refuse HASH_OPERATOR as "operators that start with `#` are not supported";
    refuse "=" ".." | NAME ADDING as "extensible variants are not supported";
    refuse "constraint" as "type constraints are not supported";
    refuse NAME "as" | PLACEHOLDER "as" | ")" "as" as "aliases within types are not supported";
    refuse "->" "." as "refutation cases are not supported";
    refuse "[%" | "[%%" as "extension nodes are not supported";
}

/// The dumps of the first release hold some constructs as they were then parsed.
#[cases(RESOLVE, minicaml)]
fn resolve(cx: &mut Resolver, node: Node) {
    match node {
        Record { entries: [_, Entry { field, value: thunk }], .. }
            if cx.text(field) == "Stdlib._thunk" =>
        {
            cx.overwrite(node, Suspension { thunk });
            cx.resolve(node)
        }
        Variable { name } if cx.text(name) == "Stdlib._field0" => {
            become_library_value(cx, node, "Raw.first_field")
        }
        Variable { name } if cx.text(name) == "Stdlib._field1" => {
            become_library_value(cx, node, "Raw.second_field")
        }
    }
}

fn become_library_value(cx: &mut Resolver, node: Node, path: &str) {
    cx.origin = cx.span(node);
    let name = cx.unresolved(in_library(path).as_str());
    cx.overwrite(node, Variable { name });
    cx.resolve(node)
}
