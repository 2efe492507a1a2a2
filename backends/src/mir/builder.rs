//! Builds one function, folding constants and addresses and fusing comparisons as it goes.

use super::Operand::{Address, Constant, Variable};
use super::*;
use crate::Machine;
use nanoc_languages::base::wrap;

pub struct Builder {
    machine: &'static Machine,
    function: Function,
    /// For each value that can be folded into its uses, how it is computed.
    definitions: Vec<Option<(Operation, Operand, Operand)>>,
    predecessors: Vec<u32>,
    /// Where the arguments go that do not fit in registers.
    overflow: Label,
    /// The most arguments that a call or the function itself has had.
    pub most_arguments: usize,
}

impl Builder {
    /// Starts a function, and returns its parameters.
    pub fn new(
        machine: &'static Machine,
        label: Label,
        arity: usize,
        roots: bool,
        overflow: Label,
    ) -> (Builder, List<Operand>) {
        let function = Function {
            label,
            blocks: Vec::new(),
            order: Vec::new(),
            is_root: Vec::new(),
            is_runtime: !roots,
        };
        let (definitions, predecessors) = Default::default();
        let mut builder = Builder {
            machine,
            function,
            definitions,
            predecessors,
            overflow,
            most_arguments: arity,
        };
        let in_registers = arity.min(machine.arguments.len());
        let entry = builder.block(in_registers, roots);
        builder.predecessors[entry.index()] = 2;
        let mut parameters = builder.begin(entry).unwrap_or_default();
        for extra in 0..arity - in_registers {
            let parameter = builder.load(Width::Word, Address(overflow, machine.bytes(extra)));
            parameters.push(if roots { builder.root(parameter) } else { parameter });
        }
        (builder, parameters)
    }

    pub fn finish(self) -> Function {
        self.function
    }

    fn value(&mut self, is_root: bool) -> Value {
        self.function.is_root.push(is_root);
        self.definitions.push(None);
        Value(self.definitions.len() as u32 - 1)
    }

    /// Says that a value may point into the heap. It may then move, so nothing looks through it.
    pub fn root(&mut self, operand: Operand) -> Operand {
        if let Variable(value) = operand {
            self.function.is_root[value.index()] = true;
            self.definitions[value.index()] = None;
        }
        operand
    }

    pub fn block(&mut self, parameters: usize, roots: bool) -> BlockId {
        let parameters = (0..parameters).map(|_| self.value(roots)).collect();
        self.function.blocks.push(Block { parameters, instructions: Vec::new() });
        self.predecessors.push(0);
        BlockId(self.predecessors.len() as u32 - 1)
    }

    /// Goes on in a block and returns its parameters, unless nothing leads there. A block that is
    /// only jumped to from the one before it becomes part of that one.
    pub fn begin(&mut self, block: BlockId) -> Option<List<Operand>> {
        let predecessors = self.predecessors[block.index()];
        match predecessors {
            0 => return None,
            1 if self
                .current()
                .last()
                .is_some_and(|last| last.operation == Operation::Jump(block)) =>
            {
                return self.current().pop().map(|jump| jump.operands);
            }
            _ => self.function.order.push(block),
        }
        Some(self.function.blocks[block.index()].parameters.iter().copied().map(Variable).collect())
    }

    fn current(&mut self) -> &mut Vec<Instruction> {
        let block = self.function.order[self.function.order.len() - 1];
        &mut self.function.blocks[block.index()].instructions
    }

    /// Adds an instruction without a result.
    pub fn perform(&mut self, operation: Operation, operands: &[Operand]) {
        operation.successors().into_iter().for_each(|block| self.predecessors[block.index()] += 1);
        self.current().push(Instruction { result: None, operation, operands: operands.into() });
    }

    /// Adds an instruction with a result.
    pub fn compute(&mut self, operation: Operation, operands: &[Operand]) -> Operand {
        let result = self.value(false);
        if let (true, &[left, right]) = (operation.is_pure(), operands) {
            self.definitions[result.index()] = Some((operation, left, right));
        }
        self.current().push(Instruction {
            result: Some(result),
            operation,
            operands: operands.into(),
        });
        Variable(result)
    }

    fn definition(&self, operand: Operand) -> Option<(Operation, Operand, Operand)> {
        self.definitions[operand.variable()?.index()]
    }

    pub fn constant(&self, value: i64) -> Operand {
        Constant(wrap(value, self.machine.word * 8))
    }

    pub fn binary(&mut self, operator: Arithmetic, left: Operand, right: Operand) -> Operand {
        use Arithmetic::*;
        let bits = self.machine.word * 8;
        let folded = |left, right| fold(operator, left, right, bits);
        match (operator, left, right, self.definition(left)) {
            (_, Constant(a), Constant(b), _) if folded(a, b).is_some() => {
                Constant(folded(a, b).unwrap_or(0))
            }
            (Add | Multiply | And | Or | Xor, Constant(_), _, _) => {
                self.binary(operator, right, left)
            }
            (Subtract, _, Constant(b), _) => {
                self.binary(Add, left, self.constant(b.wrapping_neg()))
            }
            (Add | Or | Xor | ShiftLeft | ShiftRight | ShiftRightSigned, _, Constant(0), _) => left,
            (Multiply, _, Constant(b), _) if b > 0 && b.count_ones() == 1 => {
                self.binary(ShiftLeft, left, Constant(b.ilog2().into()))
            }
            (Add, Address(label, offset), Constant(b), _)
                if i32::try_from(b + i64::from(offset)).is_ok() =>
            {
                Address(label, offset + b as i32)
            }
            (Add, _, Constant(b), Some((Operation::Binary(Add), inner, Constant(a)))) => {
                self.binary(Add, inner, self.constant(a.wrapping_add(b)))
            }
            (
                Add | ShiftLeft,
                _,
                Constant(b),
                Some((Operation::Choose(condition, yes, no), x, y)),
            ) => {
                let [yes, no] = [yes, no].map(|a| folded(a, b).unwrap_or(0));
                self.compute(Operation::Choose(condition, yes, no), &[x, y])
            }
            _ => self.compute(Operation::Binary(operator), &[left, right]),
        }
    }

