//! Gives values their places in one forward sweep over the blocks.
//!
//! When registers run out, the value whose next use is furthest away leaves its register. A value
//! is written to the frame only when it first has to be, and a slot is reused after its last use.
//!
//! Invariant: a live value that is in no register is in its slot.

use super::hints::Hints;
use super::liveness::Liveness;
use super::loops::{Loop, loops};
use super::set::ValueSet;
use super::{Move, Place, Register, Roots, Step, Stretch, sequence};
use crate::Machine;
use crate::mir::{BlockId, Class, Function, Instruction, Operand, Operation, Value};
use fixedbitset::FixedBitSet;
use nanoc_core::{List, fault};
use rustc_hash::FxHashMap;
use std::cmp::Reverse;
use std::collections::BinaryHeap;

/// A value in a register, and whether its slot has it too.
#[derive(Clone, Copy)]
pub struct Held {
    pub register: Register,
    pub value: Value,
    pub saved: bool,
}

pub struct Allocator<'a> {
    pub machine: &'static Machine,
    pub function: &'a Function,
    pub liveness: Liveness,
    pub loops: &'a FxHashMap<BlockId, Loop>,
    pub hints: Hints,
    pub held: Vec<Held>,
    /// For each block that something leads to so far, what is held on entry.
    pub entries: Vec<Option<Vec<Held>>>,
    /// The slots that hold a live value which may point into the heap.
    root_slots: FixedBitSet,
    /// The block before, the slots of the roots that were live at its start, and the values that
    /// have got a slot since. The next block's follow from these.
    previous: (ValueSet, FixedBitSet, Vec<Value>),
    slots: Vec<Option<Place>>,
    /// Every slot for words and for floats, with the position after which it is free.
    expiries: [BinaryHeap<Reverse<(u32, u32)>>; 2],
    position: u32,
    steps: Vec<Step>,
}

/// The blocks with their steps, and the numbers of slots.
pub fn assign(
    function: &Function,
    liveness: Liveness,
    machine: &'static Machine,
) -> (Vec<Stretch>, [u32; 2]) {
    let (held, root_slots, expiries, position, steps) = Default::default();
    let (entries, slots) = (vec![None; function.blocks.len()], vec![None; function.classes.len()]);
    let (loops, hints) = (&loops(function), Hints::new(function, machine));
    let mut allocator = Allocator {
        machine,
        function,
        liveness,
        loops,
        hints,
        held,
        entries,
        root_slots,
        previous: (ValueSet::new(function.classes.len()), FixedBitSet::new(), Vec::new()),
        slots,
        expiries,
        position,
        steps,
    };
    allocator.receive(BlockId::ENTRY);
    let stretches = function.order.iter().map(|&block| allocator.block(block)).collect();
    (stretches, allocator.expiries.map(|it| it.len() as u32))
}

