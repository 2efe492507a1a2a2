//! Distinct spellings for distinct variables.

use super::{Identifier, Namespace, WILDCARD};
use crate::{Language, Name, Program, Symbol};
use rustc_hash::{FxHashMap, FxHashSet};

/// A spelling for each variable of a program, different from the others and from the keywords.
///
/// Older variables choose first, and a choice is never changed. So with one value for a whole route,
/// a variable is spelt the same after every pass. The library's are numbered apart, as `x_01`, so that
/// the user's numbers stay small.
#[derive(Clone, Default)]
pub struct Spellings {
    chosen: FxHashMap<Name, Symbol>,
    taken: FxHashSet<Symbol>,
    counters: FxHashMap<(&'static str, bool), usize>,
}

impl Spellings {
    /// Keeps the keywords of a language from being chosen.
    pub fn avoid(&mut self, language: &'static Language) {
        self.taken.extend(language.syntax().iter().flat_map(|it| it.keywords()));
    }

    /// Chooses spellings for the variables of the program that have none yet.
    pub fn update(&mut self, program: &Program) {
        let (wildcard, mut names) = (Symbol::from(WILDCARD), Vec::new());
        self.taken.insert(wildcard);
        for node in program.descendants(program.root) {
            names.extend(
                program.binders(node).into_iter().filter(|&it| program.spelling(it) != wildcard),
            );
            names.extend(program.uses(node));
        }
        names.retain(|name| program.names[name.index()].bound && !self.chosen.contains_key(name));
        let has_library = program.sources.has_library();
        let is_foreign = |name| has_library && !program.sources.is_own(program.name_span(name));
        names.sort_unstable_by_key(|&name| (is_foreign(name), name));
        names.dedup();
        for name in names {
            let plain = as_word(program.spelling(name));
            let (mut spelling, stem) = (plain, stem(plain.as_str()));
            while !self.taken.insert(spelling) {
                let counter = self.counters.entry((stem, is_foreign(name))).or_default();
                *counter += 1;
                spelling = format!("{stem}_{}{counter}", if is_foreign(name) { "0" } else { "" })
                    .as_str()
                    .into();
            }
            self.chosen.insert(name, spelling);
        }
    }

    /// How a variable is printed, which is without its namespace.
    pub(crate) fn get(&self, program: &Program, name: Name) -> &'static str {
        Identifier::of(self.chosen.get(&name).copied().unwrap_or(program.spelling(name))).text
    }
}

/// `plus_dot` for the operator `+.`, since only a word can be numbered.
fn as_word(spelling: Symbol) -> Symbol {
    const SIGNS: &str = "!bang $dollar %percent &and *star +plus -minus .dot /slash :colon <less \
        =equal >greater ?query @at ^caret |bar ~tilde #hash ;semi \
        (round )end [square ]end {curly }end";
    let text = spelling.as_str();
    let is_word = text.chars().all(|it| it.is_alphanumeric() || it == '_' || it == '\'');
    if is_word || Identifier::of(spelling).namespace != Namespace::VARIABLE {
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
