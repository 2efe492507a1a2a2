//! Mini-Caml: the sum of its parts, and the names of the features of OCaml that it lacks.

use crate::atom::CAPITALISED;
use crate::letpoly::PLACEHOLDER;
use crate::operator::COMPARING;
use crate::prelude::*;

layer! {
    /// A subset of OCaml 4.13.
    language minicaml: module + matching + array + loops + format + external;

    token BINDING_OPERATOR: Symbol = r"(let|and)[$&*+\-/<=>@^|][!$%&*+\-/:=>?@^|]*";
    token INDEX_OPERATOR: Symbol = r"\.[!$%&*+\-/:=>?@^|][!$%&*+\-./:<=>?@^|~]*";

    refuse "object" | "class" | "new" | "method" | "inherit" | "initializer" | "virtual" | "#" | "{<" | ":" COMPARING
        as "objects are not supported";
    refuse "`" | "[<" | "[>" as "polymorphic variants are not supported";
    refuse CAPITALISED ":" | "type" NAME NAME | "type" "(" NAME as "GADTs are not supported";
    refuse "(" "module" | "(" "val" as "first-class modules are not supported";
    refuse "module" "rec" as "recursive modules are not supported";
    refuse "functor" | "module" CAPITALISED "(" | "=" CAPITALISED "(" | "=" crate::ml::PATH CAPITALISED "(" as "functors are not supported";
    refuse "sig" | "module" "type" | "module" CAPITALISED ":" | "=" "(" "struct" | CAPITALISED "=" "(" as "signatures are not supported";
    refuse "include" as "`include` is not supported";
    refuse "open" "struct" as "`open` of a structure is not supported";
    refuse "~" | "?" | "(" NAME ":" | ":" NAME ":" | "->" NAME ":" | "=" NAME ":" as "labelled and optional arguments are not supported";
    refuse "lazy" as "`lazy` is not supported";
    refuse BINDING_OPERATOR as "binding operators are not supported";
    refuse INDEX_OPERATOR | "." "{" as "bigarrays and indexing operators are not supported";
    refuse "of" "{" as "inline records are not supported";
    refuse "let" "exception" as "local exceptions are not supported";
    refuse "exception" CAPITALISED "=" as "a second name for an exception is not supported";
    refuse PLACEHOLDER "." | PLACEHOLDER PLACEHOLDER | ":" "type" | "(" "type" as "explicitly polymorphic annotations are not supported";
    refuse "private" as "private types are not supported";
    refuse "=" ".." | NAME crate::operator::ADDING as "extensible variants are not supported";
    refuse "nonrec" as "`type nonrec` is not supported";
    refuse "constraint" as "type constraints are not supported";
    refuse NAME "=" NAME "=" | crate::ml::PATH NAME "=" | PLACEHOLDER NAME "=" as "a type that is both an abbreviation and a definition is not supported";
    refuse NAME "as" as "aliases within types are not supported";
    refuse "->" "." as "refutation cases are not supported";
    refuse ":>" as "coercions are not supported";
    refuse "[%" | "[%%" as "extension nodes are not supported";
    refuse "val" as "`val` belongs in a signature, and signatures are not supported";
}
