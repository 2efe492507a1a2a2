//! The type of strings.

use crate::prelude::*;
use crate::string::Text;
use crate::typed::SIMPLE_TYPE;

layer! {
    /// The type `string`.
    language typedstring = typedexpr + string;

    class StringType: Type {}

    syntax SIMPLE_TYPE = "string" => StringType;
}

#[cases(TYPE_OF, typedstring)]
fn type_of(cx: &mut Checker, node: Node) -> Typing {
    match node {
        Text { .. } => Ok(cx.add(StringType {})),
    }
}
