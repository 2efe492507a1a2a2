//! Branch relaxation: a jump that is sure to reach takes the short form.

use super::MACHINE;
use super::instruction::{Instruction, Reach};
use crate::Architecture;
use crate::object::Line;
use rustc_hash::FxHashMap;

/// Distances are measured with every jump long and all padding full, so one round is enough.
pub fn relax(mut function: Vec<Line<Instruction>>) -> Vec<Line<Instruction>> {
    let (mut addresses, mut jumps, mut here) = (FxHashMap::default(), Vec::new(), 0);
    for (index, line) in function.iter().enumerate() {
        match line {
            Line::Label(label) => _ = addresses.insert(*label, here),
            Line::Instruction(it) => here += it.size() as i64,
            Line::Align => here += i64::from(MACHINE.code_alignment) - 1,
            Line::Note(_) => {}
        }
        jumps.extend(
            matches!(line, Line::Instruction(Instruction::Jump(_, _, Reach::Far)))
                .then_some((index, here)),
        );
    }
    for (index, after) in jumps {
        if let Line::Instruction(Instruction::Jump(_, target, reach)) = &mut function[index]
            && addresses.get(target).is_some_and(|it| i8::try_from(it - after).is_ok())
        {
            *reach = Reach::Near;
        }
    }
    function
}
