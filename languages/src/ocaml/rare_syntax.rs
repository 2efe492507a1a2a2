//! Places where OCaml allows what few programs write.

use crate::loops::{ForDown, ForUp};
use crate::matching::Alias;
use crate::ml::{FULL_PATTERN, OPENED, OPENED_PATTERN, OPERATOR_NAME};
use crate::prelude::*;
use crate::unit::{Unit, UnitPattern};

layer! {
    /// `p as ( + )`, `for ( + ) =`, `for (i) =` and `M.()`.
    language rare-syntax: minicaml;

    category COUNTER: Name;

    syntax FULL_PATTERN = pattern:FULL_PATTERN "as" name:OPERATOR_NAME @aliasing => {
        cx.add(Alias { pattern, name })
    };
    syntax COUNTER = name:OPERATOR_NAME => { name } | "(" name:NAME ")" => { name };
    syntax OPERATION = "for" name:COUNTER "=" first:EXPRESSION "to" last:EXPRESSION
            "do" body:EXPRESSION "done" => { cx.add(ForUp { name, first, last, body }) }
        | "for" name:COUNTER "=" first:EXPRESSION "downto" last:EXPRESSION
            "do" body:EXPRESSION "done" => { cx.add(ForDown { name, first, last, body }) };
    syntax OPENED = "(" ")" => { cx.add(Unit {}) };
    syntax OPENED_PATTERN = "(" ")" => { cx.add(UnitPattern {}) };
}
