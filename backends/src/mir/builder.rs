//! Builds one function, fusing comparisons as it goes.

use super::Operand::{Address, Constant, Variable};
use super::allocation::Fresh;
use super::*;
use crate::Machine;

pub(super) type Definition = (Operation, Operand, Operand);

pub struct Builder {
    pub(super) machine: &'static Machine,
    function: Function,
    /// For each value that can be folded into its uses, how it is computed.
    definitions: Vec<Option<Definition>>,
    predecessors: Vec<u32>,
    pub(super) fresh: Fresh,
    /// The first value that was made after the last call, or the last head of a loop.
    recent: Value,
    /// Where the arguments go that do not fit in registers.
    overflow: Label,
    /// The most arguments that a call or the function itself has had.
    pub most_arguments: usize,
    /// The most bytes that are allocated at once.
    pub largest_allocation: u32,
    /// Whether the code that is being added runs at most once, so that size matters more than speed.
    pub runs_once: bool,
    /// The place in the source that new instructions come from.
    pub origin: Span,
}

impl Builder {
    /// Starts a function whose parameters have one class, and returns them.
    pub fn new(
        machine: &'static Machine,
        label: Label,
        arity: usize,
        class: Class,
        overflow: Label,
    ) -> (Builder, List<Operand>) {
        let (blocks, order, classes, entries) = Default::default();
        let function =
            Function { label, blocks, order, classes, entries, is_runtime: class == Class::Word };
        let mut builder = Builder {
            machine,
            function,
            definitions: Vec::new(),
            predecessors: Vec::new(),
            fresh: Fresh::default(),
            recent: Value(0),
            overflow,
            most_arguments: arity,
            largest_allocation: 0,
            runs_once: false,
            origin: Span::default(),
        };
        let in_registers = arity.min(machine.arguments.len());
        let entry = builder.head(std::iter::repeat_n(class, in_registers));
        let mut parameters = builder.begin(entry).unwrap_or_default();
        for extra in 0..arity - in_registers {
            let parameter = builder.load(Width::Word, Address(overflow, machine.bytes(extra)));
            parameters.push(if class == Class::Root { builder.root(parameter) } else { parameter });
        }
        (builder, parameters)
    }

    pub fn finish(self) -> Function {
        self.function
    }

    fn value(&mut self, class: Class) -> Value {
        self.function.classes.push(class);
        self.definitions.push(None);
        Value(self.definitions.len() as u32 - 1)
    }

    pub fn class(&self, operand: Operand) -> Class {
        operand.variable().map_or(Class::Word, |value| self.function.classes[value.index()])
    }

    /// Says that a value may point into the heap. It may then move, so nothing looks through it.
    pub fn root(&mut self, operand: Operand) -> Operand {
        self.declare(operand, Class::Root)
    }

    /// Says which class of the program's values a word is, unless that is known.
    pub fn declare(&mut self, operand: Operand, class: Class) -> Operand {
        if let (Variable(value), Class::Word) = (operand, self.class(operand)) {
            self.function.classes[value.index()] = class;
            if class == Class::Root {
                self.definitions[value.index()] = None;
            }
        }
        operand
    }

    /// A block with parameters of these classes.
    pub fn block(&mut self, classes: impl IntoIterator<Item = Class>) -> BlockId {
        let parameters = classes.into_iter().map(|class| self.value(class)).collect();
        self.function.blocks.push(Block { parameters, instructions: Vec::new(), is_head: false });
        self.predecessors.push(0);
        BlockId(self.predecessors.len() as u32 - 1)
    }

    /// The same for the head of a loop.
    pub fn head(&mut self, classes: impl IntoIterator<Item = Class>) -> BlockId {
        let block = self.block(classes);
        self.predecessors[block.index()] = 2;
        self.function.blocks[block.index()].is_head = true;
        block
    }

