//! Jumps. The first one to a block decides where values are on entry, and the others conform.

use super::assign::{Allocator, Held};
use super::{Move, Place, Roots};
use crate::mir::{BlockId, Instruction, Operand, Value};
use nanoc_core::List;

/// How many registers of each kind a loop keeps for its own results.
const SPARE: usize = 3;

impl Allocator<'_> {
    pub(super) fn jump(&mut self, target: BlockId, instruction: &Instruction) {
        let parameters = &self.function.blocks[target.index()].parameters;
        let passed = parameters.iter().copied().zip(instruction.operands.iter().copied());
        let passed: List<(Value, Operand)> =
            passed.filter(|it| self.is_live_in(target, it.0)).collect();
        let entry = self.entries[target.index()]
            .take()
            .unwrap_or_else(|| self.choose_entry(target, &passed));
        let wanted = |value| entry.iter().find(|it| it.value == value);
        let mut moves = Vec::new();
        for &(parameter, argument) in &passed {
            let to = wanted(parameter)
                .map_or_else(|| self.slot(parameter), |it| Place::Register(it.register));
            let from = argument.map(|value| self.place(value));
            moves.extend((from != Operand::Variable(to)).then_some(Move { to, from }));
        }
        for kept in entry.iter().filter(|it| !parameters.contains(&it.value)) {
            let (to, from) = (Place::Register(kept.register), self.place(kept.value));
            moves.extend((from != to).then_some(Move { to, from: Operand::Variable(from) }));
        }
        for index in 0..self.held.len() {
            let value = self.held[index].value;
            let stays = !parameters.contains(&value) && self.is_live_in(target, value);
            if stays && wanted(value).is_none_or(|it| it.saved) {
                self.save(index);
            }
        }
        self.shuffle(moves);
        self.entries[target.index()] = Some(entry);
        self.emit(instruction, None, List::new(), Roots::default());
    }

    /// Leaves values where they are, and puts each parameter where its argument is if it can.
    fn choose_entry(&mut self, target: BlockId, passed: &[(Value, Operand)]) -> Vec<Held> {
        let (mut entry, around) = (self.surviving(target), self.loops.get(&target));
        let live = around.map_or(Vec::new(), |_| self.liveness.live_in[target.index()].members());
        let is_crowded = live.len() + SPARE > self.machine.allocatable[0].len();
        entry.retain(|it| {
            around.is_none_or(|around| {
                !around.has_call && (!is_crowded || around.used.contains(&it.value))
            })
        });
        for &(value, argument) in passed {
            let current = argument.variable().and_then(|it| self.find(it)).map(|it| it.register);
            let register =
                self.free(value, &entry, current.into_iter().chain(self.hints.get(value)), 0);
            register.into_iter().for_each(|register| self.hints.settle(value, register));
            entry.extend(register.map(|register| Held { register, value, saved: false }));
        }
        // What a loop reads each time around is loaded before it.
        for &value in around
            .filter(|it| !it.has_call)
            .into_iter()
            .flat_map(|around| live.iter().filter(|it| around.used.contains(it)))
        {
            let taken = entry.iter().filter(|it| self.bank(it.value) == self.bank(value)).count();
            let has_room = taken + SPARE < self.machine.allocatable[self.bank(value)].len();
            if has_room
                && entry.iter().all(|it| it.value != value)
                && passed.iter().all(|it| it.0 != value)
            {
                entry.extend(self.free(value, &entry, None, 0).map(|register| Held {
                    register,
                    value,
                    saved: true,
                }));
            }
        }
        entry
    }
}
