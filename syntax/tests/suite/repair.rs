//! Error repair.

use crate::{automaton, random, read, seeds, tokens};
use nanoc_syntax::*;

const RULES: &str = "
%token IF THEN ID NUM BEGIN END
%%
program: %empty | program statement
statement: ID '=' value ';' | IF value THEN statement | BEGIN program END
value: term | value '+' term
term: NUM | ID | '(' value ')'";

/// The repaired sentence, and how many errors were reported.
fn repaired(grammar: &str, words: &str) -> (String, usize) {
    let file = read(grammar);
    let done =
        automaton(&file, Method::Lalr).table().repair(&tokens(&file, words), &file.hints, &|_| 0);
    (file.grammar.spell(done.tokens.unwrap_or_default()).replace('\'', ""), done.repairs.len())
}

#[test]
fn one_token_is_inserted_deleted_or_replaced() {
    for wrong in [
        "IF NUM ID = NUM ;",
        "IF NUM THEN THEN ID = NUM ;",
        "IF NUM BEGIN ID = NUM ;",
        "NUM THEN ID = NUM ;",
    ] {
        assert_eq!(repaired(RULES, wrong), ("IF NUM THEN ID = NUM ;".to_owned(), 1));
    }
}

#[test]
fn an_edit_may_be_fifteen_tokens_back() {
    let sum = "NUM + ".repeat(7);
    let grammar = "%token IF THEN NUM ID %% s: IF v THEN v THEN | v; v: NUM | v '+' NUM";
    assert_eq!(
        repaired(grammar, &format!("{sum}NUM THEN NUM THEN")),
        (format!("IF {sum}NUM THEN NUM THEN"), 1)
    );
}

#[test]
fn several_errors_are_each_reported_once() {
    let (sentence, count) = repaired(RULES, "ID = NUM ID = ( NUM ; BEGIN ID = NUM + + NUM ; END");
    assert_eq!(
        (&sentence[..], count),
        ("ID = NUM ; ID = ( NUM ) ; BEGIN ID = NUM + ID + NUM ; END", 3)
    );
}

#[test]
fn declarations_guide_the_choice() {
    let with = |hint: &str, words| repaired(&format!("{hint}{RULES}"), words).0;
    assert_eq!(with("%prefer NUM", "ID = ;"), "ID = NUM ;");
    assert_eq!(with("%prefer ID", "ID = ;"), "ID = ID ;");
    assert_eq!(with("%noshift ID", "ID = ;"), "ID = NUM ;");
    assert_eq!(with("%keyword ID", "ID = ;"), "ID = NUM ;");
    assert_eq!(with("%subst NUM for THEN", "ID = THEN ;"), "ID = NUM ;");
    assert_eq!(with("%change -> NUM ';' END", "BEGIN ID ="), "BEGIN ID = NUM ; END");
}

#[test]
fn the_error_token_takes_what_no_small_edit_mends() {
    let grammar = format!("{RULES}; statement: error ';'");
    assert_eq!(
        repaired(&grammar, "ID = NUM ; ID = ) ) THEN ) ; ID = ID ;"),
        ("ID = NUM ; error ; ID = ID ;".to_owned(), 1)
    );
    assert_eq!(repaired(&grammar, "ID = NUM NUM ;"), ("ID = NUM + NUM ;".to_owned(), 1));
}

#[test]
fn random_repairs_end_in_sentences() {
    let mut mended = 0;
    for seed in seeds(1000) {
        let (mut random, mut text) = (fastrand::Rng::with_seed(seed), random::grammar(seed));
        text += ["", "A: error a;"][seed as usize % 2];
        let Ok(file) = Specification::read(&text, Dialect::Yacc) else { continue };
        let automaton = automaton(&file, Method::Lalr);
        let table = automaton.table();
        let input: Vec<Terminal> =
            (0..random.usize(..20)).map(|_| Terminal(random.usize(1..5))).collect();
        let done = table.repair(&input, &file.hints, &|_| 0);
        assert_eq!(
            done.repairs.first().map(|it| it.detected),
            table.parse(&file.grammar, &input).err(),
            "{text}"
        );
        // A table with conflicts does not take every sentence.
        if let Some(tokens) = done.tokens.filter(|_| automaton.conflicts().count() == 0) {
            assert!(table.parse(&file.grammar, &tokens).is_ok(), "{text}");
            mended += 1;
        }
    }
    assert!(mended > 300);
}