    /// The simplest test that means the same, or its outcome if that is certain.
    fn test(
        &self,
        condition: Condition,
        left: Operand,
        right: Operand,
    ) -> Result<(Condition, [Operand; 2]), bool> {
        match (left, right, self.definition(left)) {
            (Constant(a), Constant(b), _) => Err(condition.holds(a, b)),
            (_, Constant(b), Some((Operation::Choose(inner, yes, no), x, y))) => {
                match (condition.holds(yes, b), condition.holds(no, b)) {
                    (true, false) => Ok((inner, [x, y])),
                    (false, true) => Ok((inner.negated(), [x, y])),
                    (same, _) => Err(same),
                }
            }
            _ => Ok((condition, [left, right])),
        }
    }

    /// One if the condition holds, and otherwise zero.
    pub fn compare(&mut self, condition: Condition, left: Operand, right: Operand) -> Operand {
        match self.test(condition, left, right) {
            Ok((condition, operands)) => {
                self.compute(Operation::Choose(condition, 1, 0), &operands)
            }
            Err(outcome) => Constant(outcome.into()),
        }
    }

    /// Ends the block, going to `yes` if `truth` is not zero.
    pub fn branch(&mut self, truth: Operand, yes: BlockId, no: BlockId) {
        match self.test(Condition::NotEqual, truth, Constant(0)) {
            Ok((condition, operands)) => {
                // Each edge gets a block of its own, for the moves that it may need.
                let edges = [self.block(0, false), self.block(0, false)];
                self.perform(Operation::Branch(condition, edges[0], edges[1]), &operands);
                for (edge, target) in [(edges[1], no), (edges[0], yes)] {
                    self.begin(edge);
                    self.perform(Operation::Jump(target), &[]);
                }
            }
            Err(outcome) => self.perform(Operation::Jump(if outcome { yes } else { no }), &[]),
        }
    }

    /// Leaves for `failure`, which does not return, if `truth` is zero.
    pub fn guard(&mut self, truth: Operand, failure: Label, arguments: &[Operand]) {
        let (condition, operands) = match self.test(Condition::NotEqual, truth, Constant(0)) {
            Ok(test) => test,
            Err(true) => return,
            Err(false) => (Condition::NotEqual, [Constant(0); 2]),
        };
        self.perform(Operation::Guard(condition, failure), &[&operands, arguments].concat());
    }

    fn split(&self, address: Operand) -> (Operand, i32) {
        match self.definition(address) {
            Some((Operation::Binary(Arithmetic::Add), base, Constant(offset)))
                if offset.unsigned_abs() < 1 << 30 =>
            {
                (base, offset as i32)
            }
            _ => (address, 0),
        }
    }

    pub fn load(&mut self, width: Width, address: Operand) -> Operand {
        let (base, offset) = self.split(address);
        self.compute(Operation::Load(width, offset), &[base])
    }

    pub fn store(&mut self, width: Width, address: Operand, value: Operand) {
        let (base, offset) = self.split(address);
        self.perform(Operation::Store(width, offset), &[base, value]);
    }

    /// Stores the arguments that do not fit in registers, and returns the others.
    pub fn pass(&mut self, arguments: &[Operand]) -> List<Operand> {
        self.most_arguments = self.most_arguments.max(arguments.len());
        let (first, rest) = arguments.split_at(arguments.len().min(self.machine.arguments.len()));
        for (extra, &argument) in rest.iter().enumerate() {
            self.store(Width::Word, Address(self.overflow, self.machine.bytes(extra)), argument);
        }
        first.into()
    }

    /// Ends the block with a tail call, which is a loop if it calls this very function.
    pub fn tail_call(&mut self, callee: Callee, operands: &[Operand]) {
        let is_loop = callee == Callee::Direct(self.function.label);
        self.perform(
            if is_loop { Operation::Jump(BlockId::ENTRY) } else { Operation::TailCall(callee) },
            operands,
        );
    }
}

fn fold(operator: Arithmetic, left: i64, right: i64, bits: u32) -> Option<i64> {
    let distance = u32::try_from(right).ok().filter(|&distance| distance < bits);
    let result = match operator {
        Arithmetic::Add => left.wrapping_add(right),
        Arithmetic::Subtract => left.wrapping_sub(right),
        Arithmetic::Multiply => left.wrapping_mul(right),
        Arithmetic::Divide => left.checked_div(right)?,
        Arithmetic::Remainder => left.checked_rem(right)?,
        Arithmetic::And => left & right,
        Arithmetic::Or => left | right,
        Arithmetic::Xor => left ^ right,
        Arithmetic::ShiftLeft => left << distance?,
        Arithmetic::ShiftRight => ((left as u64 & u64::MAX >> (64 - bits)) >> distance?) as i64,
        Arithmetic::ShiftRightSigned => left >> distance?,
    };
    Some(wrap(result, bits))
}
