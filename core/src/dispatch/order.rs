//! Asymmetric multiple dispatch: the most specific layer first, then the most specific class.
//! Between layers that know nothing of each other, a case for all nodes that hands them on is first,
//! and cases that need different classes in one field have no order, since no node meets both.

use super::{Case, Identity, NANOC_CASES, Narrowing};
use crate::language::{Layer, TypingRule};
use crate::{Class, Construct, Diagnostic, Language, Operator, Phrase, Severity};

/// For each class number, the cases that a node of that class can reach, most specific first.
pub(super) type Chains = Vec<Vec<&'static Case>>;

/// Checks every operator that `language` has, before any program needs it.
pub(crate) fn check_operators(language: &Language) -> Result<(), Diagnostic> {
    let mut operators: Vec<&Identity> = NANOC_CASES.iter().map(|case| case.operator).collect();
    operators.sort_by_key(|it| (it.name, it.layer, std::ptr::from_ref(*it)));
    operators.dedup_by(|a, b| std::ptr::eq(*a, *b));
    operators.retain(|operator| language.is_active(operator.layer));
    operators.into_iter().try_for_each(|it| chains(it, language, it.optional).map(drop))
}

pub(super) fn chains(
    operator: &Identity,
    language: &Language,
    allow_missing: bool,
) -> Result<Chains, Diagnostic> {
    let registry = language.registry;
    let mut cases: Vec<(usize, &'static Case)> = Vec::new();
    for case in NANOC_CASES.iter().filter(|case| std::ptr::eq(case.operator, operator)) {
        let layer = registry.find_from(case.site, case.layer).ok_or_else(|| {
            let message = format!("{} names a layer that does not exist", describe(case));
            Diagnostic::new(Severity::Bug, message).maybe_help(registry.suggest(case.layer))
        })?;
        let is_withdrawn =
            language.silenced[layer] || operator.is_of_syntax && language.muted[layer];
        cases.extend((language.layers[layer] && !is_withdrawn).then_some((layer, case)));
    }
    for (id, layer) in language.active().filter(|_| operator.takes_typings) {
        cases.extend(layer.typings.iter().map(|rule| (id, as_case(layer, rule))));
    }
    cases
        .sort_by_key(|&(layer, case)| (layer, (case.class)().id(), case.site.file, case.site.line));
    let precedes = |&(layer, case): &(usize, &Case), &(other_layer, other): &(usize, &Case)| {
        let (class, other_class) = ((case.class)(), (other.class)());
        let narrower = class.id() != other_class.id() && language.is_subclass(class, other_class);
        let is_unrelated = layer != other_layer && !registry.extends(other_layer, layer);
        let wraps = is_for_all(case) && case.continues && !is_for_all(other);
        registry.extends(layer, other_layer)
            || layer == other_layer && narrower
            || is_unrelated && wraps
    };

    let mut chains: Chains = vec![Vec::new(); registry.classes.len()];
    let case_classes: Vec<usize> = cases.iter().map(|(_, case)| (case.class)().id()).collect();
    let (mut candidates, domain) = (Vec::new(), (operator.domain)().id());
    for class in language.constructs() {
        let id = class.id();
        let fitting = cases.iter().zip(&case_classes).filter(|it| language.descends(id, *it.1));
        candidates.clear();
        candidates.extend(fitting.map(|it| *it.0));
        let chain = &mut chains[id];
        while chain.last().is_none_or(|case| case.continues) {
            let is_best = |&at: &usize| {
                candidates.len() == 1 || !candidates.iter().any(|it| precedes(it, &candidates[at]))
            };
            let mut best = (0..candidates.len()).filter(is_best);
            let Some(first) = best.next() else { break };
            let mut rivals = best.map(|at| candidates[at].1);
            if let Some(rival) = rivals.find(|it| !are_disjoint(language, candidates[first].1, it))
            {
                return Err(ambiguous(class, candidates[first].1, rival));
            }
            chain.push(candidates.remove(first).1);
        }
        let needed = language.descends(id, domain);
        let is_excused = || {
            operator.has_default
                || allow_missing
                || operator.follows_expansions && language.expands(class)
        };
        if chain.is_empty() && needed && !is_excused() {
            return Err(missing(operator, language, class));
        }
    }
    Ok(chains)
}

fn as_case(layer: &Layer, rule: &TypingRule) -> &'static Case {
    static TYPING: Operator<()> = Operator::new("typing", "base", Phrase::class);
    Box::leak(Box::new(Case {
        operator: TYPING.identity(),
        layer: layer.name,
        class: rule.class,
        continues: false,
        arms: &[&[]],
        site: rule.site,
        function: || Box::new(()),
    }))
}

fn are_disjoint(language: &Language, one: &Case, other: &Case) -> bool {
    let exclude = |(field, class): &Narrowing, (other_field, other): &Narrowing| {
        let is_both = |it| language.is_subclass(it, class()) && language.is_subclass(it, other());
        field == other_field && !language.constructs().any(is_both)
    };
    let differ = |arm: &[Narrowing], other: &[Narrowing]| {
        arm.iter().any(|it| other.iter().any(|other| exclude(it, other)))
    };
    one.arms.iter().all(|arm| other.arms.iter().all(|other| differ(arm, other)))
}

fn is_for_all(case: &Case) -> bool {
    (case.class)().id() == Phrase::class().id()
}

pub(super) fn describe(case: &Case) -> String {
    let (operator, class) = (case.operator.name, (case.class)().name());
    format!("the `{operator}` case for `{class}` in layer `{}` ({})", case.layer, case.site)
}

fn missing(operator: &Identity, language: &Language, class: &Class) -> Diagnostic {
    let (name, owner) = (operator.name, operator.layer);
    let site = language.layer_of(class).site;
    let help = match site.is_in_file() {
        true => format!("give `{}` a `typing`, or a rule in a `translator`", class.name()),
        false => format!(
            "add an arm for `{}` to the `{name}` cases of `{}`, or of a layer that extends both",
            class.name(),
            class.layer()
        ),
    };
    Diagnostic::error(format!("operator `{name}` of layer `{owner}` has no case for {class}"))
        .note(format!("`{language}` includes both layers"))
        .help(help)
        .in_file(site)
}

fn ambiguous(class: &Class, first: &Case, second: &Case) -> Diagnostic {
    let (operator, class, a, b) = (first.operator.name, class.name(), first.layer, second.layer);
    let (who, place) = if a == b {
        (format!("two cases of layer `{a}`"), format!("`{a}`"))
    } else {
        (format!("layers `{a}` and `{b}`"), format!("a layer `language both = {a} + {b};`"))
    };
    Diagnostic::error(format!("{who} clash: operator `{operator}` is ambiguous for `{class}`"))
        .note(format!("one candidate is {}", describe(first)))
        .note(format!("the other is {}", describe(second)))
        .help(format!("give {place} a single case for `{class}`; it can call either by name"))
        .in_file(first.site)
        .in_file(second.site)
}
