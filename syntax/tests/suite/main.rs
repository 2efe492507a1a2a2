//! The tests of the syntax crate. Those against Bison are in nanoc's `tests/programs/grammars.rs`.

mod explain;
mod lalr;
mod lexer;
mod ll;
mod random;
mod read;
mod repair;
mod typed;

use nanoc_syntax::*;

fn read(text: &str) -> Specification<'_> {
    Specification::read(text, Dialect::Yacc).unwrap()
}

fn automaton(file: &Specification, method: Method) -> Automaton {
    Automaton::new(&file.grammar, file.start, method).unwrap()
}

fn tokens(file: &Specification, words: &str) -> Vec<Terminal> {
    words.split_whitespace().map(|word| file.token(word).unwrap()).collect()
}

fn seeds(usual: u64) -> std::ops::Range<u64> {
    0..std::env::var("NANOC_SEEDS").map_or(usual, |count| count.parse().unwrap())
}

/// Checks that each node is a production. Returns the leaves before and after the dot.
#[track_caller]
fn checked(grammar: &Grammar, tree: &Derivation) -> (Vec<Symbol>, Vec<Symbol>) {
    fn walk(grammar: &Grammar, tree: &Derivation, leaves: &mut Vec<Symbol>, dots: &mut Vec<usize>) {
        let Some(id) = tree.production else { return leaves.push(tree.symbol) };
        let parts: Vec<Symbol> = tree.children.iter().map(|it| it.symbol).collect();
        assert_eq!(
            (tree.symbol, &parts),
            (grammar.production(id).left.into(), &grammar.production(id).right)
        );
        for index in 0..=parts.len() {
            dots.extend((tree.dot == Some(index)).then_some(leaves.len()));
            tree.children.get(index).into_iter().for_each(|it| walk(grammar, it, leaves, dots));
        }
    }
    let (mut leaves, mut dots) = (Vec::new(), Vec::new());
    walk(grammar, tree, &mut leaves, &mut dots);
    assert!(dots.len() <= 1);
    let after = leaves.split_off(dots.pop().unwrap_or(leaves.len()));
    (leaves, after)
}
