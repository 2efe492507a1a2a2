//! LALR(1) tables, against known grammars and against enumerating a grammar's sentences.

use nanoc_syntax::*;
use std::collections::BTreeSet;

/// Capitals are nonterminals, with `A` the start; `a` to `d` are terminals.
fn grammar(rules: &[impl AsRef<str>]) -> Grammar {
    let mut grammar = Grammar::default();
    for letter in ["a", "b", "c", "d"] {
        grammar.add_terminal(letter);
        grammar.add_nonterminal(letter.to_uppercase());
    }
    for rule in rules {
        let rule = rule.as_ref().as_bytes();
        let right = rule[2..].iter().map(|&letter| symbol(letter)).collect();
        let left = Nonterminal(usize::from(rule[0] - b'A'));
        grammar.add_production(Production { left, right, level: None });
    }
    grammar
}

fn symbol(letter: u8) -> Symbol {
    match letter {
        b'a'.. => Symbol::Terminal(Terminal(usize::from(letter - b'a') + 1)),
        _ => Symbol::Nonterminal(Nonterminal(usize::from(letter - b'A'))),
    }
}

fn table(grammar: &Grammar) -> Result<Table, Vec<Conflict>> {
    let automaton = Automaton::new(grammar, Nonterminal(0), Method::Lalr).unwrap();
    let conflicts: Vec<Conflict> = automaton.conflicts().collect();
    if conflicts.is_empty() { Ok(automaton.table()) } else { Err(conflicts) }
}

fn reductions(table: &Table, text: &str) -> Option<Vec<usize>> {
    let mut parser = Parser::new(table);
    let tokens = text.bytes().map(|letter| Terminal(usize::from(letter - b'a') + 1));
    let mut all = Vec::new();
    for token in tokens.chain([Terminal::END]) {
        all.extend(parser.read(token)?.iter().map(|production| production.0));
    }
    Some(all)
}

#[test]
fn a_grammar_beyond_slr_is_accepted() {
    let grammar = grammar(&["A BaC", "A C", "B bC", "B c", "C B"]);
    let table = table(&grammar).unwrap();
    assert_eq!(reductions(&table, "bcac"), Some(vec![3, 4, 2, 3, 4, 0]));
}

#[test]
fn a_grammar_that_needs_full_lr_has_conflicts() {
    let grammar = grammar(&["A aBa", "A bBb", "A aCb", "A bCa", "B c", "C c"]);
    let conflicts = table(&grammar).unwrap_err();
    assert_eq!(conflicts.len(), 2);
    assert!(conflicts.iter().all(|conflict| !conflict.rival_shifts));
}

fn operators(associativity: Associativity, ordered: bool) -> Result<Table, Vec<Conflict>> {
    let mut grammar = grammar(&["A c"]);
    let levels = [associativity, Associativity::Left].map(|it| grammar.precedences.add(it));
    if ordered {
        assert!(grammar.precedences.order(levels[1], levels[0]));
        assert!(!grammar.precedences.order(levels[0], levels[1]));
    }
    for (token, level) in [Terminal(1), Terminal(2)].into_iter().zip(levels) {
        grammar.set_level(token, level);
        let right = vec![symbol(b'A'), Symbol::Terminal(token), symbol(b'A')];
        grammar.add_production(Production { left: Nonterminal(0), right, level: Some(level) });
    }
    table(&grammar)
}

#[test]
fn precedence_settles_conflicts_only_between_ordered_levels() {
    let parse = |associativity, text| reductions(&operators(associativity, true).unwrap(), text);
    assert_eq!(parse(Associativity::Left, "cacac"), Some(vec![0, 0, 1, 0, 1]));
    assert_eq!(parse(Associativity::Right, "cacac"), Some(vec![0, 0, 0, 1, 1]));
    assert_eq!(parse(Associativity::None, "cacac"), None);
    assert_eq!(parse(Associativity::Left, "cacbc"), Some(vec![0, 0, 0, 2, 1]));
    assert_eq!(operators(Associativity::Left, false).unwrap_err().len(), 2);
}

#[test]
fn expected_tokens_are_exact_despite_merged_states() {
    let table = table(&grammar(&["A aBa", "A bBb", "B c"])).unwrap();
    let mut parser = Parser::new(&table);
    parser.read(Terminal(1)).unwrap();
    parser.read(Terminal(3)).unwrap();
    assert_eq!(parser.read(Terminal(2)), None);
    assert_eq!(parser.expected(), [Terminal(1)]);
}

const LONGEST: usize = 5;

fn sentences(rules: &[String]) -> BTreeSet<String> {
    let mut derived = vec![BTreeSet::<String>::new(); 4];
    loop {
        let before = derived.clone();
        for rule in rules {
            let mut strings = BTreeSet::from([String::new()]);
            for letter in rule[2..].chars() {
                let parts = match letter {
                    'a'.. => BTreeSet::from([letter.to_string()]),
                    _ => before[letter as usize - 'A' as usize].clone(),
                };
                let joined = strings.iter().flat_map(|a| parts.iter().map(move |b| a.clone() + b));
                strings = joined.filter(|text| text.len() <= LONGEST).collect();
            }
            derived[usize::from(rule.as_bytes()[0] - b'A')].extend(strings);
        }
        if derived == before {
            return derived.swap_remove(0);
        }
    }
}

#[test]
fn random_grammars_accept_exactly_their_sentences() {
    let mut random = fastrand::Rng::with_seed(2);
    let mut texts = vec![String::new()];
    for index in 0..(3usize.pow(LONGEST as u32) - 1) / 2 {
        texts.extend(["a", "b", "c"].map(|letter| texts[index].clone() + letter));
    }
    let mut accepted = 0;
    for _ in 0..3000 {
        let rule = |left: char| {
            let right = (0..random.usize(..4)).map(|_| random.choice(*b"aabbccABC").unwrap());
            format!("{left} {}", String::from_utf8(right.collect()).unwrap())
        };
        let rules: Vec<String> = "AABBCC".chars().map(rule).collect();
        let Ok(table) = table(&grammar(&rules)) else { continue };
        let sentences = sentences(&rules);
        for text in &texts {
            let parsed = reductions(&table, text).is_some();
            assert_eq!(parsed, sentences.contains(text), "{rules:?} on {text:?}");
        }
        accepted += sentences.len();
    }
    assert!(accepted > 2000);
}
