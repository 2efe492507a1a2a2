//! Removes the blocks that turned out to need no moves, and only jump on.

use super::Step;
use crate::mir::{BlockId, Instruction, Operation};

pub fn jumps(mut steps: Vec<Step>, blocks: usize) -> Vec<Step> {
    let mut targets: Vec<BlockId> = (0..blocks as u32).map(BlockId).collect();
    // The blocks of a table are known by their numbers, so they stay.
    let mut fixed = vec![false; blocks];
    fixed[BlockId::ENTRY.index()] = true;
    for step in &steps {
        if let Step::Do(Instruction { operation: table @ Operation::Table(..), .. }, _) = step {
            table.successors().into_iter().for_each(|block| fixed[block.index()] = true);
        }
    }
    for pair in steps.windows(2).rev() {
        if let [
            Step::Start(block),
            Step::Do(Instruction { operation: Operation::Jump(next), .. }, _),
        ] = pair
            && !fixed[block.index()]
        {
            targets[block.index()] = targets[next.index()];
        }
    }
    let mut skipping = false;
    steps.retain_mut(|step| {
        match step {
            Step::Start(block) => skipping = targets[block.index()] != *block,
            Step::Do(Instruction { operation, .. }, _) => match operation {
                Operation::Jump(next) => *next = targets[next.index()],
                Operation::Branch(_, first, second) | Operation::Invoke(_, first, second) => {
                    (*first, *second) = (targets[first.index()], targets[second.index()])
                }
                _ => {}
            },
            Step::Move(_) => {}
        }
        !skipping
    });
    steps
}
