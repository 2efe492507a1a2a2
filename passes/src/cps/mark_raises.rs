//! A raise becomes a jump like any other, so in a program that keeps backtraces it is marked first:
//! `raise e` becomes `raise %mark_raise(e, 0)`.

use crate::ml::build::{integer, perform};
use nanoc_languages::exception::{Raise, Try};
use nanoc_languages::join::{Goto, Join};
use nanoc_languages::r#let::Let;
use nanoc_languages::prelude::*;
use nanoc_languages::primitive::{Perform, Traced};
use rustc_hash::{FxHashMap, FxHashSet};

pub const MARK: &str = "mark_raise";

/// `runtime/src/backtrace.low` has the same numbers.
#[derive(Clone, Copy)]
enum Manner {
    Anew,
    /// The exception has been caught, so its backtrace goes on.
    Again,
    /// The same, by a handler that has no case for it.
    Onwards,
    Untraced,
}

fn marked(program: &mut Program, exception: Node, manner: Manner) -> Raise {
    let manner = integer(program, manner as i64);
    Raise { value: perform(program, MARK, &[exception, manner]) }
}

/// What `raise_notrace` means.
pub fn raise_untraced(program: &mut Program, value: Node) -> Node {
    let raise = match program.fact::<Traced>() {
        Some(_) => marked(program, value, Manner::Untraced),
        None => Raise { value },
    };
    program.add(raise)
}

/// Marks the other raises of a `kernel` program.
pub fn mark(program: &mut Program) {
    if program.fact::<Traced>().is_none() {
        return;
    }
    let mut caught = Caught::default();
    let mut pending = vec![program.root];
    while let Some(node) = pending.pop() {
        pending.extend(program.children(node).into_iter().rev());
        caught.learn(program, node);
        let Some(Raise { value }) = program.get(node) else { continue };
        let manner = match program.get::<Perform>(value) {
            Some(it) if it.primitive.as_str() == MARK => continue,
            _ if !caught.holds(program, value) => Manner::Anew,
            // A pass has made both from one construct.
            _ if program.span(value) == program.span(node) => Manner::Onwards,
            _ => Manner::Again,
        };
        program.origin = program.span(node);
        let raise = marked(program, value, manner);
        program.overwrite(node, raise);
    }
}

/// The variables that may hold what a handler has caught. One too many does little harm, since a
/// backtrace goes on only for the exception that it belongs to.
#[derive(Default)]
struct Caught {
    variables: FxHashSet<Name>,
    parameters: FxHashMap<Name, List<Name>>,
}

impl Caught {
    fn learn(&mut self, program: &Program, node: Node) {
        if let Some(Try { name, .. }) = program.get(node) {
            self.variables.insert(name);
        } else if let Some(Let { pattern, value, .. }) = program.get(node) {
            if self.holds(program, value) {
                self.variables.extend(program.exports(pattern));
            }
        } else if let Some(Join { label, parameters, .. }) = program.get(node) {
            self.parameters.insert(label, parameters);
        } else if let Some(Goto { label, arguments }) = program.get(node) {
            for (&parameter, argument) in self.parameters[&label].iter().zip(arguments) {
                if self.holds(program, argument) {
                    self.variables.insert(parameter);
                }
            }
        }
    }

    /// A `match` with cases for exceptions gets them out of its `try` in a block.
    fn holds(&self, program: &Program, node: Node) -> bool {
        let source = match program.get::<Perform>(node) {
            Some(it) if it.primitive.as_str() == "field" => it.operands[0],
            _ => node,
        };
        let variable = program.get::<Variable>(source);
        program.is::<Try>(node) || variable.is_some_and(|it| self.variables.contains(&it.name))
    }
}
