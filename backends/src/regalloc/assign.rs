//! Gives values their places in one forward sweep over the blocks.
//!
//! When registers run out, the value whose next use is furthest away leaves its register. A value
//! is written to the frame only when it first has to be, and a slot is reused after its last use.
//! The first jump to a block decides where values are on entry, and the other jumps conform.
//!
//! Invariant: a live value that is in no register is in its slot.

use super::liveness::{Liveness, analyse};
use super::{Allocated, Move, Place, Register, Roots, Step, sequence, thread};
use crate::Machine;
use crate::mir::{BlockId, Callee, Function, Instruction, Operand, Operation, Value};
use fixedbitset::FixedBitSet;
use nanoc_core::{List, fault};
use std::cmp::Reverse;
use std::collections::BinaryHeap;

/// A value in a register, and whether its slot has it too.
#[derive(Clone, Copy)]
struct Held {
    register: Register,
    value: Value,
    saved: bool,
}

struct Allocator<'a> {
    machine: &'static Machine,
    function: &'a Function,
    liveness: Liveness,
    /// The register that each value will be wanted in, if any.
    hints: Vec<Option<Register>>,
    held: Vec<Held>,
    /// For each block that something leads to so far, what is held on entry.
    entries: Vec<Option<Vec<Held>>>,
    /// The slots that hold a live value which may point into the heap.
    root_slots: FixedBitSet,
    slots: Vec<Option<u32>>,
    /// Every slot, with the position after which it is free.
    expiries: BinaryHeap<Reverse<(u32, u32)>>,
    position: u32,
    steps: Vec<Step>,
}

pub fn allocate(mut function: Function, machine: &'static Machine) -> Allocated {
    let (liveness, values) = (analyse(&mut function), function.is_root.len());
    let mut allocator = Allocator {
        machine,
        function: &function,
        liveness,
        hints: hints(&function, machine),
        held: Vec::new(),
        entries: vec![None; function.blocks.len()],
        root_slots: FixedBitSet::new(),
        slots: vec![None; values],
        expiries: BinaryHeap::new(),
        position: 0,
        steps: Vec::new(),
    };
    allocator.receive(BlockId::ENTRY);
    function.order.iter().for_each(|&block| allocator.block(block));
    let (blocks, slots) = (function.blocks.len(), allocator.expiries.len() as u32);
    Allocated {
        label: function.label,
        steps: thread::jumps(allocator.steps, blocks),
        blocks,
        slots,
        is_runtime: function.is_runtime,
    }
}

fn hints(function: &Function, machine: &Machine) -> Vec<Option<Register>> {
    let mut hints = vec![None; function.is_root.len()];
    let instructions =
        function.order.iter().flat_map(|block| &function.blocks[block.index()].instructions);
    for Instruction { operation, operands, .. } in instructions.rev() {
        use Operation::*;
        let wanted: List<Option<Register>> = match *operation {
            Call(_) | Invoke(..) | TailCall(_) | Return | Raise | Jump(BlockId::ENTRY) => {
                machine.arguments.iter().take(operands.len()).copied().map(Some).collect()
            }
            Jump(block) => function.blocks[block.index()]
                .parameters
                .iter()
                .map(|it| hints[it.index()])
                .collect(),
            _ => continue,
        };
        for (operand, register) in operands.iter().zip(wanted) {
            operand.variable().into_iter().for_each(|value| hints[value.index()] = register);
        }
    }
    hints
}

