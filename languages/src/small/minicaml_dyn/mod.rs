//! The dynamically checked teaching language.

mod builtin;

use crate::base::Abstraction;
use crate::cond::If;
use crate::expr::*;
use crate::lc::Fun;
use crate::list::Cons;
use crate::prelude::*;
use crate::unit::Unit;
use nanoc_core::Concrete;

layer! {
    /// The dynamically checked teaching language: definitions, lists, strings and exceptions.
    language minicaml-dyn: toplevel + cond + sequence + list + character + string + exception;

    /// A built-in function, wherever its name is not bound to something else.
    class Builtin: Expr + Abstraction { name: Symbol }
    withdraw Not;

    syntax OPERATION = "function" parameter:PATTERN body:ARROW => Fun
        | left:OPERATION "or" right:OPERATION @disjunction => Or
        | left:OPERATION "&" right:OPERATION @conjunction => And
        | "if" condition:EXPRESSION "then" yes:OPERATION @conditional => {
            let no = cx.add(Unit {});
            cx.add(If { condition, yes, no })
        };
    syntax OPERAND = "(" function:OPERATOR ")" => { function }
        | "begin" "end" => Unit;

    category OPERATOR: Node as "an operator";
    syntax OPERATOR = "+" => { section(cx, |left, right| Add { left, right }) }
        | "-" => { section(cx, |left, right| Subtract { left, right }) }
        | "*" => { section(cx, |left, right| Multiply { left, right }) }
        | "/" => { section(cx, |left, right| Divide { left, right }) }
        | "mod" => { section(cx, |left, right| Modulo { left, right }) }
        | "=" => { section(cx, |left, right| Equal { left, right }) }
        | "<>" => { section(cx, |left, right| NotEqual { left, right }) }
        | "<" => { section(cx, |left, right| Less { left, right }) }
        | "<=" => { section(cx, |left, right| LessEqual { left, right }) }
        | ">" => { section(cx, |left, right| Greater { left, right }) }
        | ">=" => { section(cx, |left, right| GreaterEqual { left, right }) }
        | "&&" => { section(cx, |left, right| And { left, right }) }
        | "&" => { section(cx, |left, right| And { left, right }) }
        | "||" => { section(cx, |left, right| Or { left, right }) }
        | "or" => { section(cx, |left, right| Or { left, right }) }
        | "::" => { section(cx, |head, tail| Cons { head, tail }) };
}

/// `fun a b -> a + b`, for `(+)`.
fn section<C: Concrete>(cx: &mut Program, operation: fn(Node, Node) -> C) -> Node {
    let [left, right] = ["a", "b"].map(|spelling| {
        let name = cx.unresolved(spelling);
        cx.add(Variable { name })
    });
    let body = cx.add(operation(left, right));
    ["b", "a"].into_iter().fold(body, |body, spelling| {
        let name = cx.unresolved(spelling);
        let parameter = cx.add(Bind { name });
        cx.add(Fun { parameter, body })
    })
}
