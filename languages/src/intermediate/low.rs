//! The language of the run-time system. Its values are raw machine words, and it has no heap.
//!
//! Comparisons are signed and yield 0 or 1. A string is the address of its length, which its bytes
//! follow. Loops are tail calls.

use crate::expr::{Binary, Expr};
use crate::prelude::*;

layer! {
    /// Raw words, loads, stores and system calls, for the run-time system.
    language low: let + cond + sequence + string;

    class Unit { items: [Item] in items }
    /// A definition at the top level.
    abstract class Item { export name: Binder }
    /// Something that the back end provides.
    class External: Item;
    /// A word of memory, zero at first.
    class Global: Item;
    class Constant: Item { export name: Binder, value: Expr }
    /// Stands for the address of so many zero bytes.
    class Buffer: Item { export name: Binder, size: Expr }
    /// A routine.
    abstract class Routine: Item {
        export name: Binder,
        parameters: [Binder],
        body: Expr in parameters,
    }
    class Called: Routine;
    /// A routine that is expanded at each call.
    class Inline: Routine;

    class Invoke: Expr { routine: Name, arguments: [Expr] }
    class Store: Expr { global: Name, value: Expr }
    /// Unless the condition holds, calls a routine that does not return.
    class Check: Expr { condition: Expr, routine: Name, arguments: [Expr] }
    class BitAnd: Binary { left: Expr, right: Expr }
    class BitOr: Binary { left: Expr, right: Expr }
    class BitXor: Binary { left: Expr, right: Expr }
    class ShiftLeft: Binary { left: Expr, right: Expr }
    class ShiftRight: Binary { left: Expr, right: Expr }
    class ShiftRightSigned: Binary { left: Expr, right: Expr }

    category UNIT: Node;
    category ITEM: Node;
    start UNIT;
    precedence shift: right above multiplicative below unary;

    syntax UNIT = items:[ITEM !] => Unit;
    syntax ITEM = "external" name:NAME => External
        | "variable" name:NAME => Global
        | "constant" name:NAME "=" value:EXPRESSION => Constant
        | "buffer" name:NAME "=" size:EXPRESSION => Buffer
        | "function" name:NAME ~ "(" parameters:[NAME ","] ")" "=" > body:EXPRESSION => Called
        | "inline" name:NAME ~ "(" parameters:[NAME ","] ")" "=" > body:EXPRESSION => Inline;
    syntax OPERAND = routine:NAME ~ "(" arguments:[OPERATION ","] ")" => Invoke;
    syntax OPERATION = global:NAME ":=" value:OPERATION @conditional => Store
        | "check" condition:EXPRESSION "else" routine:NAME ~ "(" arguments:[OPERATION ","] ")"
            => Check
        | "if" condition:EXPRESSION "then" yes:OPERATION @conditional => {
            let no = cx.add(Integer { value: 0 });
            cx.add(crate::cond::If { condition, yes, no })
        }
        | left:OPERATION "land" right:OPERATION @multiplicative => BitAnd
        | left:OPERATION "lor" right:OPERATION @multiplicative => BitOr
        | left:OPERATION "lxor" right:OPERATION @multiplicative => BitXor
        | left:OPERATION "lsl" right:OPERATION @shift => ShiftLeft
        | left:OPERATION "lsr" right:OPERATION @shift => ShiftRight
        | left:OPERATION "asr" right:OPERATION @shift => ShiftRightSigned;
}
