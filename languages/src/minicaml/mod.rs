//! Mini-Caml: the sum of its parts, and the names of the features of OCaml that it lacks.

use crate::atom::CAPITALISED;
use crate::letpoly::PLACEHOLDER;
use crate::operator::COMPARING;
use crate::prelude::*;

layer! {
    /// A subset of OCaml 4.13.
    language minicaml: module + matching + array + loops + format + label + lazy + inline-record + binding-operator;

    token INDEX_OPERATOR: Symbol = r"\.[!$%&*+\-/:=>?@^|][!$%&*+\-./:<=>?@^|~]*";

    refuse "object" | "class" | "new" | "method" | "inherit" | "initializer" | "virtual" | "#" | "{<" | ":" COMPARING
        as "objects are not supported";
    refuse "`" | "[<" | "[>" as "polymorphic variants are not supported";
    refuse CAPITALISED ":" | "type" NAME NAME | "type" "(" NAME as "GADTs are not supported";
    refuse "(" "module" | "(" "val" as "first-class modules are not supported";
    refuse "module" "rec" as "recursive modules are not supported";
    refuse "module" "type" "of" | ":" "module" | "include" "module" | "=" "module" as "`module type of` is not supported";
    refuse "with" "module" | "and" "module" as "`with module` is not supported";
    refuse INDEX_OPERATOR | "." "{" as "bigarrays and indexing operators are not supported";
    refuse ":" "type" | "(" "type" as "locally abstract types are not supported";
    refuse "private" NAME | "private" crate::ml::PATH | "private" "(" | "private" PLACEHOLDER as "private abbreviations are not supported";
    refuse "=" ".." | NAME crate::operator::ADDING as "extensible variants are not supported";
    refuse "constraint" as "type constraints are not supported";
    refuse NAME "as" as "aliases within types are not supported";
    refuse "->" "." as "refutation cases are not supported";
    refuse ":>" as "coercions are not supported";
    refuse "[%" | "[%%" as "extension nodes are not supported";

}