impl Allocator<'_> {
    pub fn is_live_in(&self, block: BlockId, value: Value) -> bool {
        self.liveness.live_in[block.index()].contains(value)
    }

    /// Zero for a word, and one for a float.
    pub fn bank(&self, value: Value) -> usize {
        usize::from(self.function.classes[value.index()] == Class::Float)
    }

    fn is_root(&self, value: Value) -> bool {
        self.function.classes[value.index()] == Class::Root
    }

    /// Says that a block starts with its parameters in the argument registers, and nothing else.
    fn receive(&mut self, block: BlockId) {
        let parameters =
            self.function.blocks[block.index()].parameters.iter().zip(self.machine.arguments);
        let held = parameters.map(|(&value, &register)| Held { register, value, saved: false });
        self.entries[block.index()] =
            Some(held.filter(|it| self.is_live_in(block, it.value)).collect());
    }

    pub fn surviving(&self, block: BlockId) -> Vec<Held> {
        self.held.iter().copied().filter(|it| self.is_live_in(block, it.value)).collect()
    }

    /// The slots that are roots at the start of a block.
    fn find_root_slots(&mut self, block: BlockId) {
        let (live, (before, roots, placed)) =
            (&self.liveness.live_in[block.index()], &mut self.previous);
        let mark = |roots: &mut FixedBitSet, value: Value, is_root: bool| {
            if let (Some(Place::Slot(slot)), Class::Root) =
                (self.slots[value.index()], self.function.classes[value.index()])
            {
                roots.grow(slot as usize + 1);
                roots.set(slot as usize, is_root);
            }
        };
        before.each_outside(live, |value| mark(roots, value, false));
        live.each_outside(before, |value| mark(roots, value, true));
        placed.drain(..).filter(|&it| live.contains(it)).for_each(|value| mark(roots, value, true));
        (*before, self.root_slots) = (live.clone(), roots.clone());
        self.held
            .iter()
            .filter(|it| !it.saved)
            .for_each(|it| mark(&mut self.root_slots, it.value, false));
    }

    fn block(&mut self, block: BlockId) -> Stretch {
        let (entry, is_head) =
            (&mut self.entries[block.index()], self.function.blocks[block.index()].is_head);
        self.held = if is_head { entry.clone() } else { entry.take() }.unwrap_or_default();
        self.find_root_slots(block);
        for instruction in &self.function.blocks[block.index()].instructions {
            let dying = std::mem::take(&mut self.liveness.dying[self.position as usize]);
            for value in &dying {
                if let Some(Place::Slot(slot)) = self.slots[value.index()]
                    && self.root_slots.contains(slot as usize)
                {
                    self.root_slots.remove(slot as usize);
                }
            }
            use Operation::*;
            match instruction.operation {
                Jump(target) => self.jump(target, instruction),
                Call(_) | Invoke(..) | TailCall(_) | Return | Raise => {
                    self.transfer(instruction, &dying)
                }
                _ => self.ordinary(instruction, &dying),
            }
            self.held.retain(|it| !dying.contains(&it.value));
            self.position += 1;
        }
        Stretch { block, is_framed: false, is_head, steps: std::mem::take(&mut self.steps) }
    }

    pub fn emit(
        &mut self,
        like: &Instruction,
        result: Option<Register>,
        operands: List<Operand<Register>>,
        roots: Roots,
    ) {
        self.steps.push(Step::Do(
            Instruction { result, operation: like.operation, operands, origin: like.origin },
            roots,
        ));
    }

    fn ordinary(&mut self, instruction: &Instruction, dying: &[Value]) {
        let operands: List<Operand<Register>> = instruction
            .operands
            .iter()
            .map(|operand| operand.map(|value| self.load(value)))
            .collect();
        self.held.retain(|it| !dying.contains(&it.value));
        let clobbered = (self.machine.clobbers)(instruction);
        if clobbered != 0 {
            self.evacuate(clobbered, &operands);
        }
        // On a machine whose instructions overwrite their first operand, that is the best place.
        let first = operands.iter().filter_map(|it| it.variable());
        let result = instruction.result.map(|value| (self.vacate(value, first), value));
        let roots = if let Operation::Allocate(_) = instruction.operation {
            self.roots()
        } else {
            Roots::default()
        };
        self.held.extend(result.map(|(register, value)| Held { register, value, saved: false }));
        self.emit(instruction, result.map(|it| it.0), operands, roots);
        for successor in instruction.operation.successors() {
            self.entries[successor.index()] = Some(self.surviving(successor));
        }
    }

    /// Copies values out of the registers that an instruction overwrites, and not onto its operands.
    fn evacuate(&mut self, clobbered: u64, operands: &[Operand<Register>]) {
        let avoided = operands
            .iter()
            .filter_map(|it| it.variable())
            .fold(clobbered, |mask, it| mask | 1 << it.0);
        while let Some(index) = self.held.iter().position(|it| clobbered >> it.register.0 & 1 == 1)
        {
            let Held { register, value, .. } = self.held[index];
            if let Some(refuge) = self.free(value, &self.held, None, avoided) {
                self.steps.push(Step::Move(Move {
                    to: Place::Register(refuge),
                    from: Operand::Variable(Place::Register(register)),
                }));
                self.held[index].register = refuge;
            } else {
                self.save(index);
                self.held.swap_remove(index);
            }
        }
    }

    /// Leaves the function, for good or for a call, with the operands in the argument registers.
    fn transfer(&mut self, instruction: &Instruction, dying: &[Value]) {
        for index in 0..self.held.len() {
            if !dying.contains(&self.held[index].value) {
                self.save(index);
            }
        }
        let registers = &self.machine.arguments[..instruction.operands.len()];
        let moves = instruction.operands.iter().zip(registers).map(|(argument, &register)| Move {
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
        self.emit(instruction, result.map(|it| it.register), operands, self.roots());
        self.held.extend(result);
        instruction.operation.successors().into_iter().for_each(|block| self.receive(block));
    }

    pub fn shuffle(&mut self, moves: Vec<Move>) {
        self.steps.extend(sequence(moves, self.machine.scratch).into_iter().map(Step::Move));
    }

    pub fn find(&self, value: Value) -> Option<&Held> {
        self.held.iter().find(|it| it.value == value)
    }

    pub fn place(&self, value: Value) -> Place {
        let place =
            self.find(value).map(|it| Place::Register(it.register)).or(self.slots[value.index()]);
        place.unwrap_or_else(|| fault("a value is used where it has no place"))
    }

    fn load(&mut self, value: Value) -> Register {
        self.find(value).map(|it| it.register).unwrap_or_else(|| {
            let (from, register) = (Operand::Variable(self.place(value)), self.vacate(value, None));
            self.steps.push(Step::Move(Move { to: Place::Register(register), from }));
            self.held.push(Held { register, value, saved: true });
            register
        })
    }

    /// A register for a value that is neither held nor `avoided`.
    pub fn free(
        &self,
        value: Value,
        held: &[Held],
        preferred: impl IntoIterator<Item = Register>,
        avoided: u64,
    ) -> Option<Register> {
        let (taken, bank) =
            (held.iter().fold(avoided, |mask, it| mask | 1 << it.register.0), self.bank(value));
        let preferred = preferred.into_iter().filter(|it| usize::from(it.is_float()) == bank);
        preferred
            .chain(self.machine.allocatable[bank].iter().copied())
            .find(|it| taken >> it.0 & 1 == 0)
    }

    /// A register for a value. An operand of the current instruction is the last to lose its own.
    fn vacate(&mut self, value: Value, preferred: impl IntoIterator<Item = Register>) -> Register {
        self.free(value, &self.held, self.hints.get(value).into_iter().chain(preferred), 0)
            .unwrap_or_else(|| {
                let next_use = |&index: &usize| {
                    let (value, uses) = (
                        self.held[index].value,
                        &self.liveness.uses[self.held[index].value.index()],
                    );
                    uses.get(uses.partition_point(|&at| at < self.position))
                        .copied()
                        .unwrap_or(self.liveness.ends[value.index()] + 1)
                };
                let rivals = (0..self.held.len())
                    .filter(|&index| self.bank(self.held[index].value) == self.bank(value));
                let victim = rivals.max_by_key(next_use).unwrap_or_default();
                self.save(victim);
                self.held.swap_remove(victim).register
            })
    }

    pub fn save(&mut self, index: usize) {
        let Held { register, value, saved } = self.held[index];
        if !saved {
            let to = self.slot(value);
            if let (Place::Slot(slot), true) = (to, self.is_root(value)) {
                self.root_slots.grow_and_insert(slot as usize);
            }
            self.steps
                .push(Step::Move(Move { to, from: Operand::Variable(Place::Register(register)) }));
            self.held[index].saved = true;
        }
    }

    pub fn slot(&mut self, value: Value) -> Place {
        let bank = self.bank(value);
        *self.slots[value.index()].get_or_insert_with(|| {
            self.previous.2.push(value);
            let expiries = &mut self.expiries[bank];
            let expired = expiries.peek().is_some_and(|it| it.0.0 < self.position);
            let reused = expired.then(|| expiries.pop()).flatten();
            let slot = reused.map_or(expiries.len() as u32, |it| it.0.1);
            expiries.push(Reverse((self.liveness.ends[value.index()], slot)));
            [Place::Slot, Place::FloatSlot][bank](slot)
        })
    }

    fn roots(&self) -> Roots {
        let held = self.held.iter().filter(|it| self.is_root(it.value));
        Roots {
            registers: held.fold(0, |mask, it| mask | 1 << it.register.0),
            slots: self.root_slots.clone(),
            statics: None,
        }
    }
}
