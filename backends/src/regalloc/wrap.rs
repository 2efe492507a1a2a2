//! Shrink-wrapping: the frame is made only on the paths that call or use a slot.

use super::{Move, Place, Step, Stretch};
use crate::mir::{BlockId, Callee, Operand, Operation};

fn needs_frame(step: &Step) -> bool {
    let is_slot = |place| !matches!(place, Place::Register(_));
    match *step {
        Step::Move(Move { to, from }) => {
            is_slot(to) || matches!(from, Operand::Variable(it) if is_slot(it))
        }
        Step::Do(ref it, _) => {
            it.operation.is_call() && !matches!(it.operation, Operation::Call(Callee::System(_)))
        }
        Step::Enter | Step::Leave => false,
    }
}

pub fn place_frames(stretches: &mut [Stretch], blocks: usize) {
    let needs: Vec<bool> = stretches.iter().map(|it| it.steps.iter().any(needs_frame)).collect();
    // A frame that is made stays, but a jump to the first block is a tail call like any other.
    let (mut is_framed, mut goes_on) = (vec![false; blocks], true);
    while std::mem::take(&mut goes_on) {
        let mut is_passed = vec![false; blocks];
        for (stretch, &needs) in stretches.iter().zip(&needs) {
            is_passed[stretch.block.index()] = true;
            if needs || is_framed[stretch.block.index()] {
                for next in
                    stretch.exit().successors().into_iter().filter(|&it| it != BlockId::ENTRY)
                {
                    goes_on |= !std::mem::replace(&mut is_framed[next.index()], true)
                        && is_passed[next.index()];
                }
            }
        }
    }
    for (stretch, needs) in stretches.iter_mut().zip(needs) {
        stretch.is_framed = is_framed[stretch.block.index()];
        let exit = stretch.exit();
        let is_wanted = needs || matches!(exit, Operation::Jump(next) if is_framed[next.index()]);
        if is_wanted && !stretch.is_framed {
            stretch.steps.insert(0, Step::Enter);
        }
        let leaves = matches!(
            exit,
            Operation::Return | Operation::TailCall(_) | Operation::Jump(BlockId::ENTRY)
        );
        if leaves && (is_wanted || stretch.is_framed) {
            stretch.steps.insert(stretch.steps.len() - 1, Step::Leave);
        }
    }
}
