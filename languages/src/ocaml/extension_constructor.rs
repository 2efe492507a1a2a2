//! `[%extension_constructor C]` is what tells the values of `C` from the others of its type.

use crate::ml::namesake;
use crate::prelude::*;
use crate::typed::annotations;
use crate::variant::Constructor;
use crate::variant::typing::is_exception;

layer! {
    /// `[%extension_constructor C]`.
    language extension-constructor: extensible-variant;

    class ConstructorIdentity: Expr { payload: Expr? }

    syntax OPERAND = "[%extension_constructor" payload:EXPRESSION? "]" => ConstructorIdentity
        | "[%ocaml.extension_constructor" payload:EXPRESSION? "]" => ConstructorIdentity;
}

#[cases(TYPE_OF, extension-constructor)]
fn type_of(cx: &mut Checker, node: Node) -> Typing {
    match node {
        ConstructorIdentity { payload } => {
            let is_bare = |&it: &Node| cx.is::<Constructor>(it) && annotations(cx, it).is_empty();
            let Some(payload) = payload.filter(is_bare) else {
                return Err(cx.error(node, "`%extension_constructor` takes just a constructor"));
            };
            let written = cx.read::<Constructor>(payload).name;
            let name = namesake::choose(cx, payload, written, None, |_, _| true)?;
            cx.overwrite(payload, Constructor { name });
            if !is_exception(cx, name) {
                let message =
                    format!("`{}` is no constructor of an extensible type", cx.text(name));
                return Err(cx.error(payload, message));
            }
            Ok(cx.named("extension_constructor", &[]))
        }
    }
}
