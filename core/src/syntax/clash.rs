//! Messages about layers whose syntax does not fit together.

use super::Production;
use super::compose::{Rule, Syntax};
use crate::language::Layer;
use crate::{Diagnostic, Severity};
use nanoc_syntax::{
    Automaton, Conflict, Explainer, Grammar, LexerError, Method, Nonterminal, Verdict,
};
use std::cmp::Reverse;

fn clash(first: &Layer, second: &Layer, matter: &str) -> Diagnostic {
    let mut names = [first.name, second.name];
    names.sort_unstable();
    Diagnostic::error(match names {
        [a, b] if a == b => format!("layer `{a}` clashes with itself: {matter}"),
        [a, b] => format!("layers `{a}` and `{b}` clash: {matter}"),
    })
    .in_file(first.site)
    .in_file(second.site)
}

fn bridge(first: &Layer, second: &Layer) -> String {
    format!("a layer `language both = {} + {};`", first.name, second.name)
}

pub(super) fn misuse(layer: &Layer, written: &Production, problem: &str) -> Diagnostic {
    let (name, site) = (layer.name, written.site);
    Diagnostic::new(
        Severity::Bug,
        format!("layer `{name}` has a rule `{written}` ({site}), but {problem}"),
    )
    .in_file(site)
}

pub(super) fn of_starts(first: &Layer, second: &Layer) -> Diagnostic {
    let start = |layer: &Layer| layer.start.map_or("", |start| start.name);
    clash(first, second, "each has its own idea of a whole program")
        .note(format!("one starts from {} and the other from {}", start(first), start(second)))
        .help(format!("leave one out, or choose with `start` in {}", bridge(first, second)))
}

pub(super) fn of_level_names(first: &Layer, second: &Layer, name: &str) -> Diagnostic {
    clash(first, second, &format!("both declare the precedence `{name}`"))
        .help("rename one of the levels, or declare it once in a layer that both extend")
}

pub(super) fn of_order(syntax: &Syntax, tight: &str, loose: &str) -> Diagnostic {
    let matter = format!("precedence `{tight}` is both above and below `{loose}`");
    clash(syntax.levels[tight].1, syntax.levels[loose].1, &matter)
        .help("remove one `above` or `below` from the levels in the cycle")
}

pub(super) fn of_ranks(token: &str, first: (&str, &Layer), second: (&str, &Layer)) -> Diagnostic {
    let matter = format!("`{token}` has the precedences `{}` and `{}`", first.0, second.0);
    clash(first.1, second.1, &matter)
        .help(format!("spell one differently, or withdraw one in {}", bridge(first.1, second.1)))
}

pub(super) fn of_tokens(syntax: &Syntax, error: LexerError) -> Diagnostic {
    match error {
        LexerError::Invalid(pattern, why) => {
            let Layer { name, site, .. } = syntax.lexemes[pattern].1;
            Diagnostic::new(
                Severity::Bug,
                format!("layer `{name}` ({site}) has a bad token: {why}"),
            )
            .in_file(*site)
        }
        LexerError::Overlap(first, second, text) => {
            let (first, second) = (syntax.lexemes[first].1, syntax.lexemes[second].1);
            clash(first, second, &format!("two tokens match `{text}`"))
                .help("narrow one pattern, or declare the token once in a layer that both extend")
        }
    }
}

fn depth(syntax: &Syntax, rule: &Rule) -> usize {
    let registry = syntax.language.registry;
    let layer = registry.find_from(rule.layer.site, rule.layer.name);
    layer.map_or(0, |layer| registry.ancestors[layer].count_ones(..))
}

/// The first of some productions with which the grammar has a conflict. The two rules that compete may
/// both be older, and meet only because of it.
fn culprit<'a>(syntax: &'a Syntax, start: Nonterminal, suspects: &[&'a Rule]) -> Option<&'a Rule> {
    let is_sound_before = |position: usize| {
        let is_left_out =
            |it: &Rule| suspects[position..].iter().any(|other| std::ptr::eq(*other, it));
        let grammar: Grammar = syntax.grammar.with_only(|it| !is_left_out(&syntax.rules[it.0]));
        Automaton::new(&grammar, start, Method::Lalr)
            .map_or(true, |it| it.conflicts().next().is_none())
    };
    let positions: Vec<usize> = (0..suspects.len()).collect();
    let first_unsound = positions.partition_point(|&it| is_sound_before(it));
    Some(suspects[first_unsound.checked_sub(1)?])
}

pub(super) fn of_rules(
    syntax: &Syntax,
    automaton: &Automaton,
    start: Nonterminal,
) -> Option<Diagnostic> {
    let rules = |it: &Conflict| (&syntax.rules[it.reduce.0], &syntax.rules[it.rival.0]);
    // The rules of the latest layers are the likeliest cause; others only suffer from them.
    let telling = |conflict: &Conflict| {
        let (first, second) = rules(conflict);
        let (ranks, shortest) =
            ([first, second].map(|it| it.layer.site.rank()), Reverse(conflict.state));
        let are_two = first.layer.name != second.layer.name;
        (ranks[0] + ranks[1], are_two, depth(syntax, first) + depth(syntax, second), shortest)
    };
    let conflict = automaton.conflicts().max_by_key(telling)?;
    let mut explainer = Explainer::new(automaton, Explainer::BUDGET / 10);
    let explanation = explainer.explain(conflict);
    let ((finding, drawing), (ending, rival)) =
        (explainer.describe(&explanation), rules(&explanation.conflict));
    let show = |rule: &Rule| {
        format!("{} (layer `{}`, {})", rule.written, rule.layer.name, rule.written.site)
    };
    let withdraw = format!(
        "change or withdraw one of the rules, for instance in {}",
        bridge(ending.layer, rival.layer)
    );
    let help = match conflict.rival_shifts && explanation.verdict == Verdict::Ambiguous {
        true => format!("give both rules precedences, one `above` the other, or {withdraw}"),
        false => withdraw,
    };
    let verb = if conflict.rival_shifts { "go on with" } else { "end" };
    let matter = format!("the grammar of `{}` is not deterministic", syntax.language);
    let is_within_one = ending.layer.name == rival.layer.name;
    let is_suspect = |it: &&Rule| is_within_one || !it.layer.site.is_built_in();
    let mut suspects: Vec<&Rule> = syntax.written().filter(is_suspect).collect();
    suspects.sort_by_key(|it| it.layer.site.rank());
    let culprit = culprit(syntax, start, &suspects);
    let is_shown =
        |it: &&Rule| [ending, rival].iter().any(|own| std::ptr::eq(own.written, it.written));
    let mut error = match culprit.filter(|it| !is_shown(it)) {
        Some(unseen) => {
            let other = if ending.layer.name == unseen.layer.name { rival } else { ending };
            clash(unseen.layer, other.layer, &matter).note(format!("the cause is {}", show(unseen)))
        }
        None => clash(ending.layer, rival.layer, &matter),
    };
    for rule in [ending, rival].into_iter().chain(culprit) {
        error = error.in_file(rule.written.site);
    }
    let error = error
        .note(format!(
            "with {} next, the parser could end {}",
            syntax.grammar.name(conflict.token),
            show(ending)
        ))
        .note(format!("or {verb} {}", show(rival)));
    Some(error.note(finding).figure(drawing).help(help))
}
