//! Mini-Caml phrase by phrase. The first phrase brings in the whole library, since any later one may
//! need it. Each is a file that starts in the scope where the last one ended.

use super::*;
use crate::typed::Types;
use crate::variant::Constructors;
use nanoc_core::Scope;

/// The spelling of the variable that holds the value of an expression.
const ANSWER: &str = "(answer)";

/// Whether the program is a phrase of an interactive session, which records its scope.
pub fn is_interactive(program: &Program) -> bool {
    program.fact::<Scope>().is_some()
}

/// Gives a name to the value of each expression of the phrase that has just been read.
pub(super) fn name_answers(program: &mut Program, items: &[Node]) {
    for bindings in items
        .iter()
        .filter_map(|&it| program.get::<Values>(it))
        .map(|it| it.bindings)
        .collect::<Vec<_>>()
    {
        let pattern = program.read::<Binding>(bindings[0]).pattern;
        if bindings.len() == 1
            && program.get::<Bind>(pattern).is_some_and(|it| program.text(it.name) == "_")
        {
            let name = program.unresolved(ANSWER);
            program.overwrite(pattern, Bind { name });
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
    let subject = match spelling.as_str().split_once(' ') {
        None if spelling.as_str() == ANSWER => "-".to_owned(),
        Some(("constructor", text)) if program.fact::<Constructors>()?.is_exception(name) => {
            return Some(format!("exception {text}"));
        }
        // The type of an inline record is spelt as its constructor.
        Some(("type", text)) if text.starts_with(char::is_uppercase) => return None,
        Some(("type" | "module", _)) => return Some(spelling.to_string()),
        Some(("signature", text)) => return Some(format!("module type {text}")),
        Some(_) => return None,
        None => format!("val {}", Types::variable_text(spelling.as_str())),
    };
    Some(format!(
        "{subject} : {} = {}",
        Types::describe(program, Some(name))?,
        super::show::variable(program, name, value)
    ))
}
