//! Finds out what each word of a function holds, from how it is made and how it is used.
//!
//! A forward sweep shows which words are values of the program: those that are loaded or returned, new
//! blocks, and arithmetic whose result is odd. Only those may be roots, arguments, results or fields. A
//! backward sweep finds the other words that are addresses in the heap. No collection updates them.

use super::blocks::NewBlocks;
use super::{Flaw, Movable, Verifier};
use crate::mir::Operand::{Address, Constant, Variable};
use crate::mir::{
    Arithmetic, BlockId, Callee, Class, Function, Instruction, Operand, Operation, Value, Width,
};
use fixedbitset::FixedBitSet;

#[derive(Clone, Copy, Default)]
struct Facts {
    is_value: bool,
    is_odd: Option<bool>,
    /// Whether it is made from something that may point into the heap.
    is_derived: bool,
}

/// A value that comes from elsewhere. It counts as odd, since arithmetic is only done on integers.
const GIVEN: Facts = Facts { is_value: true, is_odd: Some(true), is_derived: true };

struct Sweep<'a> {
    function: &'a Function,
    verifier: &'a Verifier<'a>,
    facts: Vec<Option<Facts>>,
}

pub fn check(function: &Function, new: &NewBlocks, verifier: &Verifier) -> Result<Movable, Flaw> {
    let mut sweep = Sweep { function, verifier, facts: vec![None; function.classes.len()] };
    for (id, block) in function.ordered() {
        for &parameter in &block.parameters {
            let facts = sweep.facts[parameter.index()].unwrap_or(GIVEN);
            sweep.define(id, parameter, facts)?;
        }
        for instruction in &block.instructions {
            sweep.passed(instruction).into_iter().try_for_each(|it| sweep.require(id, it))?;
            if let Some(result) = instruction.result {
                let mut facts = sweep.derive(instruction);
                // Code that cannot run may add to a block, as if that were an integer.
                if function.class(result) != Class::Integer {
                    facts.is_value = new.is_start.get(&result).copied().unwrap_or(facts.is_value);
                }
                sweep.define(id, result, facts)?;
            } else if let Operation::Jump(target) = instruction.operation {
                sweep.jump(target, &instruction.operands);
            }
        }
    }
    new.fields.iter().try_for_each(|&(id, field)| sweep.require(id, field))?;
    Ok(sweep.movable())
}

/// The operands of which the result is the sum, unless a static address is among them.
fn summands(operation: Operation, operands: &[Operand]) -> &[Operand] {
    match operation {
        _ if operands.iter().any(|it| matches!(it, Address(..))) => &[],
        Operation::Binary(Arithmetic::Add) => operands,
        Operation::Binary(Arithmetic::Subtract) => &operands[..1],
        Operation::Sum(mode) | Operation::Load(_, mode) | Operation::Store(_, mode) => {
            if mode.shift == 0 { operands } else { &operands[..1] }
        }
        _ => &[],
    }
}

