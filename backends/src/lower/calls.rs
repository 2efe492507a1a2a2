//! Calls. A closure is passed after the arguments.
//!
//! `f a b` is one call even if `f` is not known. In front of the code of every closure are jumps for
//! two arguments, three and so on. If the code would only collect them, the jump leads to a version
//! that takes them at once, and otherwise to one that applies them one by one.

use super::Unit;
use super::terms::{Lowering, Names, Target, define};
use crate::mir::{Callee, Class, Operand, Operation};
use crate::object::Label;
use nanoc_languages::closed::{Closure, Closures, Code};
use nanoc_languages::flow::{Call, Continuation, Jump};
use nanoc_languages::prelude::*;

const MOST_ARGUMENTS: usize = 4;

impl Lowering<'_, '_> {
    fn known(&self, function: Node) -> Option<(Label, bool)> {
        let code = self.names.callees.get(&self.program.get::<Variable>(function)?.name)?;
        Some(self.names.codes[code])
    }

    /// The one call that a term amounts to, if it applies a function, and then the result, and so on.
    pub(super) fn chained_call(
        &self,
        mut term: Continuation,
    ) -> Option<(Call, Option<Continuation>)> {
        let mut call: Call = self.program.get(term.scope)?;
        let mut rest = None;
        while call.arguments.len() < MOST_ARGUMENTS
            && call.exits[0] == term.name
            && self.names.uses[term.name.index()] == 1
        {
            let following = self.program.get::<Continuation>(term.body);
            let Some(next) =
                self.program.get::<Call>(following.as_ref().map_or(term.body, |it| it.scope))
            else {
                break;
            };
            let is_result =
                self.program.get(next.function) == Some(Variable { name: term.parameters[0] });
            if !is_result
                || self.names.uses[term.parameters[0].index()] > 1
                || next.exits[1..] != call.exits[1..]
                || self.known(call.function).is_some()
            {
                break;
            }
            call.arguments.extend(next.arguments);
            call.exits = next.exits;
            rest = Some(following.clone());
            let Some(following) = following else { break };
            term = following;
        }
        Some(call).zip(rest)
    }

    pub(super) fn call(&mut self, Call { function, arguments, exits }: Call) {
        let (known, mut arguments) = (self.known(function), self.atoms(&arguments));
        if known.is_none() {
            self.names.widest_call = self.names.widest_call.max(arguments.len());
        }
        arguments.extend(
            known.is_none_or(|(_, takes_closure)| takes_closure).then(|| self.atom(function)),
        );
        let (operands, callee) = (
            self.out.builder.pass(&arguments),
            known.map_or(Callee::Closure, |it| Callee::Direct(it.0)),
        );

        let keeps_frame = self.out.unit.places.is_some() && self.only_raises(function);
        let (builder, target) =
            (&mut self.out.builder, |exit: usize| exits.get(exit).map(|it| self.names.targets[it]));
        match (target(0), target(1)) {
            (Some(Target::Return), None | Some(Target::Raise)) if !keeps_frame => {
                builder.tail_call(callee, &operands)
            }
            (_, None | Some(Target::Raise)) => {
                let result = builder.compute(Operation::Call(callee), &operands);
                let result = builder.root(result);
                self.jump(exits[0], &[result]);
            }
            _ => {
                let blocks = [(); 2].map(|()| builder.block([Class::Root]));
                builder.perform(Operation::Invoke(callee, blocks[0], blocks[1]), &operands);
                for exit in [1, 0] {
                    let value = self.out.builder.begin(blocks[exit]).unwrap_or_default();
                    self.jump(exits[exit], &value);
                }
            }
        }
    }

    /// Runs each code of a chain on its own argument, without making the closures between them.
    fn collected(&mut self, first: Code, chain: &[(Closure, Code)], arguments: &[Operand]) {
        self.receive(&first, &[arguments[0], arguments[arguments.len() - 1]]);
        for ((closure, code), &argument) in chain.iter().zip(&arguments[1..]) {
            let captured: List<Operand> =
                closure.captured.iter().map(|&name| self.variable(name)).collect();
            self.bind(code.captured.iter().copied(), &captured);
            self.bind(code.parameters.iter().copied(), &[argument]);
            self.bind_exits(&code.exits);
        }
        self.term(chain[chain.len() - 1].1.body)
    }
}

/// The closure that a code does nothing but return, with its own code.
fn returned(program: &Program, names: &Names, code: &Code) -> Option<(Closure, Code)> {
    let Closures { closures, body } = program.get(code.body)?;
    let (&[only], Jump { target, arguments }) = (&closures[..], program.get(body)?) else {
        return None;
    };
    let closure: Closure = program.read(only);
    let inner: Code = program.read(names.callees[&closure.code]);
    let is_returned = target == code.exits[0]
        && program.get(arguments[0]) == Some(Variable { name: closure.name });
    (is_returned && names.uses[inner.this?.index()] == 0).then_some((closure, inner))
}

/// Gives the codes of closures their entries. The function for each code is at `1 + its position`.
pub fn add_entries(unit: &mut Unit, program: &Program, names: &mut Names, codes: &[Node]) {
    let appliers: Vec<Label> = (2..=names.widest_call).map(|count| applier(unit, count)).collect();
    for (position, &node) in codes.iter().enumerate().filter(|_| !appliers.is_empty()) {
        let code: Code = program.read(node);
        if code.parameters.len() != 1 || !names.escaping.contains(&node) {
            continue;
        }
        let next = |(_, code): &(Closure, Code)| returned(program, names, code);
        let chain: Vec<_> = std::iter::successors(returned(program, names, &code), next)
            .take(appliers.len())
            .collect();
        let mut entries = appliers.clone();
        for (entry, length) in entries.iter_mut().zip(1..=chain.len()) {
            *entry = unit.pool.labels.named(&format!(
                "user.{}.of{}",
                program.text(code.name),
                length + 1
            ));
            define(unit, program, names, *entry, length + 2, |it, arguments| {
                it.collected(code.clone(), &chain[..length], arguments)
            });
        }
        unit.functions[1 + position].entries = entries;
    }
}

/// Applies a closure to all but the last of so many arguments, and the result to that.
fn applier(unit: &mut Unit, count: usize) -> Label {
    let label = unit.pool.labels.named(&format!("runtime.apply{count}"));
    let (mut builder, mut arguments) = unit.start_function(label, count + 1, Class::Root);
    let last = arguments.remove(count - 1);
    let result = builder.compute(Operation::Call(Callee::Closure), &arguments);
    let result = builder.root(result);
    builder.tail_call(Callee::Closure, &[last, result]);
    unit.end_function(builder);
    label
}
