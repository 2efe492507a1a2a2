//! OCaml: Mini-Caml and the layers of this family.

use crate::prelude::*;

layer! {
    /// OCaml 4.13.
    language ocaml: polymorphic-variant + gadt + extensible-variant + type-constraint
        + first-class-module + recursive-module + signature-operation + object + class
        + attribute + extension-node + indexing + nativeint + recursive-value
        + named-existential + redefined-constant + redefined-format + class-in-module
        + rare-syntax + extension-constructor;

    // It needs none of these layers, but then one grammar reads both it and the program.
    library ocaml;
}
