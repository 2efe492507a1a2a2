//! Distinct spellings for distinct variables.

use super::WILDCARD;
use super::scope::split;
use crate::{Name, Program, Symbol};
use rustc_hash::{FxHashMap, FxHashSet};

/// A spelling for each variable of a program, different from the others and from the keywords.
///
/// Older variables choose first, so a variable is spelt the same in every pass.
pub struct Spellings(Vec<Symbol>);

impl Spellings {
    /// Chooses the spellings for the program as it is now.
    pub fn new(program: &Program) -> Spellings {
        let syntax = program.language().syntax().ok();
        let mut taken: FxHashSet<Symbol> = syntax.iter().flat_map(|it| it.keywords()).collect();
        let mut counters: FxHashMap<&str, usize> = FxHashMap::default();
        let used: FxHashSet<Name> =
            program.descendants(program.root).flat_map(|node| program.uses(node)).collect();
        let wildcard = Symbol::from(WILDCARD);
        taken.insert(wildcard);
        let spell = |(index, name): (u32, &crate::tree::NameInfo)| {
            let plain = if name.bound { as_word(name.symbol) } else { name.symbol };
            let mut spelling = plain;
            if !name.bound || spelling == wildcard && !used.contains(&Name(index)) {
                return spelling;
            }
            while !taken.insert(spelling) {
                let stem = stem(plain.as_str());
                let counter = counters.entry(stem).or_default();
                *counter += 1;
                spelling = format!("{stem}_{counter}").as_str().into();
            }
            if spelling.as_str().contains(' ') {
                split(spelling.as_str()).1.into()
            } else {
                spelling
            }
        };
        Spellings((0..).zip(&program.names).map(spell).collect())
    }

    /// The spelling of a variable.
    pub fn get(&self, name: Name) -> Symbol {
        self.0[name.index()]
    }

    pub(crate) fn as_written(&self, program: &Program, name: Name) -> Symbol {
        self.0
            .get(name.index())
            .copied()
            .unwrap_or_else(|| split(program.spelling(name).as_str()).1.into())
    }

    pub(crate) fn none() -> Spellings {
        Spellings(Vec::new())
    }
}

/// `plus_dot` for the operator `+.`, since only a word can be numbered.
fn as_word(spelling: Symbol) -> Symbol {
    const SIGNS: &str = "!bang $dollar %percent &and *star +plus -minus .dot /slash :colon <less =equal >greater ?query @at ^caret |bar ~tilde";
    let text = spelling.as_str();
    if text.contains(' ') || text.chars().all(|it| it.is_alphanumeric() || it == '_' || it == '\'')
    {
        return spelling;
    }
    let word = |sign: char| {
        SIGNS
            .split(' ')
            .find_map(|it| it.strip_prefix(sign))
            .map_or(sign.to_string(), |it| format!("_{it}"))
    };
    text.chars().map(word).collect::<String>().trim_start_matches('_').into()
}

/// `x` for `x_12`, so that reading a dump back does not pile up suffixes.
fn stem(spelling: &str) -> &str {
    let letters = spelling.trim_end_matches(|c: char| c.is_ascii_digit());
    letters.strip_suffix('_').filter(|stem| !stem.is_empty()).unwrap_or(spelling)
}
