//! Mini-Caml phrase by phrase. Each is a file that starts in the scope where the last one ended.

use super::*;
use crate::pattern::Constructors;
use crate::typed::Types;
use nanoc_core::{Identifier, Scope};

/// The spelling of the variable that holds the value of an expression.
const ANSWER: &str = "(answer)";

/// Whether the program is a phrase of an interactive session, which records its scope.
pub fn is_interactive(program: &Program) -> bool {
    program.fact::<Scope>().is_some()
}

/// Gives a name to the value of each expression of the phrase that has just been read.
pub(super) fn name_answers(program: &mut Program, items: &[Node]) {
    for &item in items {
        // `let _ = e` is an expression too.
        let is_pattern = |&it: &Node| program.is::<Composite>(it);
        let is_bare = || {
            !program.children(item).iter().any(|&it| program.children(it).iter().any(is_pattern))
        };
        if let [name] = program.exports(item)[..]
            && program.text(name) == "_"
            && is_bare()
        {
            program.respell(name, ANSWER);
        }
        if let Some(evaluation) = program.get(item) {
            program.overwrite(item, Evaluation { is_answer: false, ..evaluation });
        }
    }
}

/// What a session says of something that a phrase has defined under a spelling. The program must be in
/// its typed language.
pub fn announcement(
    program: &mut Program,
    spelling: Symbol,
    name: Name,
    value: &crate::base::Value,
) -> Option<String> {
    let Identifier { namespace, text, .. } = Identifier::of(spelling);
    let subject = match namespace {
        Namespace::VARIABLE if text == ANSWER => "-".to_owned(),
        Namespace::VARIABLE => format!("val {}", Types::variable_text(text)),
        CONSTRUCTORS if Constructors::find(program, name)?.family.is_none() => {
            return Some(format!("exception {text}"));
        }
        TYPES | MODULES => return Some(format!("{namespace} {text}")),
        SIGNATURES => return Some(format!("module type {text}")),
        _ => return None,
    };
    Some(format!(
        "{subject} : {} = {}",
        Types::describe(program, Some(name))?,
        super::show::variable(program, name, value)
    ))
}
