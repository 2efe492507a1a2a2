//! Left factoring.

use super::{Error, Rules, Step};
use rustc_hash::FxHashMap;

/// Joins productions that begin alike. A new nonterminal takes the values read so far.
///
/// ```text
/// s: IF e THEN s {short} | IF e THEN s ELSE s {long}
///   =>  s: IF e THEN s s_rest
///       s_rest: {short} | ELSE s {long}
/// ```
pub fn left_factor(rules: &mut Rules) -> Result<(), Error> {
    let mut phrase = 0;
    while phrase < rules.phrases.len() {
        let mut groups: Vec<Vec<Vec<Step>>> = Vec::new();
        let mut numbers: FxHashMap<Option<Step>, usize> = FxHashMap::default();
        for steps in std::mem::take(&mut rules.phrases[phrase].alternatives) {
            let number = *numbers.entry(steps.first().copied()).or_insert(groups.len());
            groups.resize_with(groups.len().max(number + 1), Vec::new);
            groups[number].push(steps);
        }
        for mut group in groups {
            let shared = |steps: &Vec<Step>| {
                steps.iter().zip(&group[0]).take_while(|it| it.0 == it.1).count()
            };
            let length = group.iter().map(shared).min().unwrap_or(0);
            let mut joined = group[0][..length].to_vec();
            if group.iter().any(|steps| steps.len() > length) {
                let (takes, whole) = (rules.types_after(phrase, &joined)?, &rules.phrases[phrase]);
                let name = format!("{}_rest", whole.name().trim_end_matches("_rest"));
                let rest = rules.add(&name, takes, whole.gives());
                group.iter_mut().for_each(|steps| _ = steps.drain(..length));
                rules.phrases[rest].alternatives = group;
                joined.push(Step::Phrase(rest));
            }
            rules.phrases[phrase].alternatives.push(joined);
        }
        phrase += 1;
    }
    Ok(())
}
