//! Where the routes from all source languages to CPS meet.

use crate::expr::{And, Binary, Negate, Not, Or};
use crate::prelude::*;

layer! {
    /// The direct-style core: functions, definitions, conditionals, exceptions and primitives.
    language kernel: letrec + let + cond + exception + join + primitive + string;

    withdraw Binary, Negate, Not, And, Or;
    syntax OPERAND = "(" "-" value:crate::atom::NUMBER ")" => {
        cx.add(Integer { value: crate::base::wrap(-value, 63) })
    };
}
