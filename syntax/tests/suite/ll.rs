//! LL(k).

use crate::{automaton, checked, random, read, seeds};
use nanoc_syntax::*;

fn least_k(text: &str) -> Option<usize> {
    let file = read(text);
    (1..=5).find(|&k| file.grammar.overlaps(file.start, k).unwrap().is_empty())
}

#[test]
fn known_grammars_need_their_lookahead() {
    assert_eq!(least_k("%% s: '(' s ')' s | %empty"), Some(1));
    assert_eq!(least_k("%% s: 'a' 'b' 'c' | 'a' 'b' 'd'"), Some(3));
    assert_eq!(least_k("%% s: s 'a' | 'a'"), None);
    // The contexts of `e` must be kept apart: this is LL(2), but not strong LL(2).
    assert_eq!(least_k("%% s: 'a' e 'a' 'a' | 'b' e 'b' 'a'; e: 'b' | %empty"), Some(2));
}

#[test]
fn random_overlaps_are_real_and_none_is_missed_that_lr_sees() {
    let (mut with, mut without) = (0, 0);
    for seed in seeds(1000) {
        let (text, k) = (random::grammar(seed), 1 + seed as usize % 3);
        let Ok(file) = Specification::read(&text, Dialect::Yacc) else { continue };
        let overlaps = file.grammar.overlaps(file.start, k).unwrap();
        for overlap in &overlaps {
            let [one, other] = overlap.derivations.each_ref().map(|it| checked(&file.grammar, it));
            let tokens: Vec<Symbol> = overlap.tokens.iter().map(|&it| it.into()).collect();
            assert_eq!(one.0, other.0, "{text}");
            for mut after in [one.1, other.1] {
                after.push(Terminal::END.into());
                assert!(after.starts_with(&tokens), "{text}{}", overlap.draw(&file.grammar));
            }
            with += 1;
        }
        if overlaps.is_empty() && k == 1 {
            assert_eq!(automaton(&file, Method::Lr1).conflicts().count(), 0, "{text}");
            without += 1;
        }
    }
    assert!(with > 500 && without > 50);
}
