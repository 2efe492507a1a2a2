//! The type of the unit value.

use crate::prelude::*;
use crate::typed::{IS_VALUE, SIMPLE_TYPE};
use crate::unit::{Unit, UnitPattern};

layer! {
    /// The type `unit`.
    language typedunit = typedexpr + unit;

    class UnitType: Type {}

    syntax SIMPLE_TYPE = "unit" => UnitType;
}

#[cases(TYPE_OF, typedunit)]
fn type_of(cx: &mut Checker, node: Node) -> Typing {
    match node {
        Unit {} | UnitPattern {} => Ok(cx.add(UnitType {})),
    }
}

impl Checker<'_> {
    /// The type of `()` in the program's language.
    pub(crate) fn unit_type(&mut self) -> Typing {
        let unit = self.add(Unit {});
        self.infer(unit)
    }
}

#[cases(IS_VALUE, typedunit)]
fn is_value(cx: &Program, node: Node) -> bool {
    match node {
        Unit {} => true,
    }
}
