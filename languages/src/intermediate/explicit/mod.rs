//! Mini-Caml once its types have done their work: one expression, in which declarations give only
//! the layout of values, and each call says where its labelled arguments go.
//!
//! The stages from `flatten-modules` to `erase-types` are all parts of this language, so their dumps
//! are written in it. Its syntax has no sugar, so that a tree prints as what it is.

mod layout;
mod print;

pub use layout::{layout, layouts, transparency};

use crate::array::{Array, ArrayPattern};
use crate::atom::{CAPITALISED, NUMBER};
use crate::character::{CHAR, Character};
use crate::datatype::{BoxedRecord, Case, Cases, Exceptional, FixedField, Hashed};
use crate::datatype::{ExceptionRecord, FlatRecord, MutableField, Received};
use crate::datatype::{Transparent, UnboxedRecord};
use crate::definition::{Binding, Recursive, Values};
use crate::external::External;
use crate::float::{self, Float};
use crate::join::Passage;
use crate::label::{Argument, Arrangement, LABEL, Parameter, Passing};
use crate::lazy::{Forced, Suspension};
use crate::loops::{Assert, ForDown, ForUp, WhileLoop};
use crate::matching::{Alias, Arm, Constant, Either, Handle, Match, Raised, Range};
use crate::ml::{CONSTRUCTORS, FIELDS, Local};
use crate::prelude::*;
use crate::record::{Entry, Record, RecordPattern, Select, Update};
use crate::string::{STRING, Text};
use crate::tuple::{Tuple, TuplePattern};
use crate::variant::{Constructor, Tagged};
use crate::wide::{self, Wide};

