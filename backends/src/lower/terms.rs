//! From `checked` terms to the machine IR. A continuation becomes a block, and an exit a return
//! or a raise. A closure is passed after the arguments.

use super::Unit;
use super::layout::{immediate, tag};
use super::values::Emitter;
use crate::mir::Operand::{Address, Constant};
use crate::mir::{Arithmetic, BlockId, Callee, Condition, Operand, Operation};
use crate::object::Label;
use nanoc_core::{Position, Spellings};
use nanoc_languages::base::{BOOLEAN, FUNCTION, Meaning};
use nanoc_languages::closed::{Closure, Closures, Code, Module, callees};
use nanoc_languages::flow::{Branch, Call, Compute, Continuation, Jump, Main, Table};
use nanoc_languages::prelude::*;
use nanoc_languages::primitive::parse_float;
use nanoc_languages::{checked::Expect, string::Text};
use rustc_hash::FxHashMap;

#[derive(Clone, Copy)]
enum Target {
    Block(BlockId),
    Return,
    Raise,
}

/// What the names of the whole program stand for.
struct Names {
    values: Vec<Option<Operand>>,
    targets: FxHashMap<Name, Target>,
    callees: FxHashMap<Name, Node>,
    /// For each code, its label and whether it takes a closure.
    codes: FxHashMap<Node, (Label, bool)>,
}

struct Lowering<'a, 'u> {
    program: &'a Program,
    names: &'a mut Names,
    out: Emitter<'a, 'u>,
}

pub fn lower(unit: &mut Unit, program: &Program) {
    let (Module { codes, main }, spellings) = (program.read(program.root), Spellings::new(program));
    let (values, callees) = (vec![None; program.name_count()], callees(program));
    let mut names =
        Names { values, callees, targets: FxHashMap::default(), codes: FxHashMap::default() };
    for &node in &codes {
        let Code { name, this, .. } = program.read(node);
        names.codes.insert(
            node,
            (unit.pool.labels.named(&format!("user.{}", spellings.get(name))), this.is_some()),
        );
    }
    for node in std::iter::once(main).chain(codes) {
        let code = program.get::<Code>(node);
        let (label, takes_closure) =
            names.codes.get(&node).copied().unwrap_or((unit.pool.anchors.main, false));
        let arity =
            code.as_ref().map_or(0, |code| code.parameters.len()) + usize::from(takes_closure);
        let (builder, arguments) = unit.start_function(label, arity, true);
        let mut lowering = Lowering { program, names: &mut names, out: Emitter { unit, builder } };
        match code {
            Some(code) => lowering.code(code, &arguments),
            None => lowering.main(program.read(node)),
        }
        let builder = lowering.out.builder;
        unit.end_function(builder);
    }
}

