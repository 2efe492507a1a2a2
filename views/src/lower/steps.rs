//! From plans to code.

use super::*;
use crate::solve::plan::{Alternatives, Form, Operation, Plan, Slot, Step, Value, each_step};
use nanoc_languages::cond::If;
use nanoc_languages::tuple::{Tuple, TuplePattern};

/// A mode of more steps than this is a function.
const LARGEST: usize = 60;

/// The variables that hold the slots of one run of a plan.
#[derive(Clone)]
struct Frame<'p> {
    plan: &'p Plan,
    names: Vec<Option<Name>>,
}

impl Frame<'_> {
    fn get(&self, slot: Slot) -> Name {
        self.names[slot].unwrap_or_else(|| fault("a plan uses what it has not found"))
    }

    fn all(&self, slots: &[Slot]) -> Vec<Name> {
        slots.iter().map(|&it| self.get(it)).collect()
    }
}

impl Around {
    pub(super) fn test(&mut self, condition: Node, wanted: bool, failure: Failure) {
        self.push(move |cx, body| {
            let failed = fail(cx, failure);
            let (yes, no) = if wanted { (body, failed) } else { (failed, body) };
            cx.add(If { condition, yes, no })
        });
    }

    pub(super) fn destructure(&mut self, name: Name, pattern: Node, failure: Failure) {
        self.push(move |cx, body| {
            let (subject, other) = (cx.add(Variable { name }), cx.fresh("_"));
            let rest =
                Arm { pattern: cx.add(Bind { name: other }), guard: None, body: fail(cx, failure) };
            let arms = [Arm { pattern, guard: None, body }, rest]
                .into_iter()
                .map(|it| cx.add(it))
                .collect();
            cx.add(Match { subject, arms })
        });
    }
}

/// Gives the variables of a run by their slots.
pub(super) struct Found(Vec<Option<Name>>);

impl std::ops::Index<Slot> for Found {
    type Output = Name;

    fn index(&self, slot: Slot) -> &Name {
        self.0[slot].as_ref().unwrap_or_else(|| fault("a plan did not find what it should"))
    }
}

