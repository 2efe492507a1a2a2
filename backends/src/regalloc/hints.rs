//! Where each value will be wanted, so that it can be made there.

use super::Register;
use crate::Machine;
use crate::mir::{BlockId, Function, Instruction, Operation, Value};

#[derive(Clone, Copy)]
enum Hint {
    Register(Register),
    /// Wherever this parameter is, or is wanted.
    Like(Value),
}

pub struct Hints(Vec<Option<Hint>>);

/// How many parameters in a row a hint is followed through. They may form a cycle.
const LONGEST: usize = 4;

impl Hints {
    pub fn new(function: &Function, machine: &Machine) -> Hints {
        let mut hints = vec![None; function.classes.len()];
        let blocks = function.order.iter().map(|block| &function.blocks[block.index()]);
        for Instruction { operation, operands, .. } in blocks.flat_map(|it| &it.instructions).rev()
        {
            use Operation::*;
            for (index, value) in
                operands.iter().enumerate().filter_map(|(index, it)| Some((index, it.variable()?)))
            {
                hints[value.index()] = Some(match *operation {
                    Call(_) | Invoke(..) | TailCall(_) | Return | Raise | Jump(BlockId::ENTRY) => {
                        Hint::Register(machine.arguments[index])
                    }
                    Jump(block) => Hint::Like(function.blocks[block.index()].parameters[index]),
                    _ => break,
                });
            }
        }
        Hints(hints)
    }

    /// Says that a parameter has its register.
    pub fn settle(&mut self, parameter: Value, register: Register) {
        self.0[parameter.index()] = Some(Hint::Register(register));
    }

    pub fn get(&self, mut value: Value) -> Option<Register> {
        for _ in 0..LONGEST {
            match self.0[value.index()]? {
                Hint::Register(register) => return Some(register),
                Hint::Like(parameter) => value = parameter,
            }
        }
        None
    }
}
