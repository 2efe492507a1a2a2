//! The final order of the blocks. Those that only jump on go, a loop repeats its test at its end,
//! and what is rarely run comes last.

use super::{Step, Stretch};
use crate::mir::{BlockId, Instruction, Operation};

/// The most steps in the head of a loop that is repeated.
const SHORT: usize = 4;

pub fn arrange(mut stretches: Vec<Stretch>, blocks: usize) -> Vec<Stretch> {
    thread_jumps(&mut stretches, blocks);
    let is_rare = |it: &Stretch| {
        it.block != BlockId::ENTRY
            && it.operations().any(|it| matches!(it, Operation::Raise | Operation::Remember))
    };
    stretches.sort_by_cached_key(is_rare);
    rotate_loops(&mut stretches, blocks);
    stretches
}

fn thread_jumps(stretches: &mut Vec<Stretch>, blocks: usize) {
    let mut targets: Vec<BlockId> = (0..blocks as u32).map(BlockId).collect();
    // The blocks of a table are known by their numbers, so they stay.
    let mut is_fixed = vec![false; blocks];
    for table in stretches.iter().map(Stretch::exit).filter(|it| matches!(it, Operation::Table(..)))
    {
        table.successors().into_iter().for_each(|block| is_fixed[block.index()] = true);
    }
    for stretch in stretches[1..]
        .iter()
        .rev()
        .filter(|it| it.steps.len() == 1 && !it.is_head && !is_fixed[it.block.index()])
    {
        if let Operation::Jump(next) = stretch.exit() {
            targets[stretch.block.index()] = targets[next.index()];
        }
    }
    stretches.retain_mut(|stretch| {
        if let Some(Step::Do(Instruction { operation, .. }, _)) = stretch.steps.last_mut() {
            match operation {
                Operation::Jump(next) => *next = targets[next.index()],
                Operation::Branch(_, first, second) | Operation::Invoke(_, first, second) => {
                    (*first, *second) = (targets[first.index()], targets[second.index()])
                }
                _ => {}
            }
        }
        targets[stretch.block.index()] == stretch.block
    });
}

fn rotate_loops(stretches: &mut [Stretch], blocks: usize) {
    let mut tests: Vec<Option<usize>> = vec![None; blocks];
    for index in 0..stretches.len() {
        let stretch = &stretches[index];
        match stretch.exit() {
            Operation::Branch(..) if stretch.is_head && stretch.steps.len() <= SHORT => {
                tests[stretch.block.index()] = Some(index)
            }
            Operation::Jump(next) => {
                if let Some(head) = tests[next.index()] {
                    let test = stretches[head].steps.clone();
                    stretches[index].steps.pop();
                    stretches[index].steps.extend(test);
                }
            }
            _ => {}
        }
    }
}
