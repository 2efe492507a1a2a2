//! Conflicts as messages: one for each cause, as soon as its counterexample is found.

use super::Loaded;
use crate::console::Console;
use nanoc_core::{Diagnostic, Severity, count, join_words};
use nanoc_syntax::{Automaton, Conflict, Explainer, Grammar, Overlap, Symbol, Verdict};
use std::collections::{BTreeSet, HashMap};
use std::hash::Hash;

/// The groups with equal keys, in the order of their first members.
fn grouped<T, K: Eq + Hash>(all: impl Iterator<Item = T>, key: impl Fn(&T) -> K) -> Vec<Vec<T>> {
    let (mut groups, mut numbers) = (Vec::<Vec<T>>::new(), HashMap::new());
    for member in all {
        let number = *numbers.entry(key(&member)).or_insert(groups.len());
        groups.resize_with(groups.len().max(number + 1), Vec::new);
        groups[number].push(member);
    }
    groups
}

fn some_of(words: impl ExactSizeIterator<Item = String>) -> String {
    const MOST: usize = 8;
    let others = (words.len() > MOST).then(|| format!("{} more", words.len() - MOST));
    join_words(words.take(MOST).chain(others), "and")
}

/// `severities` are for shift/reduce and for reduce/reduce conflicts.
pub(super) fn explain(
    loaded: &Loaded,
    automaton: &Automaton,
    mut explainer: Explainer,
    severities: [Severity; 2],
    console: &mut Console,
) {
    let grammar = &loaded.file.grammar;
    // A rule that is not ranked against the operators of one nonterminal is one cause.
    let cause = |it: &Conflict| match it.rival_shifts {
        true => (it.reduce, Some(grammar.production(it.rival).left), None),
        false => (it.reduce, None, Some(it.rival)),
    };
    for group in grouped(automaton.conflicts(), cause) {
        let explanation = explainer.explain(group[0]);
        let (conflict, (finding, drawing)) =
            (explanation.conflict, explainer.describe(&explanation));
        let (token, state) = (grammar.name(conflict.token), conflict.state);
        let (kind, rival) = match conflict.rival_shifts {
            true => ("shift/reduce", format!("or shift {token} in this rule")),
            false => ("reduce/reduce", "or by this rule".to_owned()),
        };
        let (severity, place) =
            (severities[usize::from(!conflict.rival_shifts)], loaded.span(conflict.reduce));
        let mut message =
            Diagnostic::new(severity, format!("{kind} conflict on {token} in state {state}"))
                .at(place);
        message = match loaded.span(conflict.rival) {
            same if same == place => message.label(
                place,
                format!("the parser could reduce by this rule, or shift {token} in it"),
            ),
            other => {
                message.label(place, "the parser could reduce by this rule").label(other, rival)
            }
        };
        if group.len() > 1 {
            let tokens: BTreeSet<_> = group.iter().map(|it| it.token).collect();
            let states: BTreeSet<usize> = group.iter().map(|it| it.state).collect();
            let tokens = some_of(tokens.into_iter().map(|it| grammar.name(it).to_owned()));
            message = message.note(format!(
                "{} conflicts in {} have this cause, on {tokens}",
                group.len(),
                count(states.len(), "state")
            ));
        }
        let help = match explanation.verdict {
            Verdict::Ambiguous if conflict.rival_shifts => Some(precedence(grammar, conflict)),
            Verdict::Artefact => Some("`--method lr1` does not have this conflict".to_owned()),
            Verdict::Undecided => Some("a larger `--budget` searches further".to_owned()),
            _ => None,
        };
        loaded.show(message.note(finding).figure(drawing).maybe_help(help), console);
    }
}

/// The declarations that would settle an ambiguous shift/reduce conflict.
fn precedence(grammar: &Grammar, Conflict { token, reduce, .. }: Conflict) -> String {
    let (name, mut symbols) = (grammar.name(token), grammar.production(reduce).right.iter().rev());
    match symbols.find(|it| matches!(it, Symbol::Terminal(_))) {
        Some(&last) if last == token.into() => {
            format!("`%left {name}` settles it by reducing, and `%right {name}` by shifting")
        }
        Some(&last) => {
            let last = grammar.name(last);
            format!(
                "give {last} and {name} precedences, as with `%left`: if {name} is on the later line the parser shifts, and if {last} is, it reduces"
            )
        }
        None => format!(
            "end the rule with `%prec NAME`, and give NAME and {name} precedences, as with `%left`: if {name} is on the later line the parser shifts"
        ),
    }
}

pub(super) fn explain_overlaps(loaded: &Loaded, overlaps: &[Overlap], console: &mut Console) {
    let grammar = &loaded.file.grammar;
    for group in grouped(overlaps.iter(), |it| grammar.production(it.productions[0]).left) {
        let (overlap, [first, second]) = (group[0], group[0].productions);
        let (phrase, tokens) =
            (grammar.production(first).left, grammar.spell(overlap.tokens.iter().copied()));
        let mut message = Diagnostic::error(format!(
            "the lookahead `{tokens}` does not choose a rule for {}",
            grammar.name(phrase)
        ))
        .at(loaded.span(first))
        .label(loaded.span(first), "it fits this rule")
        .label(loaded.span(second), "and this one")
        .figure(overlap.draw(grammar));
        if group.len() > 1 {
            message = message.note(format!("{} pairs of its rules overlap", group.len()));
        }
        let starts = [first, second].map(|it| grammar.production(it).right.first().copied());
        let help = match starts {
            _ if starts.contains(&Some(phrase.into())) => {
                Some("`nanoc grammar transform` removes left recursion")
            }
            [Some(one), Some(other)] if one == other => {
                Some("`nanoc grammar transform` factors out common beginnings")
            }
            _ => None,
        };
        loaded.show(message.maybe_help(help.map(str::to_owned)), console);
    }
}
