//! Graphs as lists of successors.

use fixedbitset::FixedBitSet;
use std::collections::VecDeque;

/// Grows the sets until each contains every set that has an edge to it.
pub(crate) fn propagate(sets: &mut [FixedBitSet], edges: &[Vec<usize>]) {
    let mut pending: VecDeque<usize> = finishing_order(edges).into_iter().rev().collect();
    let mut queued = vec![true; sets.len()];
    while let Some(from) = pending.pop_front() {
        queued[from] = false;
        for &to in &edges[from] {
            if let Ok([source, target]) = sets.get_disjoint_mut([from, to])
                && !source.is_subset(target)
            {
                target.union_with(source);
                if !std::mem::replace(&mut queued[to], true) {
                    pending.push_back(to);
                }
            }
        }
    }
}

/// The nodes in the order in which a depth-first search leaves them.
fn finishing_order(edges: &[Vec<usize>]) -> Vec<usize> {
    let (mut order, mut path) = (Vec::new(), Vec::new());
    let mut seen = FixedBitSet::with_capacity(edges.len());
    for root in 0..edges.len() {
        path.extend((!seen.put(root)).then(|| (root, edges[root].iter())));
        while let Some((node, successors)) = path.last_mut() {
            match successors.find(|&&next| !seen.put(next)) {
                Some(&next) => path.push((next, edges[next].iter())),
                None => {
                    order.push(*node);
                    path.pop();
                }
            }
        }
    }
    order
}

/// The strongly connected components. No edge leads to an earlier one.
pub(crate) fn components(edges: &[Vec<usize>]) -> Vec<Vec<usize>> {
    let mut sources = vec![Vec::new(); edges.len()];
    for (from, successors) in edges.iter().enumerate() {
        successors.iter().for_each(|&to| sources[to].push(from));
    }
    let (mut all, mut seen) = (Vec::new(), FixedBitSet::with_capacity(edges.len()));
    for root in finishing_order(edges).into_iter().rev() {
        let (mut members, mut pending) = (Vec::new(), vec![root]);
        while let Some(node) = pending.pop() {
            if !seen.put(node) {
                members.push(node);
                pending.extend(&sources[node]);
            }
        }
        members.sort_unstable();
        all.extend((!members.is_empty()).then_some(members));
    }
    all
}

/// The components that have a cycle.
pub(crate) fn cycles(edges: &[Vec<usize>]) -> impl Iterator<Item = Vec<usize>> {
    components(edges).into_iter().filter(|it| it.len() > 1 || edges[it[0]].contains(&it[0]))
}
