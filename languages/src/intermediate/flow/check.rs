//! What the evaluator and the back ends rely on, beyond scoping.

use super::*;
use nanoc_core::count;
use rustc_hash::FxHashMap;

/// Checks that continuations are second class, and that every arity fits.
#[pass(flow, check, after = "resolve-names")]
fn check_flow(program: &mut Program) -> Result<(), Diagnostic> {
    let mut checker = Checker { program, roles: FxHashMap::default(), exits: 0 };
    for node in program.descendants(program.root) {
        if let Some(Procedure { name, parameters, .. }) = program.get(node) {
            checker.roles.insert(name, Role::Function { arity: parameters.len() });
        } else if let Some(Main { exits, .. }) = program.get(node) {
            checker.exits = exits.len().min(2);
        }
    }
    for (&name, &function) in program.fact::<Callees>().iter().flat_map(|it| &it.0) {
        let arity = program.read::<Procedure>(function).parameters.len();
        checker.roles.insert(name, Role::Function { arity });
    }
    checker.visit(program.root, program.root)
}

/// The fact that these variables always hold these procedures, though they are not their names.
#[derive(Clone)]
pub struct Callees(pub FxHashMap<Name, Node>);

#[derive(Clone, Copy)]
enum Role {
    Function { arity: usize },
    Continuation { arity: usize, owner: Node },
}

struct Checker<'a> {
    program: &'a Program,
    roles: FxHashMap<Name, Role>,
    /// How many exits each function and each call has.
    exits: usize,
}

impl Checker<'_> {
    fn visit(&mut self, node: Node, mut owner: Node) -> Result<(), Diagnostic> {
        let program = self.program;
        let mut children = program.children(node);
        let own_exits = program.get::<Procedure>(node).map(|it| it.exits);
        if let Some(exits) = own_exits.or(program.get::<Main>(node).map(|it| it.exits)) {
            owner = node;
            self.count_exits(node, &exits)?;
            self.roles
                .extend(exits.into_iter().map(|it| (it, Role::Continuation { arity: 1, owner })));
        } else if let Some(Continuation { name, parameters, .. }) = program.get(node) {
            self.roles.insert(name, Role::Continuation { arity: parameters.len(), owner });
        } else if let Some(Loop { name, parameters, arguments, .. }) = program.get(node) {
            self.roles.insert(name, Role::Continuation { arity: parameters.len(), owner });
            self.continuation(node, name, arguments.len(), owner)?;
        } else if let Some(Compute { primitive, operands, .. }) = program.get(node) {
            Primitive::named(primitive).check_operands(program, node, &operands)?;
        } else if let Some(Jump { target, arguments }) = program.get(node) {
            self.continuation(node, target, arguments.len(), owner)?;
        } else if let Some(Call { function, arguments, exits }) = program.get(node) {
            self.count_exits(node, &exits)?;
            exits.iter().try_for_each(|&exit| self.continuation(node, exit, 1, owner))?;
            let role = program.get::<Variable>(function).and_then(|it| self.roles.get(&it.name));
            let arity = if let Some(&Role::Function { arity }) = role {
                children.remove(0);
                arity
            } else {
                1
            };
            if arity != arguments.len() {
                return Err(
                    program.error(node, format!("this call needs {}", count(arity, "argument")))
                );
            }
        } else if let Some(Variable { name }) = program.get(node) {
            let problem = match self.roles.get(&name) {
                Some(Role::Continuation { .. }) => "a continuation",
                Some(&Role::Function { arity }) if arity != 1 => {
                    "a function of other than one parameter"
                }
                _ => return Ok(()),
            };
            return Err(program.error(
                node,
                format!("`{}` is {problem}, so it is not a value", program.spelling(name)),
            ));
        } else if let Some(&name) = program
            .uses(node)
            .iter()
            .find(|it| matches!(self.roles.get(it), Some(Role::Continuation { .. })))
        {
            return Err(program.error(
                node,
                format!("`{}` is a continuation, so it is not a value", program.spelling(name)),
            ));
        }
        children.into_iter().try_for_each(|child| deep(|| self.visit(child, owner)))
    }

    fn count_exits(&self, node: Node, exits: &[Name]) -> Result<(), Diagnostic> {
        if exits.len() == self.exits {
            return Ok(());
        }
        let error =
            self.program.error(node, format!("expected {} here", count(self.exits, "exit")));
        Err(error.note("a program has one exit or two, and its functions and calls have as many"))
    }

    fn continuation(
        &self,
        node: Node,
        name: Name,
        given: usize,
        here: Node,
    ) -> Result<(), Diagnostic> {
        let problem = match self.roles.get(&name) {
            Some(&Role::Continuation { owner, .. }) if owner != here => {
                "belongs to another function".to_owned()
            }
            Some(&Role::Continuation { arity, .. }) if arity == given => return Ok(()),
            Some(&Role::Continuation { arity, .. }) => {
                format!("takes {}, not {given}", count(arity, "argument"))
            }
            _ => "is not a continuation".to_owned(),
        };
        Err(self.program.error(node, format!("`{}` {problem}", self.program.spelling(name))))
    }
}