impl Sweep<'_> {
    fn of(&self, operand: Operand) -> Facts {
        match operand {
            Variable(value) => self.facts[value.index()].unwrap_or_default(),
            Constant(word) => {
                Facts { is_value: true, is_odd: Some(word & 1 == 1), is_derived: false }
            }
            Address(..) => Facts { is_value: true, is_odd: None, is_derived: false },
        }
    }

    fn require(&self, block: BlockId, operand: Operand) -> Result<(), Flaw> {
        match operand {
            Variable(value) if !self.of(operand).is_value => Err(self.no_value(block, value)),
            _ => Ok(()),
        }
    }

    fn no_value(&self, block: BlockId, value: Value) -> Flaw {
        let name = self.function.name(value);
        Flaw(block, format!("{name} is used as a value, but may be raw or point into a block"))
    }

    /// Holds the class that lowering has declared against what is known.
    fn define(&mut self, block: BlockId, value: Value, facts: Facts) -> Result<(), Flaw> {
        self.facts[value.index()] = Some(match self.function.class(value) {
            Class::Word => facts,
            Class::Float | Class::Wide => Facts::default(),
            Class::Immediate => Facts { is_value: true, is_derived: false, ..facts },
            Class::Root | Class::Integer if !facts.is_value => {
                return Err(self.no_value(block, value));
            }
            Class::Root => GIVEN,
            Class::Integer => Facts { is_derived: false, ..GIVEN },
        });
        Ok(())
    }

    /// The operands that other compiled code will take for values.
    fn passed(&self, instruction: &Instruction) -> Vec<Operand> {
        let operands = instruction.operands.iter().copied();
        match (instruction.operation, instruction.operation.callee()) {
            (Operation::Jump(target), _) => {
                let parameters = &self.function.blocks[target.index()].parameters;
                let is_root = |it: &(Operand, &Value)| self.function.class(*it.1) == Class::Root;
                operands.zip(parameters).filter(is_root).map(|it| it.0).collect()
            }
            (Operation::Return | Operation::Raise, _) | (_, Some(Callee::Closure)) => {
                operands.collect()
            }
            (_, Some(Callee::Direct(label))) if self.verifier.compiled.contains(&label) => {
                operands.collect()
            }
            _ => Vec::new(),
        }
    }

    /// A parameter has what all its arguments have. Those of a loop are roots or floats.
    fn jump(&mut self, target: BlockId, arguments: &[Operand]) {
        let block = &self.function.blocks[target.index()];
        for (parameter, &argument) in block.parameters.iter().zip(arguments) {
            let new = self.of(argument);
            let old = self.facts[parameter.index()].unwrap_or(new);
            self.facts[parameter.index()] = Some(match self.function.class(*parameter) {
                Class::Root => GIVEN,
                _ => Facts {
                    is_value: old.is_value && new.is_value,
                    is_odd: old.is_odd.filter(|_| old.is_odd == new.is_odd),
                    is_derived: old.is_derived || new.is_derived,
                },
            });
        }
    }

    fn derive(&self, Instruction { operation, operands, .. }: &Instruction) -> Facts {
        match *operation {
            Operation::Load(Width::Word, _) | Operation::Call(_) => GIVEN,
            Operation::Load(..) => Facts::default(),
            Operation::Opaque => self.of(operands[0]),
            Operation::Allocate(_) => Facts { is_derived: true, ..Facts::default() },
            Operation::Choose(_, yes, no) => Facts {
                is_value: yes & 3 != 0 && no & 3 != 0,
                is_odd: Some(yes & 1 == 1).filter(|_| yes & 1 == no & 1),
                is_derived: false,
            },
            _ => {
                let is_odd = self.parity(*operation, operands);
                let summands = summands(*operation, operands);
                let is_derived = summands.iter().any(|&it| self.of(it).is_derived);
                Facts { is_value: is_odd == Some(true), is_odd, is_derived }
            }
        }
    }

    fn parity(&self, operation: Operation, operands: &[Operand]) -> Option<bool> {
        use Arithmetic::*;
        let &[left, right] = operands else { return None };
        let (first, second) = (self.of(left).is_odd, self.of(right).is_odd);
        let either_is = |wanted| first == Some(wanted) || second == Some(wanted);
        match operation {
            Operation::Sum(mode) => {
                Some(first? ^ (mode.shift == 0 && second?) ^ (mode.offset & 1 == 1))
            }
            Operation::Binary(Add | Subtract | Xor) => Some(first? ^ second?),
            Operation::Binary(Multiply | And) => Some(!either_is(false) && first? && second?),
            Operation::Binary(Or) => Some(either_is(true) || first? || second?),
            Operation::Binary(ShiftLeft) => {
                (first == Some(false) || matches!(right, Constant(1..))).then_some(false)
            }
            _ => None,
        }
    }

    /// The roots, and the words that are derived from one and then used as an address or passed on.
    fn movable(&self) -> Movable {
        let function = self.function;
        // A summand of an integer is a number, whatever code that cannot run does with it.
        let [mut is_address, mut is_number] =
            [(); 2].map(|()| FixedBitSet::with_capacity(function.classes.len()));
        let mark = |set: &mut FixedBitSet, operands: &[Operand]| {
            operands.iter().filter_map(|it| it.variable()).for_each(|it| set.insert(it.index()))
        };
        let mut flow = |is_address: &mut FixedBitSet, from: &[Operand], to: Value| {
            let class = function.class(to);
            if class == Class::Root || class == Class::Word && is_address[to.index()] {
                mark(is_address, from);
            }
            if matches!(class, Class::Integer | Class::Immediate) || is_number[to.index()] {
                mark(&mut is_number, from);
            }
        };
        for instruction in function.ordered().flat_map(|it| &it.1.instructions).rev() {
            let Instruction { result, operation, operands, .. } = instruction;
            match (*operation, *result) {
                (Operation::Load(..), _) => mark(&mut is_address, summands(*operation, operands)),
                (Operation::Store(..), _) => {
                    mark(&mut is_address, &operands[..1]);
                    mark(&mut is_address, summands(*operation, &operands[1..]));
                }
                (Operation::Jump(target), _) => {
                    let parameters = &function.blocks[target.index()].parameters;
                    for (&argument, &parameter) in operands.iter().zip(parameters) {
                        flow(&mut is_address, &[argument], parameter);
                    }
                }
                (_, Some(result)) if operation.is_pure() => {
                    flow(&mut is_address, summands(*operation, operands), result)
                }
                (Operation::Branch(..) | Operation::Guard(..) | Operation::Table(..), _) => {}
                _ => mark(&mut is_address, operands),
            }
        }
        let moves = |&index: &usize| match function.classes[index] {
            Class::Word => {
                let is_derived = self.facts[index].is_some_and(|it| it.is_derived);
                is_derived && is_address[index] && !is_number[index]
            }
            class => class == Class::Root,
        };
        Movable((0..function.classes.len()).filter(moves).collect())
    }
}
