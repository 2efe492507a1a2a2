//! The lexer, against the `regex` crate.

use nanoc_syntax::{Lexer, LexerError, Pattern};

#[test]
fn keywords_win_only_when_they_are_the_whole_match() {
    let patterns = [Pattern::Regex("[a-z]+"), Pattern::Literal("fun"), Pattern::Literal("λ")];
    let lexer = Lexer::new(&patterns).unwrap();
    assert_eq!(lexer.longest_match("fun x"), Some((1, 3)));
    assert_eq!(lexer.longest_match("funny"), Some((0, 5)));
    assert_eq!(lexer.longest_match("λx"), Some((2, 2)));
    assert_eq!(lexer.longest_match("μ"), None);
}

#[test]
fn overlaps_come_with_a_shortest_example() {
    let error = Lexer::new(&[Pattern::Regex("a+b"), Pattern::Regex("aa[b-c]+")]).unwrap_err();
    assert_eq!(error, LexerError::Overlap(0, 1, "aab".to_owned()));
}

#[test]
fn unusable_patterns_are_refused() {
    for pattern in ["a*", "(", "^a"] {
        assert!(matches!(Lexer::new(&[Pattern::Regex(pattern)]), Err(LexerError::Invalid(0, _))));
    }
}

fn random_regex(random: &mut fastrand::Rng, depth: u32) -> String {
    if depth == 0 {
        return random.choice(["a", "b", "é", "[a-b]", "[^a]"]).unwrap().to_owned();
    }
    let (left, right) = (random_regex(random, depth - 1), random_regex(random, depth / 2));
    match random.u8(..6) {
        0 => format!("({left}|{right})"),
        1 => format!("({left})*"),
        2 => format!("({left})+"),
        3 => format!("({left}){{0,2}}"),
        _ => format!("{left}{right}"),
    }
}

#[test]
fn longest_matches_agree_with_the_regex_crate() {
    let mut random = fastrand::Rng::with_seed(1);
    let mut matched = 0;
    for _ in 0..300 {
        let pattern = random_regex(&mut random, 4);
        let oracle = regex::Regex::new(&format!("^({pattern})$")).unwrap();
        let Ok(lexer) = Lexer::new(&[Pattern::Regex(&pattern)]) else {
            assert!(oracle.is_match(""), "{pattern}");
            continue;
        };
        for _ in 0..30 {
            let text: String =
                (0..8).map(|_| random.choice(['a', 'b', 'é', 'c']).unwrap()).collect();
            let longest =
                (1..=text.len()).rfind(|&end| text.get(..end).is_some_and(|s| oracle.is_match(s)));
            assert_eq!(lexer.longest_match(&text), longest.map(|end| (0, end)), "{pattern} {text}");
            matched += usize::from(longest.is_some());
        }
    }
    assert!(matched > 1000);
}