impl<'a> Lowering<'a, '_> {
    fn main(&mut self, Main { exits, body }: Main) {
        let blocks: List<BlockId> = exits.iter().map(|_| self.out.builder.block(1, true)).collect();
        self.names
            .targets
            .extend(exits.into_iter().zip(blocks.iter().map(|&it| Target::Block(it))));
        self.term(body);
        for (block, ending) in blocks.into_iter().zip(["finish", "uncaught"]) {
            if let Some(value) = self.out.builder.begin(block) {
                let routine = self.out.unit.runtime.routine(ending);
                let label = self.out.unit.runtime.label(&mut self.out.unit.pool, routine);
                self.out.builder.tail_call(Callee::Direct(label), &value);
            }
        }
    }

    fn code(
        &mut self,
        Code { parameters, exits, body, this, captured, .. }: Code,
        arguments: &[Operand],
    ) {
        self.bind(parameters.into_iter().chain(this), arguments);
        for (index, name) in (1..).zip(captured) {
            let value = self.out.field(arguments[arguments.len() - 1], index);
            self.names.values[name.index()] = Some(self.out.builder.root(value));
        }
        self.names.targets.extend(exits.into_iter().zip([Target::Return, Target::Raise]));
        self.term(body);
    }

    fn bind(&mut self, names: impl IntoIterator<Item = Name>, values: &[Operand]) {
        names
            .into_iter()
            .zip(values)
            .for_each(|(name, &value)| self.names.values[name.index()] = Some(value));
    }

    fn position(&self, node: Node) -> Option<Position<'a>> {
        self.program.sources().position(self.program.span(node))
    }

    fn term(&mut self, mut node: Node) {
        let program = self.program;
        loop {
            node = if let Some(Compute { name, primitive, operands, body }) = program.get(node) {
                let primitive = Primitive::named(primitive);
                self.names.values[name.index()] = Some(if let Meaning::Float = primitive.meaning {
                    self.out
                        .unit
                        .pool
                        .float(parse_float(&program.read::<Text>(operands[0]).bytes()))
                } else {
                    let (operands, position) =
                        (self.atoms(&operands), primitive.partial.then(|| self.position(node)));
                    self.out.primitive(primitive, operands, position.flatten())
                });
                body
            } else if let Some(expect) = program.get::<Expect>(node) {
                let (value, position) = (self.atom(expect.value), self.position(node));
                expect.sort().into_iter().for_each(|sort| self.out.expect(value, sort, position));
                expect.body
            } else if let Some(Closures { closures, body }) = program.get(node) {
                self.closures(closures.iter().map(|&it| program.read(it)).collect());
                body
            } else if let Some(Continuation { name, parameters, scope, body }) = program.get(node) {
                let block = self.out.builder.block(parameters.len(), true);
                self.names.targets.insert(name, Target::Block(block));
                deep(|| self.term(scope));
                let Some(values) = self.out.builder.begin(block) else { return };
                self.bind(parameters, &values);
                body
            } else if let Some(Branch { condition, yes, no }) = program.get(node) {
                let (condition, out) = (self.atom(condition), &mut self.out);
                let (truth, blocks) = (
                    out.truth(condition),
                    [out.builder.block(0, false), out.builder.block(0, false)],
                );
                out.builder.branch(truth, blocks[0], blocks[1]);
                if out.builder.begin(blocks[0]).is_some() {
                    deep(|| self.term(yes));
                }
                let Some(_) = self.out.builder.begin(blocks[1]) else { return };
                no
            } else if let Some(Table { index, arms }) = program.get(node) {
                let index = self.atom(index);
                let Some(last) = self.table(index, &arms) else { return };
                last
            } else if let Some(Jump { target, arguments }) = program.get(node) {
                let arguments = self.atoms(&arguments);
                return self.jump(target, &arguments);
            } else {
                return self.call(program.read(node));
            };
        }
    }

    /// Lowers all arms but the last, which is returned if it can be reached.
    fn table(&mut self, index: Operand, arms: &[Node]) -> Option<Node> {
        let (builder, (&last, listed)) = (&mut self.out.builder, arms.split_last()?);
        let position = builder.binary(Arithmetic::ShiftRightSigned, index, Constant(1));
        let is_listed = builder.compare(Condition::Below, position, Constant(listed.len() as i64));
        let (inside, outside) = (builder.block(0, false), builder.block(0, false));
        builder.branch(if listed.is_empty() { Constant(0) } else { is_listed }, inside, outside);
        if builder.begin(inside).is_some() {
            let blocks: Vec<BlockId> = listed.iter().map(|_| builder.block(0, false)).collect();
            builder.perform(Operation::Table(blocks[0], blocks.len() as u32), &[position]);
            for (block, &arm) in blocks.into_iter().zip(listed) {
                self.out.builder.begin(block);
                deep(|| self.term(arm));
            }
        }
        self.out.builder.begin(outside).map(|_| last)
    }

    fn jump(&mut self, target: Name, arguments: &[Operand]) {
        let operation = match self.names.targets[&target] {
            Target::Block(block) => Operation::Jump(block),
            Target::Return => Operation::Return,
            Target::Raise => Operation::Raise,
        };
        self.out.builder.perform(operation, arguments);
    }

    fn call(&mut self, Call { function, arguments, exits }: Call) {
        let known =
            self.program.get(function).and_then(|Variable { name }| self.names.callees.get(&name));
        let known = known.map(|code| self.names.codes[code]);
        let mut arguments = self.atoms(&arguments);
        arguments.extend(
            known.is_none_or(|(_, takes_closure)| takes_closure).then(|| self.atom(function)),
        );
        let mut operands = self.out.builder.pass(&arguments);
        operands.extend(known.is_none().then(|| self.out.field(arguments[arguments.len() - 1], 0)));
        let callee = known.map_or(Callee::Indirect, |(label, _)| Callee::Direct(label));

        let (builder, target) =
            (&mut self.out.builder, |exit: usize| exits.get(exit).map(|it| self.names.targets[it]));
        match (target(0), target(1)) {
            (Some(Target::Return), None | Some(Target::Raise)) => {
                builder.tail_call(callee, &operands)
            }
            (_, None | Some(Target::Raise)) => {
                let result = builder.compute(Operation::Call(callee), &operands);
                let result = builder.root(result);
                self.jump(exits[0], &[result]);
            }
            _ => {
                let blocks = [builder.block(1, true), builder.block(1, true)];
                builder.perform(Operation::Invoke(callee, blocks[0], blocks[1]), &operands);
                for exit in [1, 0] {
                    let value = self.out.builder.begin(blocks[exit]).unwrap_or_default();
                    self.jump(exits[exit], &value);
                }
            }
        }
    }

    fn closures(&mut self, closures: List<Closure>) {
        let sizes: List<usize> =
            closures.iter().map(|closure| 1 + closure.captured.len()).collect();
        let blocks = self.out.allocate(Constant(tag(&FUNCTION)), &sizes);
        self.bind(closures.iter().map(|closure| closure.name), &blocks);
        for (Closure { code, captured, .. }, block) in closures.into_iter().zip(blocks) {
            let mut fields = vec![self.address(code)];
            fields.extend(captured.into_iter().map(|name| self.variable(name)));
            self.out.initialise(block, &fields);
        }
    }

    fn address(&self, code: Name) -> Operand {
        Address(self.names.codes[&self.names.callees[&code]].0, 0)
    }

    /// A variable without a value is code that captures nothing, so its closure is a constant.
    fn variable(&mut self, name: Name) -> Operand {
        self.names.values[name.index()].unwrap_or_else(|| {
            self.out.block(Constant(tag(&FUNCTION)), &[self.address(name)], false)
        })
    }

    fn atom(&mut self, node: Node) -> Operand {
        if let Some(Variable { name }) = self.program.get(node) {
            self.variable(name)
        } else if let Some(Integer { value }) = self.program.get(node) {
            self.out.builder.constant(value << 1 | 1)
        } else if let Some(Boolean { value }) = self.program.get(node) {
            Constant(immediate(&BOOLEAN, value.into()))
        } else {
            self.out.unit.pool.string(&self.program.read::<Text>(node).bytes())
        }
    }

    fn atoms(&mut self, nodes: &[Node]) -> List<Operand> {
        nodes.iter().map(|&node| self.atom(node)).collect()
    }
}