layer! {
    /// Mini-Caml without modules and types, as its dumps are written.
    language explicit: operator + float + wide + typedmatching + typedloops + array + inline-record
        + format + label + lazy + external + binding-operator + local-type + coercion + location
        + primitive + join;

    withdraw layer typed, layer pattern, layer loops;
    extend Local: Passage;
    extend Match: Passage;
    extend Arm: Passage;

    token REAL: i64 as "a float" =
        r"-?[0-9]+(\.[0-9]+(e-?[0-9]+)?|e-?[0-9]+)" => float::read, float::decimal;
    token WIDE: Node as "an integer" = "-?[0-9]+[lLn]" => wide_literal;
    category CONSTRUCTOR: Name as "a constructor";
    category FIELD: Name as "a field";
    syntax CONSTRUCTOR = name:CAPITALISED => { cx.unresolved_in(CONSTRUCTORS, name.as_str()) };
    syntax FIELD = name:NAME => { crate::ml::names::qualified(cx, FIELDS, "", name) };

    category ITEM: Node;
    category BINDING: Node;
    category CASE: Node;
    category SLOT: Node;
    syntax OPERATION = item:ITEM "in" ! body:EXPRESSION => Local;
    syntax ITEM = "val" bindings:[BINDING ! "and"]+ => Values
        | "val" "rec" bindings:[BINDING ! "and"]+ => Recursive
        | "external" name:NAME "=" primitive:STRING => {
            let stated = cx.add(Int {});
            cx.add(External { name, stated, primitive })
        }
        | "type" > cases:[CASE _ "|"]+ => Cases
        | "type" name:CONSTRUCTOR ~ "/" ~ arity:NUMBER "=" number:OPERAND => Hashed
        | "type" "{" > fields:[SLOT "," _]+ _ "}" => BoxedRecord
        | "type" "[|" > fields:[SLOT "," _]+ _ "|]" => FlatRecord
        | "type" "{" ".." "," > fields:[SLOT "," _]+ _ "}" => ExceptionRecord
        | "type" "(" fields:[SLOT ","]+ ")" => UnboxedRecord
        | "type" "as" > constructors:[CONSTRUCTOR "," _]+ => Transparent
        | "exception" name:CONSTRUCTOR ~ "/" ~ arity:NUMBER "=" number:OPERAND shown:STRING
            => Exceptional
        | "exception" name:CONSTRUCTOR ~ "/" ~ arity:NUMBER "of" number:NAME shown:NAME
            => Received;
    syntax BINDING = pattern:PATTERN value:DEFINITION => Binding;
    syntax CASE = name:CONSTRUCTOR ~ "/" ~ arity:NUMBER => Case;
    syntax SLOT = name:FIELD => FixedField | "mutable" name:FIELD => MutableField;

    category ARM: Node as "a case";
    category GUARD: Node;
    syntax OPERATION = "match" subject:EXPRESSION "with" ! arms:[ARM !]+ ! "end" => Match
        | "try" > body:EXPRESSION _ "handle" ! arms:[ARM !]+ ! "end" => Handle
        | "while" condition:EXPRESSION "do" > body:EXPRESSION _ "done" => WhileLoop
        | "for" name:NAME "=" first:EXPRESSION "to" last:EXPRESSION
            "do" > body:EXPRESSION _ "done" => ForUp
        | "for" name:NAME "=" first:EXPRESSION "downto" last:EXPRESSION
            "do" > body:EXPRESSION _ "done" => ForDown
        | record:OPERAND ~ "." ~ field:FIELD "<-" > value:OPERATION @conditional => Update;
    syntax ARM = "|" pattern:PATTERN guard:GUARD? "->" > body:EXPRESSION => Arm;
    syntax GUARD = "when" condition:EXPRESSION => condition;
    syntax APPLICATION = "assert" condition:OPERAND => Assert | "lazy" thunk:OPERAND => Suspension;

    category ENTRY: Node as "a field";
    syntax ENTRY = field:FIELD "=" > value:EXPRESSION => Entry;
    syntax OPERAND = bits:REAL => Float
        | literal:WIDE => { literal }
        | name:CONSTRUCTOR => Constructor
        | "[|" > elements:[EXPRESSION "," _] _ "|]" => Array
        | "(" first:EXPRESSION "," second:EXPRESSION "," rest:[EXPRESSION ","]+ ")" => {
            cx.add(Tuple { parts: [first, second].into_iter().chain(rest).collect() })
        }
        | "{" entries:[ENTRY ","]+ "}" => { cx.add(Record { base: None, entries }) }
        | "{" base:OPERAND "with" entries:[ENTRY ","]+ "}" => {
            cx.add(Record { base: Some(base), entries })
        }
        | record:OPERAND ~ "." ~ field:FIELD => Select;

    category DEFAULT: Node;
    category PASSING: i64;
    syntax DEFAULT = "=" value:EXPRESSION => value;
    syntax PATTERN = label:LABEL ~ "(" pattern:PATTERN default:DEFAULT? ")" => Parameter;
    syntax OPERAND = label:LABEL ~ "(" value:EXPRESSION ")" => Argument
        | "(" call:APPLICATION "with" all:[PASSING ","]+ ")" => { arrange(cx, call, &all) }
        | "(" value:APPLICATION "with" "?" "*" count:NUMBER ")" => {
            cx.extension_mut::<Arrangement>(value).erased = count.clamp(0, 1000) as usize;
            value
        };
    syntax PASSING = position:NUMBER => { position.clamp(0, 1 << 30) * 2 }
        | "?" position:NUMBER => { position.clamp(0, 1 << 30) * 2 + 1 }
        | "?" => { ABSENT } | ".." => { LATER } | "?" ".." => { OPTIONAL_LATER };

    category LITERAL: Node;
    category PATTERN_ENTRY: Node as "a field";
    syntax PATTERN_ENTRY = field:FIELD "=" value:PATTERN => Entry;
    syntax PATTERN = literal:LITERAL => Constant
        | literal:WIDE => { wide::pattern(cx, literal) }
        | low:CHAR ".." high:CHAR => Range
        | name:CONSTRUCTOR => { cx.add(Tagged { name, argument: None }) }
        | "(" name:CONSTRUCTOR argument:PATTERN ")" => {
            cx.add(Tagged { name, argument: Some(argument) })
        }
        | "(" first:PATTERN "," rest:[PATTERN ","]+ ")" => {
            cx.add(TuplePattern { parts: [first].into_iter().chain(rest).collect() })
        }
        | "(" pattern:PATTERN "as" name:NAME ")" => Alias
        | "(" left:PATTERN _ "|" right:PATTERN ")" => Either
        | "(" "exception" pattern:PATTERN ")" => Raised
        | "(" "lazy" pattern:PATTERN ")" => Forced
        | "{" > entries:[PATTERN_ENTRY "," _]+ _ "}" => RecordPattern
        | "[|" > elements:[PATTERN "," _] _ "|]" => ArrayPattern;
    syntax LITERAL = value:NUMBER => Integer
        | "(" "-" value:NUMBER ")" => { cx.add(Integer { value: crate::base::wrap(-value, 63) }) }
        | bits:REAL => Float
        | code:CHAR => Character
        | literal:STRING => Text
        | "true" => Boolean { value: true }
        | "false" => Boolean { value: false };
}

fn wide_literal(program: &mut Program, text: &str) -> Result<Node, String> {
    let value = text[..text.len() - 1].parse().map_err(|_| "this integer is too large")?;
    let literal = program.add(Wide { value, is_long: !text.ends_with('l') });
    Ok(wide::marked(program, literal, text.ends_with('n')))
}

// A category holds a word, so `PASSING` numbers the cases.
const ABSENT: i64 = -1;
const LATER: i64 = -2;
const OPTIONAL_LATER: i64 = -3;

fn arrange(program: &mut Program, call: Node, codes: &[i64]) -> Node {
    let passing = |&code: &i64| match code {
        LATER | OPTIONAL_LATER => Passing::Later,
        ABSENT => Passing::Absent,
        _ if code % 2 == 0 => Passing::Given(code as usize / 2),
        _ => Passing::Wrapped(code as usize / 2),
    };
    let arrangement = program.extension_mut::<Arrangement>(call);
    arrangement.parameters = codes.iter().map(passing).collect();
    arrangement.optional_later =
        (0..codes.len()).filter(|&it| codes[it] == OPTIONAL_LATER).collect();
    call
}
