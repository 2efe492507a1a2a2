//! The order in which recursive modules are evaluated. A module of only functions and lazy values
//! is *safe*: it can be used before it is evaluated. Each cycle must have one.

use super::*;
use crate::label::LabelledArrow;
use crate::ml::Named;
use crate::ml::{Declarations, SIGNATURES, TYPES};
use crate::module::graph::{self, Shape};
use crate::module::{Functor, ModulePath, Open, structure};
use nanoc_core::Namespace;

struct Ordering<'a> {
    group: &'a [Member],
    /// For each module that is not safe, those that it uses.
    needs: Vec<Vec<usize>>,
    path: Vec<usize>,
    order: Vec<usize>,
}

/// The definitions, each after those that it cannot do without.
pub(super) fn of_evaluation(cx: &mut Checker, group: &[Member]) -> Result<List<Node>, Diagnostic> {
    let mut needs = Vec::new();
    for member in group {
        let is_safe = is_safe(cx, member.name);
        graph::entry(cx, member.name).is_forwarded = is_safe;
        let body = member.body.filter(|_| !is_safe);
        needs.push(body.map(|it| used(cx, it, group)).unwrap_or_default());
    }
    let mut ordering = Ordering { group, needs, path: Vec::new(), order: Vec::new() };
    (0..group.len()).try_for_each(|index| ordering.visit(cx, index))?;
    Ok(ordering.order.into_iter().map(|index| group[index].definition).collect())
}

impl Ordering<'_> {
    fn visit(&mut self, program: &Program, index: usize) -> Result<(), Diagnostic> {
        if let Some(start) = self.path.iter().position(|&it| it == index) {
            let cycle = self.path[start..].iter().chain([&index]);
            let cycle: Vec<&str> = cycle.map(|&it| program.text(self.group[it].name)).collect();
            let message = format!("these modules need each other: {}", cycle.join(" -> "));
            let error = program.error(self.group[index].definition, message);
            return Err(error.note("one of them must have only functions and lazy values"));
        } else if !self.order.contains(&index) {
            self.path.push(index);
            for needed in self.needs[index].clone() {
                deep(|| self.visit(program, needed))?;
            }
            self.order.extend(self.path.pop());
        }
        Ok(())
    }
}

type Test = fn(&mut Checker, Node) -> bool;

/// Whether the values of a type are functions or lazy at run time, so that something can stand for
/// one until it is defined. By default they are not.
pub(crate) static CAN_WAIT: Operator<Test> =
    Operator::<Test>::new("can-wait", "recursive-module", Type::class).with_default(|_, _| false);

#[cases(CAN_WAIT, recursive-module)]
fn can_wait(cx: &mut Checker, node: Node) -> bool {
    match node {
        Arrow { .. } | LabelledArrow { .. } => true,
        Named { name, .. } => name == Declarations::predefined_type(cx, "lazy_t"),
    }
}

fn is_safe(cx: &mut Checker, member: Name) -> bool {
    match cx.namespace(member) {
        TYPES | SIGNATURES => true,
        Namespace::VARIABLE => {
            let scheme = cx.scheme(member);
            let found = cx.find(scheme);
            CAN_WAIT.case(cx, found)(cx, found)
        }
        MODULES => match graph::shape(cx, member) {
            Shape::Structure(_) => {
                structure::components(cx, member).into_iter().all(|it| deep(|| is_safe(cx, it)))
            }
            Shape::Alias(_) => true,
            _ => false,
        },
        _ => false,
    }
}

/// The positions of the modules that a body uses when it runs.
fn used(program: &mut Program, body: Node, group: &[Member]) -> Vec<usize> {
    let (mut pending, mut modules) = (vec![body], Vec::new());
    while let Some(node) = pending.pop() {
        for name in program.uses(node) {
            modules.extend(modules_behind(program, name));
        }
        pending.extend(evaluated_parts(program, node));
    }
    (0..group.len()).filter(|&it| modules.contains(&group[it].name)).collect()
}

fn evaluated_parts(program: &Program, node: Node) -> List<Node> {
    let is_signature = |it: Define| program.namespace(it.name) == SIGNATURES;
    let is_path = |it: Open| program.is::<ModulePath>(it.module);
    if let Some(Sealed { body, .. }) = program.get(node) {
        List::from_elem(body, 1)
    } else if let Some(Functor { body, .. }) = program.get(node) {
        List::from_elem(body, 1)
    } else if program.get(node).is_some_and(is_signature) || program.get(node).is_some_and(is_path)
    {
        List::new()
    } else {
        program.children(node).into_iter().filter(|&it| !program.is::<Type>(it)).collect()
    }
}

/// The modules that must be there for a name to have its value.
fn modules_behind(program: &mut Program, mut name: Name) -> List<Name> {
    if program.namespace(name) == MODULES {
        name = graph::canonical(program, name);
    }
    let path: List<Name> = graph::ancestry(program, name).map(|it| it.1).chain([name]).collect();
    if path.iter().any(|&it| program.namespace(it) == TYPES) { List::new() } else { path }
}