impl Allocator<'_> {
    fn is_live_in(&self, block: BlockId, value: Value) -> bool {
        self.liveness.live_in[block.index()].binary_search(&value).is_ok()
    }

    /// Says that a block starts with its parameters in the argument registers, and nothing else.
    fn receive(&mut self, block: BlockId) {
        let parameters =
            self.function.blocks[block.index()].parameters.iter().zip(self.machine.arguments);
        let held = parameters.map(|(&value, &register)| Held { register, value, saved: false });
        self.entries[block.index()] =
            Some(held.filter(|it| self.is_live_in(block, it.value)).collect());
    }

    fn surviving(&self, block: BlockId) -> Vec<Held> {
        self.held.iter().copied().filter(|it| self.is_live_in(block, it.value)).collect()
    }

    fn block(&mut self, block: BlockId) {
        self.held = self.entries[block.index()].clone().unwrap_or_default();
        self.root_slots = FixedBitSet::new();
        for &value in self.liveness.live_in[block.index()]
            .iter()
            .filter(|it| self.function.is_root[it.index()])
        {
            if let Some(slot) =
                self.slots[value.index()].filter(|_| self.find(value).is_none_or(|it| it.saved))
            {
                self.root_slots.grow_and_insert(slot as usize);
            }
        }
        self.steps.push(Step::Start(block));
        for instruction in &self.function.blocks[block.index()].instructions {
            let dying = std::mem::take(&mut self.liveness.dying[self.position as usize]);
            for slot in dying.iter().filter_map(|value| self.slots[value.index()]) {
                if self.root_slots.contains(slot as usize) {
                    self.root_slots.remove(slot as usize);
                }
            }
            match instruction.operation {
                Operation::Jump(target) => self.jump(target, &instruction.operands),
                Operation::Call(callee)
                | Operation::Invoke(callee, ..)
                | Operation::TailCall(callee) => {
                    self.transfer(instruction, callee == Callee::Indirect, &dying);
                }
                Operation::Return | Operation::Raise => self.transfer(instruction, false, &dying),
                _ => self.ordinary(instruction, &dying),
            }
            self.held.retain(|it| !dying.contains(&it.value));
            self.position += 1;
        }
    }

    fn ordinary(&mut self, instruction: &Instruction, dying: &[Value]) {
        let operands = instruction
            .operands
            .iter()
            .map(|operand| operand.map(|value| self.load(value)))
            .collect();
        self.held.retain(|it| !dying.contains(&it.value));
        let result = instruction.result.map(|value| (self.vacate(value), value));
        let operation = instruction.operation;
        let roots =
            if let Operation::Allocate(_) = operation { self.roots() } else { Roots::default() };
        self.held.extend(result.map(|(register, value)| Held { register, value, saved: false }));
        self.steps.push(Step::Do(
            Instruction { result: result.map(|it| it.0), operation, operands },
            roots,
        ));
        for successor in operation.successors() {
            self.entries[successor.index()] = Some(self.surviving(successor));
        }
    }

    /// Leaves the function, for good or for a call, with the operands in the argument registers.
    fn transfer(&mut self, instruction: &Instruction, indirect: bool, dying: &[Value]) {
        let (arguments, address) =
            instruction.operands.split_at(instruction.operands.len() - usize::from(indirect));
        if let [address] = address {
            let operands = List::from_elem(address.map(|value| self.load(value)), 1);
            self.steps.push(Step::Do(
                Instruction { result: None, operation: Operation::Aim, operands },
                Roots::default(),
            ));
        }
        for index in 0..self.held.len() {
            if !dying.contains(&self.held[index].value) {
                self.save(index);
            }
        }
        let registers = &self.machine.arguments[..arguments.len()];
        let moves = arguments.iter().zip(registers).map(|(argument, &register)| Move {
            to: Place::Register(register),
            from: argument.map(|value| self.place(value)),
        });
        self.shuffle(moves.collect());
        self.held.clear();
        let result = instruction.result.map(|value| Held {
            register: self.machine.arguments[0],
            value,
            saved: false,
        });
        let operands = registers.iter().copied().map(Operand::Variable).collect();
        let done = Instruction {
            result: result.map(|it| it.register),
            operation: instruction.operation,
            operands,
        };
        self.steps.push(Step::Do(done, self.roots()));
        self.held.extend(result);
        instruction.operation.successors().into_iter().for_each(|block| self.receive(block));
    }

    fn jump(&mut self, target: BlockId, arguments: &[Operand]) {
        let parameters = &self.function.blocks[target.index()].parameters;
        let passed = parameters
            .iter()
            .copied()
            .zip(arguments.iter().copied())
            .filter(|it| self.is_live_in(target, it.0));
        let passed: Vec<(Value, Operand)> = passed.collect();
        let entry = self.entries[target.index()]
            .take()
            .unwrap_or_else(|| self.choose_entry(target, &passed));
        let wanted = |value| entry.iter().find(|it| it.value == value);
        let mut moves = Vec::new();
        for &(parameter, argument) in &passed {
            let to = wanted(parameter).map_or_else(
                || Place::Slot(self.slot(parameter)),
                |it| Place::Register(it.register),
            );
            moves.push(Move { to, from: argument.map(|value| self.place(value)) });
        }
        for kept in entry.iter().filter(|it| !parameters.contains(&it.value)) {
            moves.push(Move {
                to: Place::Register(kept.register),
                from: Operand::Variable(self.place(kept.value)),
            });
        }
        for index in 0..self.held.len() {
            let value = self.held[index].value;
            if target != BlockId::ENTRY
                && self.is_live_in(target, value)
                && wanted(value).is_none_or(|it| it.saved)
            {
                self.save(index);
            }
        }
        self.shuffle(moves);
        self.entries[target.index()] = Some(entry);
        let done =
            Instruction { result: None, operation: Operation::Jump(target), operands: List::new() };
        self.steps.push(Step::Do(done, Roots::default()));
    }

    /// Leaves values where they are, and puts each parameter where its argument is if it can.
    fn choose_entry(&self, target: BlockId, passed: &[(Value, Operand)]) -> Vec<Held> {
        let mut entry = self.surviving(target);
        for &(value, argument) in passed {
            let current = argument.variable().and_then(|it| self.find(it)).map(|it| it.register);
            let register = self.free(&entry, current.into_iter().chain(self.hints[value.index()]));
            entry.extend(register.map(|register| Held { register, value, saved: false }));
        }
        entry
    }

    fn shuffle(&mut self, moves: Vec<Move>) {
        self.steps.extend(sequence(moves, self.machine.scratch).into_iter().map(Step::Move));
    }

    fn find(&self, value: Value) -> Option<&Held> {
        self.held.iter().find(|it| it.value == value)
    }

    fn place(&self, value: Value) -> Place {
        let place = self
            .find(value)
            .map(|it| Place::Register(it.register))
            .or(self.slots[value.index()].map(Place::Slot));
        place.unwrap_or_else(|| fault("a value is used where it has no place"))
    }

    fn load(&mut self, value: Value) -> Register {
        self.find(value).map(|it| it.register).unwrap_or_else(|| {
            let (from, register) = (Operand::Variable(self.place(value)), self.vacate(value));
            self.steps.push(Step::Move(Move { to: Place::Register(register), from }));
            self.held.push(Held { register, value, saved: true });
            register
        })
    }

    fn free(
        &self,
        held: &[Held],
        preferred: impl IntoIterator<Item = Register>,
    ) -> Option<Register> {
        let taken = held.iter().fold(0u32, |mask, it| mask | 1 << it.register.0);
        preferred
            .into_iter()
            .chain(self.machine.allocatable.iter().copied())
            .find(|it| taken >> it.0 & 1 == 0)
    }

    /// A register for a value. An operand of the current instruction is the last to lose its own.
    fn vacate(&mut self, value: Value) -> Register {
        self.free(&self.held, self.hints[value.index()]).unwrap_or_else(|| {
            let next_use = |&index: &usize| {
                let uses = &self.liveness.uses[self.held[index].value.index()];
                uses.get(uses.partition_point(|&at| at < self.position)).copied()
            };
            let victim = (0..self.held.len()).max_by_key(next_use).unwrap_or_default();
            self.save(victim);
            self.held.swap_remove(victim).register
        })
    }

    fn save(&mut self, index: usize) {
        let Held { register, value, saved } = self.held[index];
        if !saved {
            let slot = self.slot(value);
            if self.function.is_root[value.index()] {
                self.root_slots.grow_and_insert(slot as usize);
            }
            let to = Place::Slot(slot);
            self.steps
                .push(Step::Move(Move { to, from: Operand::Variable(Place::Register(register)) }));
            self.held[index].saved = true;
        }
    }

    fn slot(&mut self, value: Value) -> u32 {
        *self.slots[value.index()].get_or_insert_with(|| {
            let expired = self.expiries.peek().is_some_and(|it| it.0.0 < self.position);
            let reused = expired.then(|| self.expiries.pop()).flatten();
            let slot = reused.map_or(self.expiries.len() as u32, |it| it.0.1);
            let last_use = self.liveness.uses[value.index()].last().copied().unwrap_or(u32::MAX);
            self.expiries.push(Reverse((last_use, slot)));
            slot
        })
    }

    fn roots(&self) -> Roots {
        let held = self.held.iter().filter(|it| self.function.is_root[it.value.index()]);
        Roots {
            registers: held.fold(0, |mask, it| mask | 1 << it.register.0),
            slots: self.root_slots.clone(),
        }
    }
}
