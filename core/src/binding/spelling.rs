//! Distinct spellings for distinct variables.

use super::WILDCARD;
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
            let mut spelling = name.symbol;
            if !name.bound || spelling == wildcard && !used.contains(&Name(index)) {
                return spelling;
            }
            while !taken.insert(spelling) {
                let stem = stem(name.symbol.as_str());
                let counter = counters.entry(stem).or_default();
                *counter += 1;
                spelling = format!("{stem}_{counter}").as_str().into();
            }
            spelling
        };
        Spellings((0..).zip(&program.names).map(spell).collect())
    }

    /// The spelling of a variable.
    pub fn get(&self, name: Name) -> Symbol {
        self.0[name.index()]
    }

    pub(crate) fn as_written(&self, program: &Program, name: Name) -> Symbol {
        self.0.get(name.index()).copied().unwrap_or(program.spelling(name))
    }

    pub(crate) fn none() -> Spellings {
        Spellings(Vec::new())
    }
}

/// `x` for `x_12`, so that reading a dump back does not pile up suffixes.
fn stem(spelling: &str) -> &str {
    let letters = spelling.trim_end_matches(|c: char| c.is_ascii_digit());
    letters.strip_suffix('_').filter(|stem| !stem.is_empty()).unwrap_or(spelling)
}
