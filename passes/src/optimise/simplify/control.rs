//! Continuations, loops and branches.

use super::*;

impl Simplifier<'_> {
    pub(super) fn continuation(&mut self, node: Node, old: Continuation) -> Node {
        let Continuation { name, ref parameters, scope, body } = old;
        if let Some(Jump { target, arguments }) = self.get(body)
            && arguments
                .iter()
                .map(|&it| self.get(it))
                .eq(parameters.iter().map(|&name| Some(Variable { name })))
        {
            self.substitute(name, Operand::Name(self.target(target)));
            return self.term(scope);
        }
        let mut definition = Known::Continuation(node, self.depth, self.is_inside);
        if let (&[only], Some(branch @ Branch { condition, yes, no })) =
            (&parameters[..], self.get(body))
            && self.get(condition) == Some(Variable { name: only })
            && (self.facts[only.index()].uses, self.facts[name.index()].uses.min(2)) == (1, 2)
            && self.typed
        {
            let Some((yes, no)) = self.destination(yes).zip(self.destination(no)) else {
                return self.fork(node, old, branch);
            };
            [yes, no]
                .into_iter()
                .for_each(|arm| self.facts[arm.index()].uses += self.facts[name.index()].uses);
            definition = Known::Fork(yes, no);
        }
        self.define(name, definition);
        let scope = self.term(scope);
        if !self.facts[name.index()].mentioned {
            self.changes += 1;
            return scope;
        }
        let body = self.term(body);
        self.rebuilt(
            node,
            (scope, body) == (old.scope, old.body),
            Continuation { scope, body, ..old },
        )
    }

    /// Where a term goes, if that is all it does.
    fn destination(&self, term: Node) -> Option<Name> {
        self.get::<Jump>(term).filter(|it| it.arguments.is_empty()).map(|it| self.target(it.target))
    }

    /// Gives the arms of a continuation's test names, so that each jump to it can do the test itself.
    fn fork(&mut self, node: Node, continuation: Continuation, branch: Branch) -> Node {
        self.origin = self.span(node);
        let names = ["yes", "no"].map(|spelling| self.fresh(spelling));
        self.facts.resize(self.program.name_count(), Facts::default());
        self.touched.extend(names);
        names.iter().for_each(|name| self.facts[name.index()].uses = 2);
        let [yes, no] = names.map(|target| self.add(Jump { target, arguments: List::new() }));
        let body = self.add(Branch { yes, no, ..branch });
        let inner = self.add(Continuation { body, ..continuation });
        let whole =
            names.into_iter().zip([branch.yes, branch.no]).fold(inner, |scope, (name, body)| {
                self.add(Continuation { name, parameters: List::new(), scope, body })
            });
        self.term(whole)
    }

    pub(super) fn repeat(&mut self, node: Node, old: Loop) -> Node {
        if self.facts[old.name.index()].uses == 0 {
            return self.inline(&old.parameters, &old.arguments, old.body);
        }
        self.depth += 1;
        let body = self.term(old.body);
        self.depth -= 1;
        let arguments = self.mention_all(node, &old.arguments);
        self.rebuilt(
            node,
            body == old.body && arguments == old.arguments,
            Loop { arguments, body, ..old },
        )
    }

    pub(super) fn jump(&mut self, node: Node, old: Jump) -> Node {
        let target = self.target(old.target);
        match self.facts[target.index()] {
            // What follows a loop stays out of it.
            Facts { uses: 1, definition: Known::Continuation(only, depth, is_inside), .. }
                if depth == self.depth =>
            {
                let Continuation { parameters, body, .. } = self.read(only);
                let was_inside = std::mem::replace(&mut self.is_inside, is_inside);
                let body = self.inline(&parameters, &old.arguments, body);
                self.is_inside = was_inside;
                body
            }
            Facts { definition: Known::Fork(yes, no), .. } => {
                self.origin = self.span(node);
                self.changes += 1;
                let [yes, no] =
                    [yes, no].map(|target| self.add(Jump { target, arguments: List::new() }));
                let branch = self.add(Branch { condition: old.arguments[0], yes, no });
                self.term(branch)
            }
            _ => {
                let new = Jump {
                    target: self.mention(target),
                    arguments: self.mention_all(node, &old.arguments),
                };
                self.rebuilt(node, new == old, new)
            }
        }
    }

    pub(super) fn branch(&mut self, node: Node, old: Branch) -> Node {
        let tested = self.operand(old.condition);
        if let Some(value) = self.constant(tested).filter(|it| *it.kind() == BOOLEAN) {
            self.changes += 1;
            return self.term(if value.number() != 0 { old.yes } else { old.no });
        }
        let test = self.source(tested).and_then(|(primitive, atoms)| {
            self.test(primitive, &atoms.into_iter().map(|it| self.operand(it)).collect::<List<_>>())
        });
        let [yes, no] = [(true, old.yes), (false, old.no)].map(|(outcome, arm)| {
            let earlier = test.and_then(|test| self.outcomes.insert(test, outcome));
            let arm = self.term(arm);
            test.map(|test| {
                if let Some(earlier) = earlier {
                    self.outcomes.insert(test, earlier)
                } else {
                    self.outcomes.remove(&test)
                }
            });
            arm
        });
        let new = Branch { condition: self.mention_all(node, &[old.condition])[0], yes, no };
        self.rebuilt(node, new == old, new)
    }

    pub(super) fn table(&mut self, node: Node, Table { index, arms }: Table) -> Node {
        let known = self.constant(self.operand(index));
        if let Some(value) = known
            .filter(|it| *it.kind() == INTEGER && wrap(it.number(), fold::NARROWEST) == it.number())
        {
            self.changes += 1;
            return self.term(arms[(value.number() as usize).min(arms.len() - 1)]);
        }
        let arms = arms.into_iter().map(|arm| self.term(arm)).collect();
        let index = self.mention_all(node, &[index])[0];
        self.add(Table { index, arms })
    }
}
