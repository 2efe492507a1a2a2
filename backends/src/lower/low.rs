//! From `low` to the machine IR.

use super::runtime::Definition;
use super::{Unit, intrinsics};
use crate::mir::Operand::{Address, Constant};
use crate::mir::{
    Arithmetic, BlockId, Builder, Callee, Class, Condition, Operand, Operation, Width,
};
use crate::object::Label;
use nanoc_languages::low::{self, Buffer, Check, External, Global, Inline, Invoke, Routine, Store};
use nanoc_languages::prelude::*;
use nanoc_languages::{cond::If, expr, r#let::Let, sequence::Sequence, string::Text};

type Is = fn(&Program, Node) -> bool;

const ARITHMETIC: [(Is, Arithmetic); 11] = [
    (Program::is::<expr::Add>, Arithmetic::Add),
    (Program::is::<expr::Subtract>, Arithmetic::Subtract),
    (Program::is::<expr::Multiply>, Arithmetic::Multiply),
    (Program::is::<expr::Divide>, Arithmetic::Divide),
    (Program::is::<expr::Modulo>, Arithmetic::Remainder),
    (Program::is::<low::BitAnd>, Arithmetic::And),
    (Program::is::<low::BitOr>, Arithmetic::Or),
    (Program::is::<low::BitXor>, Arithmetic::Xor),
    (Program::is::<low::ShiftLeft>, Arithmetic::ShiftLeft),
    (Program::is::<low::ShiftRight>, Arithmetic::ShiftRight),
    (Program::is::<low::ShiftRightSigned>, Arithmetic::ShiftRightSigned),
];

const COMPARISONS: [(Is, Condition); 6] = [
    (Program::is::<expr::Equal>, Condition::Equal),
    (Program::is::<expr::NotEqual>, Condition::NotEqual),
    (Program::is::<expr::Less>, Condition::Less),
    (Program::is::<expr::LessEqual>, Condition::LessEqual),
    (Program::is::<expr::Greater>, Condition::Greater),
    (Program::is::<expr::GreaterEqual>, Condition::GreaterEqual),
];

pub fn lower_routine(unit: &mut Unit, (Definition { program, node }, label): (Definition, Label)) {
    let Routine { parameters, body, .. } = program.read(node);
    let (mut builder, arguments) = unit.start_function(label, parameters.len(), Class::Word);
    let locals = parameters.into_iter().map(|it| program.spelling(it)).zip(arguments).collect();
    Lowering { program, unit, builder: &mut builder, locals }.tail(body, None);
    unit.end_function(builder);
}

/// Calls a routine of the run-time system, or expands it here if it is inline.
pub fn invoke(
    unit: &mut Unit,
    builder: &mut Builder,
    routine: Definition,
    arguments: &[Operand],
) -> Operand {
    let program = routine.program;
    let Routine { name, parameters, body } = program.read(routine.node);
    if parameters.len() != arguments.len() {
        let (name, wanted) =
            (program.spelling(name), nanoc_core::count(parameters.len(), "argument"));
        fault(format!(
            "routine `{name}` of the run-time system takes {wanted}, not {}",
            arguments.len()
        ));
    }
    if program.is::<Inline>(routine.node) {
        let spellings = parameters.into_iter().map(|it| program.spelling(it));
        let locals = spellings.zip(arguments.iter().copied()).collect();
        return Lowering { program, unit, builder, locals }.value(body);
    }
    let (label, arguments) = (unit.runtime.label(&mut unit.pool, routine), builder.pass(arguments));
    builder.compute(Operation::Call(Callee::Direct(label)), &arguments)
}

struct Lowering<'a, 'u> {
    program: &'static Program,
    unit: &'a mut Unit<'u>,
    builder: &'a mut Builder,
    locals: smallvec::SmallVec<[(Symbol, Operand); 8]>,
}

impl Lowering<'_, '_> {
    /// Lowers the definitions and statements that `node` starts with, and returns the rest.
    fn prefix(&mut self, node: Node) -> Node {
        if let Some(Let { pattern, value, body }) = self.program.get(node) {
            let value = self.value(value);
            self.locals
                .push((self.program.spelling(self.program.read::<Bind>(pattern).name), value));
            self.prefix(body)
        } else if let Some(Sequence { first, second }) = self.program.get(node) {
            self.value(first);
            self.prefix(second)
        } else {
            node
        }
    }

    /// Passes the value of `node` to `join`, or with none returns it.
    fn tail(&mut self, node: Node, join: Option<BlockId>) {
        let (outer, rest) = (self.locals.len(), self.prefix(node));
        self.last_part(rest, join);
        self.locals.truncate(outer);
    }

    fn last_part(&mut self, node: Node, join: Option<BlockId>) {
        let program = self.program;
        if let Some(If { condition, yes, no }) = program.get(node) {
            let blocks = [self.builder.block([]), self.builder.block([])];
            self.test(condition, blocks[0], blocks[1]);
            for (block, arm) in blocks.into_iter().zip([yes, no]) {
                if self.builder.begin(block).is_some() {
                    self.tail(arm, join);
                }
            }
        } else if let (None, Some(Invoke { routine, arguments })) = (join, program.get(node))
            && let Some(low::Called { parameters, .. }) = self.item_as(routine)
            && parameters.len() == arguments.len()
        {
            let (label, arguments) = (self.label(routine), self.values(&arguments));
            let arguments = self.builder.pass(&arguments);
            self.builder.tail_call(Callee::Direct(label), &arguments);
        } else if let Some(Invoke { routine, arguments }) = program.get(node)
            && let name @ ("raise" | "apply") = program.text(routine)
        {
            let operands = self.values(&arguments);
            self.builder.perform(
                if name == "raise" {
                    Operation::Raise
                } else {
                    Operation::TailCall(Callee::Closure)
                },
                &operands,
            );
        } else {
            let value = self.value(node);
            self.builder.perform(join.map_or(Operation::Return, Operation::Jump), &[value]);
        }
    }

    fn test(&mut self, node: Node, yes: BlockId, no: BlockId) {
        let both = self.program.get(node).map(|expr::And { left, right }| (left, right, true));
        if let Some((left, right, is_and)) =
            both.or(self.program.get(node).map(|expr::Or { left, right }| (left, right, false)))
        {
            let rest = self.builder.block([]);
            if is_and {
                self.test(left, rest, no)
            } else {
                self.test(left, yes, rest)
            }
            if self.builder.begin(rest).is_some() {
                self.test(right, yes, no);
            }
        } else {
            let truth = self.value(node);
            self.builder.branch(truth, yes, no);
        }
    }

    fn values(&mut self, nodes: &[Node]) -> List<Operand> {
        nodes.iter().map(|&node| self.value(node)).collect()
    }

    fn value(&mut self, node: Node) -> Operand {
        let (outer, rest) = (self.locals.len(), self.prefix(node));
        let value = self.value_of_last_part(rest);
        self.locals.truncate(outer);
        value
    }

    fn value_of_last_part(&mut self, node: Node) -> Operand {
        let program = self.program;
        if let Some(Variable { name }) = program.get(node) {
            self.variable(name)
        } else if let Some(Integer { value }) = program.get(node) {
            self.builder.constant(value)
        } else if let Some(Boolean { value }) = program.get(node) {
            Constant(value.into())
        } else if let Some(text) = program.get::<Text>(node) {
            self.unit.pool.string(&text.bytes())
        } else if let Some(expr::Binary { left, right }) = program.get(node) {
            let (left, right) = (self.value(left), self.value(right));
            match (
                ARITHMETIC.iter().find(|it| it.0(program, node)),
                COMPARISONS.iter().find(|it| it.0(program, node)),
            ) {
                (Some(&(_, operator)), _) => self.builder.binary(operator, left, right),
                (_, Some(&(_, condition))) => self.builder.compare(condition, left, right),
                _ => fault(format!("no machine has {}", program.class(node))),
            }
        } else if let Some(expr::Negate { operand }) = program.get(node) {
            let operand = self.value(operand);
            self.builder.binary(Arithmetic::Subtract, Constant(0), operand)
        } else if let Some(expr::Not { operand }) = program.get(node) {
            let operand = self.value(operand);
            self.builder.compare(Condition::Equal, operand, Constant(0))
        } else if let Some(Invoke { routine, arguments }) = program.get(node) {
            let (item, arguments) = (self.item(routine), self.values(&arguments));
            match item.program.is::<External>(item.node) {
                true => intrinsics::operation(
                    self.unit,
                    self.builder,
                    program.spelling(routine).as_str(),
                    &arguments,
                ),
                false => invoke(self.unit, self.builder, item, &arguments),
            }
        } else if let Some(Store { global, value }) = program.get(node) {
            let item = self.item(global);
            let Global { .. } = item.program.read(item.node);
            let (address, value) = (self.global(item), self.value(value));
            self.builder.store(Width::Word, address, value);
            Constant(0)
        } else if let Some(Check { condition, routine, arguments }) = program.get(node) {
            let (arguments, truth, failure) =
                (self.values(&arguments), self.value(condition), self.label(routine));
            self.builder.guard(truth, failure, &arguments);
            Constant(0)
        } else {
            self.joined(node)
        }
    }

    /// The value of an `if`, an `&&` or an `||`.
    fn joined(&mut self, node: Node) -> Operand {
        let join = self.builder.block([Class::Word]);
        if self.program.is::<If>(node) {
            self.tail(node, Some(join));
        } else {
            let blocks = [self.builder.block([]), self.builder.block([])];
            self.test(node, blocks[1], blocks[0]);
            for truth in [1, 0] {
                if self.builder.begin(blocks[truth]).is_some() {
                    self.builder.perform(Operation::Jump(join), &[Constant(truth as i64)]);
                }
            }
        }
        self.builder.begin(join).map_or(Constant(0), |parameters| parameters[0])
    }

    fn item(&self, name: Name) -> Definition {
        let spelling = self.program.spelling(name);
        if self.locals.iter().any(|it| it.0 == spelling) {
            fault(format!("`{spelling}` is local, so it can only be read"));
        }
        self.unit.runtime.definition(spelling)
    }

    fn item_as<C: nanoc_core::Construct>(&self, name: Name) -> Option<C> {
        let Definition { program, node } = self.item(name);
        program.get(node)
    }

    fn label(&mut self, routine: Name) -> Label {
        let item = self.item(routine);
        self.unit.runtime.label(&mut self.unit.pool, item)
    }

    fn variable(&mut self, name: Name) -> Operand {
        let spelling = self.program.spelling(name);
        self.locals.iter().rfind(|it| it.0 == spelling).map(|it| it.1).unwrap_or_else(|| {
            let item = self.unit.runtime.definition(spelling);
            let (value, is_variable) = (self.global(item), item.program.is::<Global>(item.node));
            if is_variable { self.builder.load(Width::Word, value) } else { value }
        })
    }

    /// The value of a constant, or the address of anything else.
    fn global(&mut self, item: Definition) -> Operand {
        let (Definition { program, node }, spelling) = (item, item.spelling());
        if let Some(&known) = self.unit.runtime.globals.get(&spelling) {
            return known;
        }
        let mut outside = Lowering {
            program,
            unit: self.unit,
            builder: self.builder,
            locals: Default::default(),
        };
        let size = program.get(node).map(|Buffer { size, .. }| outside.value(size));
        let value = match (size, program.get(node)) {
            (Some(Constant(bytes)), _) => {
                self.unit.pool.zeroed(&format!("runtime.{spelling}"), bytes as u32)
            }
            (_, Some(low::Constant { value, .. })) => outside.value(value),
            _ if program.is::<Global>(node) => {
                self.unit.pool.zeroed(&format!("runtime.{spelling}"), 1)
            }
            _ if program.is::<low::Called>(node) => {
                Address(self.unit.runtime.label(&mut self.unit.pool, item), 0)
            }
            _ => intrinsics::constant(self.unit, spelling.as_str()),
        };
        if value.variable().is_some() {
            fault(format!("`{spelling}` of the run-time system is not a constant"));
        }
        self.unit.runtime.globals.insert(spelling, value);
        value
    }
}
