//! Pattern matching. Other layers add patterns by saying what [`Shape`] each has.

mod alias;
mod coverage;
mod shape;
mod typing;

pub use shape::{Head, SHAPE, Shape, shape};

use crate::atom::NUMBER;
use crate::character::{CHAR, Character};
use crate::float::{FLOAT, Float};
use crate::lc::Fun;
use crate::ml::{APPLIED_PATTERN, Composite, FULL_PATTERN, Part, QUOTED, variable};
use crate::prelude::*;
use crate::string::{STRING, Text};

layer! {
    /// `match`, `function` and `try`, with guards, alternatives, aliases and constants.
    partial language matching: float;

    class Match: Control { subject: Expr, arms: [Arm] }
    class Handle: Control { body: Expr, arms: [Arm] }
    class Arm: Part { pattern: Pattern, guard: Expr? in pattern, body: Expr in pattern }

    class Constant: Composite { literal: Expr }
    class Range: Composite { low: i64, high: i64 }
    class Alias: Composite { export pattern: Pattern, export name: Binder }
    /// The variables on the right are spelt like those on the left, and stand for them.
    class Either: Composite { export left: Pattern, right: Pattern }
    class Raised: Composite { export pattern: Pattern }

    category ARM: Node as "a pattern";
    category GUARD: Node;
    category LITERAL: Node;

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
        | "-" value:NUMBER => { cx.add(Integer { value: crate::base::wrap(-value, 63) }) }
        | "+" value:NUMBER => Integer
        | bits:FLOAT => Float
        | "-" bits:FLOAT => { cx.add(Float { bits: bits ^ i64::MIN }) }
        | code:CHAR => Character
        | literal:STRING => Text
        | literal:QUOTED => { cx.add(Text::of(&Text { literal }.bytes())) }
        | "true" => { cx.add(Boolean { value: true }) }
        | "false" => { cx.add(Boolean { value: false }) };
}

/// The parameter is spelt like a keyword, so that no variable of the program is hidden by it.
fn function(program: &mut Program, arms: List<Node>) -> Node {
    let (name, subject) = (program.unresolved("function"), variable(program, "function"));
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

/// A pattern's alternatives for values and those for exceptions, the latter without `exception`.
fn separate(program: &mut Program, pattern: Node) -> [Option<Node>; 2] {
    if let Some(Raised { pattern }) = program.get(pattern) {
        return [None, Some(pattern)];
    }
    let Some(Either { left, right }) = program.get(pattern) else { return [Some(pattern), None] };
    match [left, right].map(|side| deep(|| separate(program, side))) {
        [[_, None], [_, None]] => [Some(pattern), None],
        [left, right] => [0, 1].map(|kind| match (left[kind], right[kind]) {
            (Some(left), Some(right)) => Some(program.add(Either { left, right })),
            (left, right) => left.or(right),
        }),
    }
}

/// An arm for both values and exceptions becomes two.
fn unmixed(program: &mut Program, node: Node) -> List<Node> {
    let arm: Arm = program.read(node);
    program.origin = program.span(node);
    let [value, Some(pattern)] = separate(program, arm.pattern) else {
        return List::from_elem(node, 1);
    };
    let copy = value.map(|pattern| {
        let original = program.add(Arm { pattern, ..arm.clone() });
        program.copy(original)
    });
    let pattern = program.add(Raised { pattern });
    copy.into_iter().chain([program.add(Arm { pattern, ..arm })]).collect()
}

#[cases(nanoc_core::RESOLVE, matching)]
fn resolve(cx: &mut nanoc_core::Resolver, node: Node) {
    match node {
        Match { subject, arms } => {
            let arms = arms.into_iter().flat_map(|arm| unmixed(cx, arm)).collect();
            cx.overwrite(node, Match { subject, arms });
            next!()
        }
    }
}
