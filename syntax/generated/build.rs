//! Generates parsers for the grammars in `grammars/`, and for some random ones.

#[path = "../tests/suite/random.rs"]
mod random;

use nanoc_syntax::{Dialect, Method, Specification};
use std::error::Error;
use std::path::Path;

/// A module with the parser, and an entry of `RANDOM`, if the grammar is large and has no conflict.
fn random_parser(seed: u64) -> Option<(String, String)> {
    let text = random::grammar(seed);
    let file = Specification::read(&text, Dialect::Yacc).ok()?;
    let is_large = file.warnings.is_empty() && file.grammar.productions().count() > 5;
    let method = [Method::Lalr, Method::Lr1, Method::Slr][seed as usize % 3];
    let parser = file.generate(method).ok().filter(|_| is_large)?;
    let run = "pub fn run(text: &str) -> Result<String, usize> {
        let token = |it| match it { 'a' => Token::a, 'b' => Token::b, 'c' => Token::c, _ => Token::d };
        parse(text.chars().map(token)).map_err(|it| match it {
            ParseError::Unexpected { position, .. } | ParseError::TooDeep { position } => position,
        })
    }";
    Some((
        format!("mod seed{seed} {{\n{parser}\n{run}\n}}\n"),
        format!("({text:?}, seed{seed}::run),\n"),
    ))
}

fn main() -> Result<(), Box<dyn Error>> {
    for name in ["calculator", "statements", "settings"] {
        nanoc_syntax::build(format!("grammars/{name}.y"))?;
    }
    let folder = std::env::var("OUT_DIR")?;
    let (modules, entries): (String, String) = (0..).filter_map(random_parser).take(40).unzip();
    std::fs::write(Path::new(&folder).join("random.rs"), format!("{{ {modules} &[{entries}] }}"))?;
    #[cfg(feature = "lalrpop")]
    for (name, attribute) in [("table", ""), ("ascent", "#[recursive_ascent]\n")] {
        let source = Path::new(&folder).join(name).with_extension("lalrpop");
        let grammar = include_str!("benches/statements.lalrpop");
        std::fs::write(&source, grammar.replace("grammar;", &format!("{attribute}grammar;")))?;
        lalrpop::Configuration::new().process_file(source)?;
    }
    Ok(())
}
