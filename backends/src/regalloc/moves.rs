//! Turns moves that happen all at once into a sequence.

use super::{Move, Place, Register};
use crate::mir::Operand;
use rustc_hash::FxHashMap;

/// No two moves have the same destination, and none mentions the `scratch` registers for words and floats.
pub fn sequence(mut moves: Vec<Move>, scratch: [Register; 2]) -> Vec<Move> {
    moves.retain(|it| it.from != Operand::Variable(it.to));
    if moves.len() < 2 {
        return moves;
    }
    let mut readers: FxHashMap<Place, usize> = FxHashMap::default();
    moves
        .iter()
        .filter_map(|it| it.from.variable())
        .for_each(|place| *readers.entry(place).or_default() += 1);
    let mut waiting: FxHashMap<Place, Operand<Place>> =
        moves.iter().map(|it| (it.to, it.from)).collect();
    let mut ordered = Vec::with_capacity(moves.len());

    // A move is made once nothing needs its destination, which may free the move into its source.
    for Move { mut to, .. } in moves.iter().copied() {
        while readers.get(&to).is_none_or(|&count| count == 0)
            && let Some(from) = waiting.remove(&to)
        {
            ordered.push(Move { to, from });
            let Some(source) = from.variable() else { break };
            readers.entry(source).and_modify(|count| *count -= 1);
            to = source;
        }
    }
    // What is left is disjoint cycles.
    for first in moves.into_iter().map(|it| it.to) {
        let (saved, mut to) = (Place::Register(scratch[usize::from(first.is_float())]), first);
        ordered.extend(
            waiting
                .contains_key(&first)
                .then_some(Move { to: saved, from: Operand::Variable(first) }),
        );
        while let Some(Operand::Variable(from)) = waiting.remove(&to) {
            ordered.push(Move {
                to,
                from: Operand::Variable(if from == first { saved } else { from }),
            });
            to = from;
        }
    }
    ordered
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_assignment_of_four_places_keeps_its_meaning() {
        let place = |index: usize| Place::Slot(index as u32);
        for code in 0..5usize.pow(4) {
            let sources = [code % 5, code / 5 % 5, code / 25 % 5, code / 125];
            let from = |source| {
                if source == 4 { Operand::Constant(4) } else { Operand::Variable(place(source)) }
            };
            let moves = sources
                .iter()
                .enumerate()
                .map(|(to, &source)| Move { to: place(to), from: from(source) });
            let mut held: FxHashMap<Place, usize> =
                (0..4).map(|index| (place(index), index)).collect();
            for Move { to, from } in sequence(moves.collect(), [Register(0); 2]) {
                held.insert(to, from.variable().map_or(4, |from| held[&from]));
            }
            assert_eq!([0, 1, 2, 3].map(|index| held[&place(index)]), sources);
        }
    }
}
