//! Typed grammars, their transformations and the top-down parser.

use crate::read;
use nanoc_syntax::typed::*;
use nanoc_syntax::{Dialect, Specification};

/// Subtraction, through two nonterminals that begin each other.
fn differences() -> (Typed<char>, Ref<i64>) {
    let mut grammar = Typed::default();
    let digit = grammar.token("digit", |it: &char| it.to_digit(10));
    let minus = grammar.token("'-'", |&it| (it == '-').then_some(()));
    let (value, minuend) =
        (grammar.nonterminal::<i64>("value"), grammar.nonterminal::<Box<i64>>("minuend"));
    grammar.rule(value, (minuend, digit), |(left, right)| *left - i64::from(right));
    grammar.rule(value, (digit,), |(digit,)| digit.into());
    grammar.rule(minuend, (value, minus), |(value, ())| Box::new(value));
    (grammar, value)
}

#[test]
fn left_recursion_is_refused_until_it_is_transformed() {
    let (grammar, value) = differences();
    let refusal = TopDown::untransformed(grammar.clone(), value).err().unwrap();
    assert_eq!(refusal.0, "`value` can begin with itself, so it cannot be parsed top-down");
    let parser = TopDown::new(grammar, value).unwrap();
    let parse = |text: &str| parser.parse(&text.chars().collect::<Vec<_>>());
    assert_eq!(
        [parse("9-3-2"), parse("9--2"), parse("9-"), parse("9x")],
        [Ok(4), Err(2), Err(2), Err(1)]
    );
    assert_eq!(parse(&format!("0{}", "-1".repeat(300_000))), Ok(-300_000));
}

#[test]
fn transformations_compose_in_any_order() {
    let (grammar, value) = differences();
    let all = |rules: &mut Rules| {
        [left_factor, left_corner, left_factor, left_corner].iter().try_for_each(|it| it(rules))
    };
    let parser = TopDown::untransformed(grammar.transform(all).unwrap(), value).unwrap();
    assert_eq!(parser.parse(&['5', '-', '3', '-', '1']), Ok(1));
}

#[test]
fn a_transformation_that_loses_a_value_is_caught() {
    let careless = |rules: &mut Rules| {
        rules.phrases()[0].alternatives[0].remove(0);
        Ok(())
    };
    let refusal = differences().0.transform(careless).err().unwrap();
    assert!(
        refusal
            .0
            .ends_with("`value: minuend digit` takes (alloc::boxed::Box<i64>, u32) but gets (u32)"),
        "{refusal}"
    );
}

#[test]
fn transformed_grammars_are_ll1_files() {
    let file = read("%% e: e '+' t | t; t: t '*' f | f; f: 'x' | 'x' '(' e ')'");
    let (typed, start) = file.grammar.typed(file.start);
    let text = typed.transform(left_corner).unwrap().transform(left_factor).unwrap().to_yacc(start);
    let again = Specification::read(&text, Dialect::Yacc).unwrap();
    assert!(
        again.warnings.is_empty() && again.grammar.overlaps(again.start, 1).unwrap().is_empty(),
        "{text}"
    );
}

#[test]
fn backtracking_is_not_exponential() {
    let file = read("%% s: a 'x' | b 'y' | 'z'; a: '(' s; b: '(' s");
    let (typed, start) = file.grammar.typed(file.start);
    let tokens = crate::tokens(&file, &format!("{}z{}", "( ".repeat(5000), " y".repeat(5000)));
    assert_eq!(
        TopDown::new(typed, start).unwrap().parse(&tokens).unwrap().leaves().count(),
        tokens.len()
    );
}
