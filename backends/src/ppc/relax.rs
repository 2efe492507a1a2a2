//! Branch relaxation: a conditional branch that may not reach hops over a jump instead.

use super::instruction::{Instruction, opposite};
use crate::object::{Labels, Line};
use rustc_hash::FxHashMap;

const REACH: i64 = 0x7ff8;

/// Distances are measured as if every branch were long. That is safe, and needs no second round.
pub fn relax(function: Vec<Line<Instruction>>, labels: &mut Labels) -> Vec<Line<Instruction>> {
    if 8 * function.len() as i64 <= REACH {
        return function;
    }
    let size = |line: &Line<Instruction>| match line {
        Line::Label(_) | Line::Align | Line::Note(_) => 0,
        Line::Instruction(Instruction::Branch(..)) => 8,
        Line::Instruction(_) => 4,
    };
    let (mut addresses, mut here) = (FxHashMap::default(), 0);
    for line in &function {
        if let Line::Label(label) = line {
            addresses.insert(*label, here);
        }
        here += size(line);
    }
    let (mut relaxed, mut here) = (Vec::with_capacity(function.len()), 0i64);
    for line in function {
        here += size(&line);
        match line {
            Line::Instruction(Instruction::Branch(branch, target))
                if (addresses[&target] - here).abs() > REACH - 8 =>
            {
                let over = labels.local();
                relaxed.extend(
                    [Instruction::Branch(opposite(branch), over), Instruction::Jump(target)]
                        .map(Line::Instruction),
                );
                relaxed.push(Line::Label(over));
            }
            near => relaxed.push(near),
        }
    }
    relaxed
}
