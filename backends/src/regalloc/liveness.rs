//! Which values are needed where. One backward sweep is enough, because nothing is live around a
//! loop but its parameters. Instructions whose results are not needed are removed on the way.

use crate::mir::{BlockId, Function, Operand, Operation, Value};
use nanoc_core::List;

pub struct Liveness {
    /// For each block, the values needed at its start, its parameters included, in order.
    pub live_in: Vec<Vec<Value>>,
    /// For each instruction in layout order, its operands and result that are not needed after it.
    pub dying: Vec<List<Value>>,
    /// For each value, the positions of its uses, in order.
    pub uses: Vec<List<u32>>,
}

/// A set of values that can be listed and emptied in time proportional to its size.
struct ValueSet {
    members: Vec<Value>,
    positions: Vec<Option<u32>>,
}

impl ValueSet {
    fn new(values: usize) -> ValueSet {
        ValueSet { members: Vec::new(), positions: vec![None; values] }
    }

    /// Returns whether it is new.
    fn insert(&mut self, value: Value) -> bool {
        let is_new = self.positions[value.index()].is_none();
        if is_new {
            self.positions[value.index()] = Some(self.members.len() as u32);
            self.members.push(value);
        }
        is_new
    }

    /// Returns whether it was there.
    fn remove(&mut self, value: Value) -> bool {
        let Some(position) = self.positions[value.index()].take() else { return false };
        self.members.swap_remove(position as usize);
        if let Some(moved) = self.members.get(position as usize) {
            self.positions[moved.index()] = Some(position);
        }
        true
    }

    fn take(&mut self) -> Vec<Value> {
        self.members.iter().for_each(|value| self.positions[value.index()] = None);
        std::mem::take(&mut self.members)
    }
}

pub fn analyse(function: &mut Function) -> Liveness {
    let mut live = ValueSet::new(function.is_root.len());
    let (mut live_in, mut dying) = (vec![Vec::new(); function.blocks.len()], Vec::new());
    for &block in function.order.iter().rev() {
        let mut instructions = std::mem::take(&mut function.blocks[block.index()].instructions);
        let last = instructions.len() - 1;
        let last = &mut instructions[last];
        for successor in last.operation.successors().into_iter().filter(|&it| it != BlockId::ENTRY)
        {
            let needed: &Vec<Value> = &live_in[successor.index()];
            needed.iter().for_each(|&value| _ = live.insert(value));
            for (index, &parameter) in
                function.blocks[successor.index()].parameters.iter().enumerate()
            {
                if !live.remove(parameter) && matches!(last.operation, Operation::Jump(_)) {
                    last.operands[index] = Operand::Constant(0);
                }
            }
        }
        instructions.reverse();
        instructions.retain(|instruction| {
            let unused = instruction.result.filter(|&result| !live.remove(result));
            let is_needed = unused.is_none() || !instruction.operation.is_pure();
            if is_needed {
                dying.push(
                    instruction.uses().filter(|&value| live.insert(value)).chain(unused).collect(),
                );
            }
            is_needed
        });
        instructions.reverse();
        function.blocks[block.index()].instructions = instructions;
        live_in[block.index()] = live.take();
        live_in[block.index()].sort_unstable();
    }
    dying.reverse();
    let mut uses = vec![List::new(); function.is_root.len()];
    let instructions =
        function.order.iter().flat_map(|block| &function.blocks[block.index()].instructions);
    for (position, instruction) in (0..).zip(instructions) {
        instruction.uses().for_each(|value| uses[value.index()].push(position));
    }
    Liveness { live_in, dying, uses }
}