    pub fn parameter_class(&self, block: BlockId, index: usize) -> Class {
        self.class(Variable(self.function.blocks[block.index()].parameters[index]))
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
        self.fresh = Fresh::default();
        if self.function.blocks[block.index()].is_head {
            self.recent = Value(self.definitions.len() as u32);
        }
        Some(self.function.blocks[block.index()].parameters.iter().copied().map(Variable).collect())
    }

    pub(super) fn current(&mut self) -> &mut Vec<Instruction> {
        let block = self.function.order[self.function.order.len() - 1];
        &mut self.function.blocks[block.index()].instructions
    }

    fn push(&mut self, result: Option<Value>, operation: Operation, operands: &[Operand]) {
        let origin = self.origin;
        self.prepare_fresh(operation, operands);
        if operation.is_call() {
            self.recent = Value(self.definitions.len() as u32);
        }
        self.current().push(Instruction {
            result,
            operation,
            operands: List::from_slice(operands),
            origin,
        });
    }

    /// Adds an instruction without a result.
    pub fn perform(&mut self, operation: Operation, operands: &[Operand]) {
        operation.successors().into_iter().for_each(|block| self.predecessors[block.index()] += 1);
        self.push(None, operation, operands);
    }

    /// Adds an instruction with a result.
    pub fn compute(&mut self, operation: Operation, operands: &[Operand]) -> Operand {
        let result = self.value(match operation {
            Operation::Float(FloatOperator::ToInteger) => Class::Word,
            Operation::Float(_) | Operation::Load(Width::Float, _) => Class::Float,
            _ => Class::Word,
        });
        if let (true, [first, ..], [.., last]) = (operation.is_pure(), operands, operands) {
            self.definitions[result.index()] = Some((operation, *first, *last));
        }
        self.push(Some(result), operation, operands);
        Variable(result)
    }

    /// How an operand is computed. A comparison of pointers is not repeated after a call or within
    /// a loop, since that would keep them alive.
    pub(super) fn definition(&self, operand: Operand) -> Option<Definition> {
        let value = operand.variable()?;
        let (operation, left, right) = self.definitions[value.index()]?;
        let retains = matches!(operation, Operation::Choose(..))
            && value < self.recent
            && [left, right].iter().any(|&it| self.class(it) == Class::Root);
        (!retains).then_some((operation, left, right))
    }

    /// The simplest test that means the same, or its outcome if that is certain. Only its second
    /// operand is a constant, unless both are; then only the first is a wide one.
    fn test(
        &self,
        condition: Condition,
        left: Operand,
        right: Operand,
    ) -> Result<(Condition, [Operand; 2]), bool> {
        match (left, right, self.definition(left)) {
            (Constant(a), Constant(b), _) => Err(condition.holds(a, b)),
            (Constant(_) | Address(..), Variable(_), _) | (Address(..), Constant(_), _) => {
                self.test(condition.swapped(), right, left)
            }
            (_, Constant(b), Some((Operation::Choose(inner, yes, no), x, y))) => {
                match (condition.holds(yes, b), condition.holds(no, b)) {
                    (true, false) => Ok((inner, [x, y])),
                    (false, true) => Ok((inner.negated(), [x, y])),
                    (same, _) => Err(same),
                }
            }
            (_, Constant(0), Some((Operation::Binary(Arithmetic::And), x @ Variable(_), mask)))
                if matches!(condition, Condition::Equal | Condition::NotEqual) =>
            {
                Ok((
                    if condition == Condition::Equal {
                        Condition::Disjoint
                    } else {
                        Condition::Overlapping
                    },
                    [x, mask],
                ))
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
                let edges = [self.block([]), self.block([])];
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

    pub fn load(&mut self, width: Width, address: Operand) -> Operand {
        let (mode, operands) = self.mode(address);
        self.compute(Operation::Load(width, mode), &operands)
    }

    pub fn store(&mut self, width: Width, address: Operand, value: Operand) {
        let (mode, mut operands) = self.mode(address);
        operands.insert(0, value);
        self.perform(Operation::Store(width, mode), &operands);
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
