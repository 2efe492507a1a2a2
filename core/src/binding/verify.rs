//! Checks that a tree is well formed: in its language, with fitting children, and well scoped.

use crate::language::Element;
use crate::{Class, Name, Node, Program, deep};
use fixedbitset::FixedBitSet;

/// The first thing found wrong, and the node where it shows.
pub(crate) struct Violation {
    pub node: Node,
    pub problem: Problem,
}

pub(crate) enum Problem {
    Foreign,
    Shared,
    WrongField { field: &'static str, expected: &'static Class, found: &'static Class },
    OutOfScope(Name),
    BoundTwice(Name),
}

pub(crate) fn verify(program: &Program) -> Result<(), Violation> {
    let names = FixedBitSet::with_capacity(program.name_count());
    let visited = FixedBitSet::with_capacity(program.node_count());
    Verifier { program, visited, bound: names.clone(), in_scope: names }.visit(program.root)
}

struct Verifier<'a> {
    program: &'a Program,
    visited: FixedBitSet,
    bound: FixedBitSet,
    in_scope: FixedBitSet,
}

impl Verifier<'_> {
    fn visit(&mut self, node: Node) -> Result<(), Violation> {
        let (program, class) = (self.program, self.program.class(node));
        let violation = |problem| Err(Violation { node, problem });
        // A declaration holds its types until it goes, even those of a layer that has gone.
        let is_annotation = || program.language().superclasses(class).any(|it| it.annotation);
        if !program.language().has(class) && !is_annotation() {
            return violation(Problem::Foreign);
        } else if self.visited.put(node.index()) {
            return violation(Problem::Shared);
        }
        for (index, field) in class.fields.iter().enumerate() {
            let mut scope = program.scope_of(node, index);
            scope.retain(|name| !self.in_scope.put(name.index()));
            for &word in &program.words[program.elements(node, index)] {
                match field.element {
                    Element::Child(expected) => {
                        deep(|| self.visit(Node(word)))?;
                        let (expected, found) = (expected(), program.class(Node(word)));
                        if program.is_resolved && !program.language().is_subclass(found, expected) {
                            let field = field.name;
                            return violation(Problem::WrongField { field, expected, found });
                        }
                    }
                    // Until then the tree is only as good as its grammar.
                    _ if !program.is_resolved => {}
                    Element::Binder | Element::Name if program.is_member(Name(word)) => {}
                    Element::Binder if self.bound.put(word as usize) => {
                        return violation(Problem::BoundTwice(Name(word)));
                    }
                    Element::Name if !self.in_scope.contains(word as usize) => {
                        return violation(Problem::OutOfScope(Name(word)));
                    }
                    _ => {}
                }
            }
            scope.iter().for_each(|name| self.in_scope.remove(name.index()));
        }
        Ok(())
    }
}

impl Violation {
    pub fn describe(&self, program: &Program) -> String {
        let class = program.class(self.node);
        match self.problem {
            Problem::Foreign => {
                format!(
                    "{class} was left untranslated: `{}` has no such construct",
                    program.language()
                )
            }
            Problem::Shared => format!("one {class} is in two places; `copy` makes a second one"),
            Problem::WrongField { field, expected, found } => {
                format!("field `{field}` of {class} must hold {expected}, but holds {found}")
            }
            Problem::OutOfScope(name) => format!(
                "variable `{}` escaped its scope: it is used where its binder does not reach",
                program.spelling(name)
            ),
            Problem::BoundTwice(name) => format!(
                "variable `{}` has two binders; `fresh_like` makes a second variable",
                program.spelling(name)
            ),
        }
    }
}
