//! The type of characters.

use crate::character::Character;
use crate::prelude::*;
use crate::typed::SIMPLE_TYPE;

layer! {
    /// The type `char`.
    language typedcharacter = typedexpr + character;

    class CharacterType: Type {}

    syntax SIMPLE_TYPE = "char" => CharacterType;
}

#[cases(TYPE_OF, typedcharacter)]
fn type_of(cx: &mut Checker, node: Node) -> Typing {
    match node {
        Character { .. } => Ok(cx.add(CharacterType {})),
    }
}
