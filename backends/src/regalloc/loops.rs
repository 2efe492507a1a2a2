//! The loops of a function, other than its own tail calls.

use crate::mir::{BlockId, Function, Operation, Value};
use rustc_hash::{FxHashMap, FxHashSet};

/// What happens on the way around a loop.
#[derive(Default)]
pub struct Loop {
    pub has_call: bool,
    pub used: FxHashSet<Value>,
}

/// For the head of each loop, the positions in the order of itself and of its last jump back.
pub fn extents(function: &Function) -> FxHashMap<BlockId, [usize; 2]> {
    let (mut positions, mut extents) = (vec![None; function.blocks.len()], FxHashMap::default());
    for (position, block) in function.order.iter().enumerate() {
        positions[block.index()] = Some(position);
        if let Operation::Jump(head) = function.blocks[block.index()].exit()
            && let Some(first) = positions[head.index()].filter(|_| head != BlockId::ENTRY)
        {
            extents.insert(head, [first, position]);
        }
    }
    extents
}

pub fn loops(function: &Function) -> FxHashMap<BlockId, Loop> {
    let describe = |(head, [first, last]): (BlockId, [usize; 2])| {
        let (mut found, mut returning) = (Loop::default(), FxHashSet::from_iter([head]));
        for &id in function.order[first..=last].iter().rev() {
            let block = &function.blocks[id.index()];
            // Not yet knowing whether an inner loop comes back, assume so.
            let is_inner = matches!(block.exit(), Operation::Jump(next) if next > head && next < id && function.blocks[next.index()].is_head);
            if is_inner || block.exit().successors().iter().any(|it| returning.contains(it)) {
                returning.insert(id);
                found.has_call |= block.instructions.iter().any(|it| it.operation.is_call());
                found.used.extend(block.instructions.iter().flat_map(|it| it.uses()));
            }
        }
        (head, found)
    };
    extents(function).into_iter().map(describe).collect()
}
