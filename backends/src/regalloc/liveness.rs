//! Which values are needed where. A backward sweep is repeated until the heads of loops learn
//! nothing new. Instructions whose results are not needed are then removed.

use super::set::ValueSet;
use crate::mir::{BlockId, Function, Operation, Value};
use nanoc_core::List;

pub struct Liveness {
    /// For each block, the values needed at its start, its parameters included.
    pub live_in: Vec<ValueSet>,
    /// For each instruction in layout order, its operands and result that are not needed after it.
    pub dying: Vec<List<Value>>,
    /// For each value, the positions of its uses, in order.
    pub uses: Vec<List<u32>>,
    /// For each value, the last position where it is needed, if only for the next time around a loop.
    pub ends: Vec<u32>,
}

/// For each instruction from the last to the first, what dies in it, or nothing if it is not needed.
type Deaths = Vec<Option<List<Value>>>;

fn sweep(function: &Function, live_in: &mut [ValueSet]) -> Deaths {
    let mut deaths = Vec::new();
    for &id in function.order.iter().rev() {
        let (block, mut ignored) = (&function.blocks[id.index()], List::new());
        let mut live = ValueSet::new(function.classes.len());
        for successor in block.exit().successors().into_iter().filter(|&it| it != BlockId::ENTRY) {
            live.add(&live_in[successor.index()]);
            ignored = function.blocks[successor.index()]
                .parameters
                .iter()
                .map(|&it| !live.remove(it))
                .collect();
        }
        for instruction in block.instructions.iter().rev() {
            let unused = instruction.result.filter(|&result| !live.remove(result));
            let is_jump = matches!(instruction.operation, Operation::Jump(_));
            let read = instruction
                .operands
                .iter()
                .enumerate()
                .filter(|it| !is_jump || ignored.get(it.0) != Some(&true));
            let dying = || {
                read.filter_map(|it| it.1.variable())
                    .filter(|&value| live.insert(value))
                    .chain(unused)
                    .collect()
            };
            deaths.push((unused.is_none() || !instruction.operation.is_pure()).then(dying));
        }
        live_in[id.index()] = live;
    }
    deaths
}

pub fn analyse(function: &mut Function) -> Liveness {
    let mut live_in = vec![ValueSet::new(function.classes.len()); function.blocks.len()];
    let heads = super::loops::extents(function);
    let at_heads = |live_in: &[ValueSet]| {
        heads.keys().map(|head| live_in[head.index()].members().len()).sum::<usize>()
    };
    let mut deaths = loop {
        let (before, deaths) = (at_heads(&live_in), sweep(function, &mut live_in));
        if at_heads(&live_in) == before {
            break deaths;
        }
    };
    let (mut dying, mut uses, mut ends) =
        (Vec::new(), vec![List::new(); function.classes.len()], vec![0; function.classes.len()]);
    for &id in &function.order {
        let block = &mut function.blocks[id.index()];
        block.instructions.retain(|instruction| {
            let Some(dead) = deaths.pop().flatten() else { return false };
            for value in instruction.uses() {
                uses[value.index()].push(dying.len() as u32);
                ends[value.index()] = dying.len() as u32;
            }
            dying.push(dead);
            true
        });
        if let Operation::Jump(head) = block.exit()
            && heads.contains_key(&head)
        {
            live_in[head.index()]
                .members()
                .iter()
                .for_each(|value| ends[value.index()] = dying.len() as u32 - 1);
        }
    }
    Liveness { live_in, dying, uses, ends }
}
