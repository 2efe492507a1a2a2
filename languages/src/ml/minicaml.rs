//! Mini-Caml: the sum of its parts.

use crate::lazy::Suspension;
use crate::ml::in_library;
use crate::prelude::*;
use crate::record::{Entry, Record};
use nanoc_core::{RESOLVE, Resolver};

layer! {
    /// A subset of OCaml 4.13.
    language minicaml: file + module + definition + operator + float + wide + typedmatching
        + typedloops + array + inline-record + format + label + lazy + external
        + binding-operator + local-type + coercion + location;

    token INDEX_OPERATOR: Symbol as "an operator" =
        r"\.[!$%&*+\-/:=>?@^|][!$%&*+\-./:<=>?@^|~]*";
    token DIRECTIVE: Symbol = r#"#(use|load|require|open|directory|mod_use) *""#;
    token HASH_OPERATOR: Symbol as "an operator" = r"#[!$%&*+\-./:<=>?@^|~#]+";
    precedence hashing: left above unary below dot = "#";

    // These keep OCaml's other tokens apart. Whatever `ocaml` can read is named by its layer.
    refuse "object" | "new" | "method" | "inherit" | "initializer" | "virtual" | "#" | "{<"
        unless object as "objects belong to layer `object`";
    refuse "class" unless class as "classes belong to layer `class`";
    refuse "`" | "[<" | "[>"
        unless polymorphic-variant as "polymorphic variants belong to layer `polymorphic-variant`";
    refuse "constraint" unless type-constraint as "constraints belong to layer `type-constraint`";
    refuse INDEX_OPERATOR | "." "{" | HASH_OPERATOR
        unless indexing as "these operators belong to layer `indexing`";
    refuse "[%" | "[%%" unless extension-node as "extension nodes belong to layer `extension-node`";
    refuse "=" "true" | "=" "false" | "=" "(" ")"
        unless redefined-constant as "redefining this belongs to layer `redefined-constant`";
    refuse DIRECTIVE as "directives of the toplevel are not supported";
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
