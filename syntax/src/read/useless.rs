//! Symbols and rules that no sentence needs.

use super::{Problem, Specification};
use crate::{Symbol, Terminal};
use rustc_hash::FxHashSet;

/// `mentioned` are the tokens that lend their precedence to a rule.
pub(super) fn warn(
    file: &mut Specification,
    mut mentioned: FxHashSet<Symbol>,
) -> Result<(), Problem> {
    let grammar = &file.grammar;
    let (productive, useful) = (grammar.deriving(true), grammar.useful(file.start));
    if productive[file.start.0].is_none() {
        let name = file.declared[&file.start.into()].name;
        return Err(name.problem(format!("the start symbol `{}` derives no sentence", name.text)));
    }
    let is_useful = |it| grammar.alternatives(it).iter().any(|id| useful[id.0]);
    let needed: Vec<bool> =
        (0..grammar.nonterminal_count()).map(crate::Nonterminal).map(is_useful).collect();
    for (id, production) in grammar.productions() {
        mentioned.extend(&production.right);
        let barren = |it: &&Symbol| it.nonterminal().is_some_and(|it| productive[it.0].is_none());
        if let Some(&part) =
            production.right.iter().find(barren).filter(|_| needed[production.left.0])
        {
            let message =
                format!("this rule is useless: `{}` derives no sentence", grammar.name(part));
            file.warnings.push(Problem::new(file.place(id), message));
        }
    }
    for (&symbol, declared) in
        file.declared.iter().filter(|it| !grammar.name(*it.0).starts_with('$'))
    {
        let why = match symbol {
            Symbol::Terminal(token) if token == Terminal::END || mentioned.contains(&symbol) => {
                continue;
            }
            Symbol::Terminal(_) => "is a token that no rule uses",
            Symbol::Nonterminal(it) if needed[it.0] => continue,
            Symbol::Nonterminal(it) if grammar.alternatives(it).is_empty() => {
                "is useless: it has no rules"
            }
            Symbol::Nonterminal(it) if productive[it.0].is_none() => {
                "and its rules are useless: it derives no sentence"
            }
            Symbol::Nonterminal(_) => {
                "and its rules are useless: the start symbol does not lead to it"
            }
        };
        file.warnings.push(declared.name.problem(format!("`{}` {why}", declared.name.text)));
    }
    Ok(())
}
