//! The left-corner transform.

use super::{Error, Rules, Step};
use crate::graph::cycles;

/// Removes left recursion, direct or not. Other nonterminals stay as they are.
///
/// For nonterminals `A` and `X` that can begin each other, the new `A_after_X` reads the rest of an
/// `A` that began with an `X`. It takes the value of the `X` and gives that of the `A`.
///
/// ```text
/// sum: sum '+' term {add} | term {same}
///   =>  sum: term {same} sum_after_sum
///       sum_after_sum: '+' term {add} sum_after_sum | %empty
/// ```
///
/// Recursion that hides behind a phrase that can be empty remains. No LR(k) grammar has any.
pub fn left_corner(rules: &mut Rules) -> Result<(), Error> {
    let first = |steps: &Vec<Step>| match steps.first() {
        Some(&Step::Phrase(it)) if rules.phrases[it].takes().is_empty() => Some(it),
        _ => None,
    };
    let corners: Vec<Vec<usize>> =
        rules.phrases.iter().map(|it| it.alternatives.iter().filter_map(first).collect()).collect();
    let mut size = 0;
    for group in cycles(&corners) {
        let old: Vec<_> =
            group.iter().map(|&it| std::mem::take(&mut rules.phrases[it].alternatives)).collect();
        size += group.len() * old.iter().flatten().map(Vec::len).sum::<usize>();
        if size > 5_000_000 {
            return Err(Error(
                "the transformed grammar would have more than 5 million symbols".to_owned(),
            ));
        }
        for (position, &goal) in group.iter().enumerate() {
            let add = |&corner: &usize| {
                let (goal, corner) = (&rules.phrases[goal], &rules.phrases[corner]);
                rules.add(
                    &format!("{}_after_{}", goal.name(), corner.name()),
                    vec![corner.gives()],
                    goal.gives(),
                )
            };
            let after: Vec<usize> = group.iter().map(add).collect();
            for (alternatives, &next) in old.iter().zip(&after) {
                for steps in alternatives {
                    let corner =
                        group.iter().position(|&it| steps.first() == Some(&Step::Phrase(it)));
                    let (owner, rest) =
                        corner.map_or((goal, &steps[..]), |it| (after[it], &steps[1..]));
                    rules.phrases[owner].alternatives.push([rest, &[Step::Phrase(next)]].concat());
                }
            }
            rules.phrases[after[position]].alternatives.push(Vec::new());
        }
    }
    Ok(())
}
