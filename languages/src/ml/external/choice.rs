//! Chooses among the functions of the library by the type at which one is used.

use super::*;
use crate::ml::{Declarations, Named};
use crate::typed::{Types, Unknown};

/// The fact of which names are chosen by type, and of the type at each of their uses.
#[derive(Clone, Default)]
pub struct Choice {
    alternatives: FxHashMap<Name, Vec<Alternative>>,
    subjects: FxHashMap<Node, Node>,
}

pub fn declare(cx: &mut Checker, name: Name, alternatives: &[Node]) {
    let alternatives = alternatives.iter().map(|&it| cx.read(it)).collect();
    cx.fact_mut::<Choice>().alternatives.insert(name, alternatives);
}

#[cases(TYPE_OF, external)]
fn type_of(cx: &mut Checker, node: Node) -> Typing {
    match node {
        Variable { name }
            if cx.fact::<Choice>().is_some_and(|it| it.alternatives.contains_key(&name)) =>
        {
            let (mut made, scheme) = (Vec::new(), cx.types.declared(name).unwrap_or(node));
            let instance = cx.instance(scheme, &mut made);
            cx.fact_mut::<Choice>().subjects.extend(made.first().map(|&it| (node, it)));
            Ok(instance)
        }
    }
}

impl Choice {
    /// The variable that a node means, if it is one.
    pub fn variable(program: &Program, node: Node) -> Option<Name> {
        let name = program.get::<Variable>(node)?.name;
        let Some((choice, alternatives)) =
            program.fact::<Choice>().and_then(|it| Some((it, it.alternatives.get(&name)?)))
        else {
            return Some(name);
        };
        let subject = choice
            .subjects
            .get(&node)
            .zip(program.fact::<Types>())
            .map(|(&it, types)| types.resolved(it));
        let fits = |it: &&Alternative| {
            subject.is_some_and(|subject| {
                describes(program, it.word.as_str().trim_matches('"'), subject)
            })
        };
        alternatives.iter().find(fits).or(alternatives.last()).map(|it| it.function)
    }
}

/// `"int"` is for characters too. What is `"boxed"` is known not to be a float.
fn describes(program: &Program, word: &str, subject: Node) -> bool {
    let named = program.get::<Named>(subject).map(|it| it.name);
    let is = |text: &str| named == Some(Declarations::predefined(program, &format!("type {text}")));
    match word {
        "int" => program.is::<Int>(subject) || is("char"),
        "boxed" => {
            !program.is::<Unknown>(subject)
                && named.is_none_or(|it| Declarations::is_manifest(program, it) && !is("float"))
        }
        "any" => true,
        _ => is(word),
    }
}
