//! The generated parsers, by themselves and against the other two kinds.

use nanoc_generated::{RANDOM, calculator, settings};
use nanoc_syntax::typed::TopDown;
use nanoc_syntax::*;

fn calculate(text: &str) -> Result<f64, calculator::ParseError> {
    use calculator::Token::*;
    calculator::parse(text.chars().map(|it| match it {
        '+' => PLUS,
        '-' => MINUS,
        '*' => STAR,
        '/' => SLASH,
        '(' => LPAREN,
        ')' => RPAREN,
        digit => NUMBER(digit.to_digit(10).unwrap().into()),
    }))
}

#[test]
fn precedence_and_errors() {
    assert_eq!(calculate("9-2*3-(1+1)/4"), Ok(2.5));
    assert_eq!(
        calculate("1+*").unwrap_err().to_string(),
        "syntax error at token 2: found '*', expected NUMBER or '('"
    );
}

#[test]
fn length_is_no_depth_and_depth_is_an_error_value() {
    let small_stack = std::thread::Builder::new().stack_size(1200 << 10);
    let test = || {
        assert_eq!(calculate(&format!("0{}", "+1".repeat(1_000_000))), Ok(1e6));
        assert_eq!(calculate(&format!("{}1{}", "(".repeat(1000), ")".repeat(1000))), Ok(1.0));
        assert!(matches!(
            calculate(&"(".repeat(1_000_000)),
            Err(calculator::ParseError::TooDeep { .. })
        ));
    };
    small_stack.spawn(test).unwrap().join().unwrap();
}

/// The settings, the positions of the reported errors, and the log.
fn configure(text: &str) -> String {
    use settings::{ParseError, Token::*};
    let tokens = text.split(' ').map(|word| match word {
        "=" => EQUAL,
        ";" => SEMICOLON,
        "+" => PLUS,
        "(" => LPAREN,
        ")" => RPAREN,
        "<=" => LESS_EQUAL,
        _ => word.strip_prefix('\'').map_or(NAME(word), |text| TEXT(text.to_owned())),
    });
    let (mut log, mut errors) = (Vec::new(), Vec::new());
    let position =
        |(ParseError::Unexpected { position, .. } | ParseError::TooDeep { position })| position;
    let result = settings::parse(tokens, &mut log, |error| errors.push(position(error)));
    format!("{:?} {errors:?} {log:?}", result.map_err(position))
}

#[test]
fn values_are_borrowed_in_the_middle_of_a_rule() {
    assert_eq!(configure("ab = ( 'x + 'y ) + 'z ;"), r#"Ok([("ab", "xyzxyz")]) [] ["ab $1 }"]"#);
}

#[test]
fn the_error_token_recovers_as_in_yacc() {
    assert_eq!(configure("= = ( ; k = 'v ; = ; = ;"), r#"Ok([("k", "v")]) [0, 8] ["k $1 }"]"#);
    assert_eq!(configure("k = 'a <= 'b <= 'c ;"), r#"Ok([]) [5] ["k $1 }"]"#);
    assert_eq!(configure("k k"), "Err(1) [1] []");
    assert_eq!(configure(&format!("k ={}", " (".repeat(60))), r#"Err(47) [] ["k $1 }"]"#);
}

#[test]
fn generated_code_has_no_way_to_panic() {
    let code = include_str!(concat!(env!("OUT_DIR"), "/random.rs"));
    for word in [
        "unsafe",
        "unwrap(",
        "expect(",
        "panic",
        "unreachable",
        "assert",
        "todo",
        " + ",
        " - ",
        "+=",
        "-=",
        " as ",
    ] {
        assert!(!code.contains(word), "{word}");
    }
    let is_indexing = |pair: &[u8]| {
        pair[1] == b'[' && (pair[0].is_ascii_alphanumeric() || b")]".contains(&pair[0]))
    };
    assert!(!code.as_bytes().windows(2).any(is_indexing));
}

fn printed(grammar: &Grammar, tree: &Derivation) -> String {
    let children: String =
        tree.children.iter().map(|it| format!(" {}", printed(grammar, it))).collect();
    tree.production
        .map_or(grammar.name(tree.symbol).to_owned(), |it| format!("({}{children})", it.0))
}

#[test]
fn three_kinds_of_parser_agree_on_random_grammars() {
    let (mut random, mut accepted, mut rejected) = (fastrand::Rng::with_seed(8), 0, 0);
    for (text, generated) in RANDOM {
        let file = Specification::read(text, Dialect::Yacc).unwrap();
        let table = Automaton::new(&file.grammar, file.start, Method::Lr1).unwrap().table();
        let (typed, start) = file.grammar.typed(file.start);
        let top_down = TopDown::new(typed, start).unwrap();
        for _ in 0..300 {
            // A walk that the grammar allows, with a wrong step now and then.
            let (mut parser, mut tokens) = (Parser::new(&table), Vec::new());
            while let Some(token) = random
                .choice(parser.expected())
                .filter(|&it| it != Terminal::END && tokens.len() < 40)
            {
                parser.read(token);
                tokens.push(if random.u8(..20) == 0 {
                    Terminal(random.usize(1..5))
                } else {
                    token
                });
            }
            let letters: String = tokens.iter().map(|&it| file.grammar.name(it)).collect();
            let show = |tree: Derivation| printed(&file.grammar, &tree);
            let expected = table.parse(&file.grammar, &tokens).map(show);
            assert_eq!(generated(&letters), expected, "{text} on {letters}");
            assert_eq!(top_down.parse(&tokens).map(show), expected, "{text} on {letters}");
            *if expected.is_ok() { &mut accepted } else { &mut rejected } += 1;
        }
    }
    assert!(accepted > 5000 && rejected > 1000, "{accepted} {rejected}");
}
