//! Pattern matching. Other layers add patterns by saying what [`Shape`] each has.

mod coverage;
pub(crate) mod example;
mod kinship;
mod resolve;

pub use crate::pattern::{Head, LITERAL, SHAPE, Shape, shape};

pub(crate) use coverage::IS_SILENCED;

use crate::atom::NUMBER;
use crate::base::{WellTyped, wrap};
use crate::character::{CHAR, Character};
use crate::exception::Try;
use crate::expr::{APPLIED_PATTERN, FULL_PATTERN};
use crate::lc::Fun;
use crate::r#let::Let;
use crate::pattern::{Composite, Constructors, Destructuring, Part};
use crate::prelude::*;
use crate::string::{STRING, Text};
use crate::unit::UnitPattern;

layer! {
    /// `match`, `function` and `try`, with guards, alternatives, aliases and constants.
    language matching: pattern + lc + let + unit + character + string + exception;

    class Match: Control { subject: Expr, arms: [Arm] }
    class Handle: Control { body: Expr, arms: [Arm] }
    class Arm: Part { pattern: Pattern, guard: Expr? in pattern, body: Expr in pattern }
    /// The body of a case that no value may reach.
    abstract class Unreachable: Expr {}
    extend Fun: Destructuring;
    extend Let: Destructuring;

    class Constant: Composite { literal: Expr }
    class Range: Composite { low: i64, high: i64 }
    class Alias: Composite { export pattern: Pattern, export name: Binder }
    /// The variables on the right are spelt like those on the left, and stand for them.
    class Either: Composite { export left: Pattern, right: Pattern }
    class Raised: Composite { export pattern: Pattern }

    withdraw syntax Try;
    category ARM: Node as "a pattern";
    category GUARD: Node;

    syntax OPERATION = "match" subject:EXPRESSION "with" > arms:[ARM _ "|"]+ @open => Match
        | "match" subject:EXPRESSION "with" "|" arms:[ARM _ "|"]+ @open => Match
        | "try" > body:EXPRESSION _ "with" > arms:[ARM _ "|"]+ @open => Handle
        | "try" body:EXPRESSION "with" "|" arms:[ARM _ "|"]+ @open => Handle
        | "function" arms:[ARM _ "|"]+ @open => { function(cx, arms) }
        | "function" "|" arms:[ARM _ "|"]+ @open => { function(cx, arms) };
    syntax ARM = pattern:FULL_PATTERN guard:GUARD? "->" > body:EXPRESSION => Arm;
    syntax GUARD = "when" condition:EXPRESSION => condition;

    syntax FULL_PATTERN = pattern:FULL_PATTERN "as" name:NAME @aliasing => Alias
        | left:FULL_PATTERN "|" right:FULL_PATTERN @alternative => Either;
    syntax APPLIED_PATTERN = "exception" pattern:APPLIED_PATTERN => Raised;
    syntax PATTERN = literal:LITERAL => Constant | low:CHAR ".." high:CHAR => Range;
    syntax LITERAL = value:NUMBER => Integer
        | "-" value:NUMBER => { cx.add(Integer { value: wrap(-value, 63) }) }
        | "+" value:NUMBER => Integer
        | code:CHAR => Character
        | literal:STRING => Text
        | "true" => Boolean { value: true }
        | "false" => Boolean { value: false };
}

/// The parameter of a `function`. It is spelt like a keyword, so it hides no variable of the program.
const PARAMETER: &str = "function";

fn function(program: &mut Program, arms: List<Node>) -> Node {
    let [name, mention] = [(); 2].map(|()| program.unresolved(PARAMETER));
    let subject = program.add(Variable { name: mention });
    let function =
        Fun { parameter: program.add(Bind { name }), body: program.add(Match { subject, arms }) };
    program.add(function)
}

/// The arms for values, and those for exceptions with `exception` taken off.
pub fn split_arms(program: &Program, arms: &[Node]) -> [Vec<Arm>; 2] {
    let mut both = [Vec::new(), Vec::new()];
    for arm in arms.iter().map(|&it| program.read::<Arm>(it)) {
        match program.get(arm.pattern) {
            Some(Raised { pattern }) => both[1].push(Arm { pattern, ..arm }),
            None => both[0].push(arm),
        }
    }
    both
}

/// The variables that a pattern binds, in the order of their spellings.
pub(crate) fn variables(program: &Program, pattern: Node) -> List<Name> {
    let mut names = program.exports(pattern);
    names.retain(|it| program.text(*it) != "_");
    names.sort_by_key(|&it| program.text(it));
    names
}

#[cases(SHAPE, matching)]
fn shape_of(cx: &Program, node: Node) -> Shape {
    match node {
        // Only a type says that the value needs no test.
        UnitPattern {} if cx.fact::<WellTyped>().is_some() => Shape::Alias(None, None),
        UnitPattern {} => Shape::of(Head::Tuple, &[]),
        Alias { pattern, name } => Shape::Alias(Some(name), Some(pattern)),
        Raised { pattern } => Shape::Alias(None, Some(pattern)),
        Either { left, right } => Shape::Either(left, right),
        Range { low, high } => {
            Shape::Test((low.min(high)..=low.max(high)).map(Head::Character).collect(), List::new())
        }
        // Each kind of literal has a case of its own.
        Constant { literal } => shape(cx, literal),
        Integer { value } => {
            Shape::of(Head::Integer(wrap(value, cx.settings.integer_bits.unwrap_or(63))), &[])
        }
        Character { code } => Shape::of(Head::Character(code), &[]),
        Boolean { value } => Shape::of(Head::Boolean(value), &[]),
        Text { literal } => Shape::of(Head::Text(Text { literal }.bytes()), &[]),
    }
}

#[cases(PRINT, matching)]
fn print(cx: &mut Printer, node: Node, slot: Slot) {
    match node {
        Constant { literal: Integer { value } } => {
            cx.phrase(&PATTERN, slot, &mut |cx| cx.token(&value.to_string()))
        }
        Constant { literal: Boolean { value } } => {
            cx.phrase(&PATTERN, slot, &mut |cx| cx.token(&value.to_string()))
        }
        Either { left, right } => {
            for (name, original) in variables(cx, right).into_iter().zip(variables(cx, left)) {
                cx.spell_alike(name, original);
            }
            next!()
        }
    }
}