impl Lowerer<'_> {
    pub(super) fn run(
        &mut self,
        plan: &Plan,
        inputs: &[(Slot, Name)],
        around: &mut Around,
        failure: Failure,
    ) -> Found {
        let mut frame = Frame { plan, names: vec![None; plan.slot_count] };
        inputs.iter().for_each(|&(slot, name)| frame.names[slot] = Some(name));
        self.steps(&plan.steps, &mut frame, around, failure);
        Found(frame.names)
    }

    pub(super) fn is_expanded(&mut self, name: Name, mode: Mode) -> bool {
        let view = &self.catalogue.views[&name];
        !view.is_recursive && !mode.iterates && self.size(name, mode) <= LARGEST
    }

    fn size(&mut self, name: Name, mode: Mode) -> usize {
        self.sizes.get(&(name, mode)).copied().unwrap_or_else(|| {
            let (catalogue, mut size) = (self.catalogue, 0);
            // Views of one definition may call each other.
            self.sizes.insert((name, mode), LARGEST + 1);
            each_step(&catalogue.views[&name].bodies[&mode].steps, &mut |step| {
                size += match *step {
                    Step::Invoke { view, mode, .. } if self.is_expanded(view, mode) => {
                        self.size(view, mode)
                    }
                    _ => 1,
                }
            });
            self.sizes.insert((name, mode), size);
            size
        })
    }

    /// Runs a mode of a view on its knowns, and gives its unknowns.
    pub(super) fn invoke(
        &mut self,
        name: Name,
        mode: Mode,
        inputs: &[Name],
        around: &mut Around,
        failure: Failure,
    ) -> Vec<Name> {
        let view = &self.catalogue.views[&name];
        let [knowns, unknowns] = mode.slots(view.formals.len());
        let Some(&callee) = self.functions.get(&(name, mode)) else {
            let inputs: Vec<(Slot, Name)> =
                knowns.into_iter().zip(inputs.iter().copied()).collect();
            let found = deep(|| self.run(&view.bodies[&mode], &inputs, around, failure));
            return unknowns.into_iter().map(|it| found[it]).collect();
        };
        let outputs: Vec<Name> =
            unknowns.into_iter().map(|it| self.fresh_like(view.formals[it].0)).collect();
        if mode.iterates {
            let (arguments, parameters) = (self.variables(inputs), outputs.clone());
            let partial = self.apply(callee, &arguments);
            around.push(move |cx, body| {
                let argument = function(cx, &parameters, body);
                cx.add(Apply { function: partial, argument })
            });
            return outputs;
        }
        let solution = self.fresh("solution");
        around.define(solution, self.call(callee, inputs));
        let operands = self.variables(&[solution]);
        around.test(self.perform("is_immediate", &operands), false, failure);
        for (value, &output) in (0..).zip(&outputs) {
            let operands = [self.variable(solution), self.add(Integer { value })];
            around.define(output, self.perform("field", &operands));
        }
        outputs
    }

    fn fill(&mut self, frame: &mut Frame, slots: &[Slot]) -> Vec<Name> {
        let fresh = |&slot: &Slot| {
            let own = frame.plan.unknowns.iter().find(|it| it.1 == slot);
            let spelling = own.map_or_else(|| "part".into(), |it| self.spelling(it.0));
            *frame.names[slot].insert(self.fresh(spelling))
        };
        slots.iter().map(fresh).collect()
    }

    fn steps(&mut self, steps: &[Step], frame: &mut Frame, around: &mut Around, failure: Failure) {
        for step in steps {
            match step {
                Step::Set(slot, Value::Copy(from)) => frame.names[*slot] = frame.names[*from],
                Step::Set(slot, value) => {
                    let value = self.value(value, frame);
                    around.define(self.fill(frame, &[*slot])[0], value);
                }
                Step::Compare { slots, are_integers } => {
                    let operands = self.variables(&frame.all(slots));
                    let condition = match frame.plan.equal.filter(|_| !are_integers) {
                        Some(equal) => self.apply(equal, &operands),
                        None => self.perform("int_equal", &operands),
                    };
                    around.test(condition, true, failure);
                }
                Step::Test(slot) => around.test(self.variable(frame.get(*slot)), true, failure),
                Step::Unpack(slot, form, parts) => {
                    let parts = self
                        .fill(frame, parts)
                        .into_iter()
                        .map(|name| self.add(Bind { name }))
                        .collect();
                    around.destructure(frame.get(*slot), self.pattern_of(*form, parts), failure);
                }
                Step::Invoke { view, mode, slots } => {
                    let [knowns, unknowns] = mode.split(slots);
                    let outputs = self.invoke(*view, *mode, &frame.all(&knowns), around, failure);
                    unknowns
                        .into_iter()
                        .zip(outputs)
                        .for_each(|(slot, name)| frame.names[slot] = Some(name));
                }
                Step::Either(alternatives) => {
                    deep(|| self.either(alternatives, frame, around, failure))
                }
                Step::Not(inner) => {
                    let holds = self.truth(|cx, around, failure| {
                        deep(|| cx.steps(inner, &mut frame.clone(), around, failure))
                    });
                    around.test(holds, false, failure);
                }
                Step::Fail => fault("`notall` is never run"),
            }
        }
    }

    fn either(
        &mut self,
        Alternatives { branches, solved, takes_both, .. }: &Alternatives,
        frame: &mut Frame,
        around: &mut Around,
        failure: Failure,
    ) {
        let (found, other) = (self.fresh("found"), self.fresh("other"));
        let failures = if *takes_both { [None; 2] } else { [Some(other), failure] };
        let [first, second] = [0, 1].map(|which| {
            let (mut frame, mut around) = (frame.clone(), Around::default());
            self.steps(&branches[which], &mut frame, &mut around, failures[which]);
            let arguments = frame.all(solved);
            let onwards = match takes_both {
                true => self.call(found, &arguments),
                false => self.goto(found, &arguments),
            };
            around.close(self, onwards)
        });
        let parameters = self.fill(frame, solved);
        if !takes_both {
            return around.rejoin([first, second], other, found, parameters);
        }
        around.push(move |cx, rest| {
            let (mut both, ignored) = (Around::default(), cx.fresh("_"));
            both.define(found, function(cx, &parameters, rest));
            both.define(ignored, first);
            both.close(cx, second)
        });
    }

    pub(super) fn goto(&mut self, label: Name, arguments: &[Name]) -> Node {
        let arguments = self.variables(arguments);
        self.add(Goto { label, arguments })
    }

    fn pattern_of(&mut self, form: Form, parts: List<Node>) -> Node {
        let argument = if parts.len() > 1 {
            Some(self.add(TuplePattern { parts }))
        } else {
            parts.first().copied()
        };
        form.map(|name| self.add(Tagged { name, argument }))
            .or(argument)
            .unwrap_or_else(|| fault("a tuple has no parts"))
    }

    fn value(&mut self, value: &Value, frame: &Frame) -> Node {
        let operands = self.variables(&frame.all(&value.slots()));
        match value {
            Value::Copy(_) => operands[0],
            Value::Call(callee, _) => self.apply(callee.name, &operands),
            Value::Apply(function, _) => self.apply(frame.get(*function), &operands[1..]),
            Value::Arithmetic(Operation::Add, ..) => self.perform("add", &operands),
            Value::Arithmetic(Operation::Subtract, ..) => self.perform("subtract", &operands),
            Value::Arithmetic(Operation::Multiply, ..) => self.perform("multiply", &operands),
            Value::Arithmetic(Operation::Quotient, ..) => self.perform("quotient", &operands),
            Value::Build(form, _) => {
                let whole = match operands[..] {
                    [] | [_] => operands.first().copied(),
                    [first, second] => {
                        Some(self.add(nanoc_languages::pair::Pair { first, second }))
                    }
                    _ => Some(self.add(Tuple { parts: operands })),
                };
                let parts =
                    form.map(|name| self.add(Constructor { name })).into_iter().chain(whole);
                parts
                    .reduce(|function, argument| self.add(Apply { function, argument }))
                    .unwrap_or_else(|| fault("a tuple has no parts"))
            }
            Value::Expression(node, used) => {
                let lowered =
                    self.expressions.get(node).copied().unwrap_or_else(|| self.lower(*node));
                self.expressions.insert(*node, lowered);
                let mut around = Around::default();
                used.iter()
                    .zip(operands)
                    .for_each(|(&(name, _), value)| around.define(name, value));
                let closed = around.close(self, lowered);
                self.copy(closed)
            }
        }
    }
}

impl Around {
    /// The first branch fails to `other`, which is the second. Both go on at `found`.
    pub(super) fn rejoin(
        &mut self,
        [first, second]: [Node; 2],
        other: Name,
        found: Name,
        parameters: Vec<Name>,
    ) {
        self.push(move |cx, body| {
            let scope =
                cx.add(Join { scope: first, label: other, parameters: List::new(), body: second });
            cx.add(Join { scope, label: found, parameters: parameters.into(), body })
        });
    }
}
