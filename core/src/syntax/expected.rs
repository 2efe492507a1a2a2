//! The wording of syntax errors.

use super::compose::{Lexeme, Syntax};
use crate::join_words;
use crate::report::quoted;
use fixedbitset::FixedBitSet;
use nanoc_syntax::{Symbol, Terminal};
use std::cmp::Reverse;

/// Names whole categories where all their first tokens are expected, and the rest one by one.
pub(super) fn expectation(syntax: &Syntax, expected: &[Terminal]) -> String {
    let all: FixedBitSet = expected.iter().map(|terminal| terminal.0).collect();
    let first_sets = syntax.grammar.first_sets();
    let first = |symbol| match symbol {
        Symbol::Terminal(terminal) => FixedBitSet::from_iter([terminal.0]),
        Symbol::Nonterminal(nonterminal) => {
            first_sets[nonterminal.0].iter().map(|it| it.0).collect()
        }
    };
    let mut groups: Vec<(&str, FixedBitSet)> =
        syntax.categories.iter().map(|&(it, symbol)| (it.description, first(symbol))).collect();
    let is_operator = |&(lexeme, _): &(Lexeme, _)| match lexeme {
        Lexeme::Literal(_, it) if all.contains(it.0) => syntax.grammar.level(it).map(|_| it.0),
        _ => None,
    };
    let operators: FixedBitSet = syntax.lexemes.iter().filter_map(is_operator).collect();
    groups.extend((operators.count_ones(..) > 4).then_some(("an operator", operators)));
    groups.retain(|(description, tokens)| !description.is_empty() && tokens.is_subset(&all));
    let is_token = |description: &str| {
        syntax.categories.iter().any(|(it, _)| it.description == description && it.token.is_some())
    };
    // Patterns go by "a name". Where smaller groups say the same, none may be able to start.
    let is_implied = |(description, tokens): &(&str, FixedBitSet)| {
        let others = groups.iter().filter(|it| !tokens.is_subset(&it.1));
        let covered: FixedBitSet = others.flat_map(|it| it.1.ones()).collect();
        is_token(description) && tokens.count_ones(..) > 1 && tokens.is_subset(&covered)
    };
    let mut groups: Vec<_> = groups.iter().filter(|it| !is_implied(it)).cloned().collect();
    groups.sort_by_key(|(description, it)| (Reverse(it.count_ones(..)), !is_token(description)));

    let (mut left, mut phrases) = (all.clone(), Vec::new());
    for (description, tokens) in groups {
        if !tokens.is_disjoint(&left) {
            left.difference_with(&tokens);
            phrases.push(description.to_owned());
        }
    }
    let mut words: Vec<String> = Vec::new();
    for &(lexeme, _) in &syntax.lexemes {
        match lexeme {
            Lexeme::Literal(text, it) if left.contains(it.0) => words.push(quoted(text)),
            Lexeme::Token(_, it) if left.contains(it.0) => {
                words.push(syntax.grammar.name(Symbol::Terminal(it)).to_owned());
            }
            _ => {}
        }
    }
    words.extend(phrases);
    let mut seen = rustc_hash::FxHashSet::default();
    words.retain(|word| seen.insert(word.clone()));
    words.extend(left.contains(Terminal::END.0).then(|| "the end of the input".to_owned()));
    join_words(words, "or")
}

/// Says which layer would give meaning to one of `words`, if the language lacks it.
pub(crate) fn provider<'a>(
    syntax: &Syntax,
    words: impl IntoIterator<Item = &'a str>,
) -> Option<String> {
    let language = syntax.language;
    let registry = language.registry;
    let start =
        |language: &crate::Language| language.start().ok().map(|it| it.map(std::ptr::from_ref));
    let provider = |word: &str| {
        let mentions = |&layer: &usize| {
            let mut items = registry.layers[layer].productions.iter().flat_map(|it| it.symbols());
            items.any(|item| item.literal() == Some(word))
        };
        let extended = |layer| crate::Language::of(registry, language.layers.ones().chain([layer]));
        let fitting = |&layer: &usize| {
            extended(layer).has_programs() && start(extended(layer)) == start(language)
        };
        let candidates = language.layers.zeroes().filter(mentions).filter(fitting);
        let smallest = candidates.min_by_key(|&layer| {
            (
                registry.ancestors[layer].difference_count(&language.layers),
                registry.layers[layer].invariant,
            )
        })?;
        let name = registry.layers[smallest].name;
        let whole = extended(smallest).name();
        Some(match whole.matches('+').count() {
            0..=5 => format!("`{word}` belongs to layer `{name}`: try `--lang {whole}`"),
            _ => format!("`{word}` belongs to layer `{name}`"),
        })
    };
    words.into_iter().filter(|word| !syntax.literals.contains_key(word)).find_map(provider)
}
