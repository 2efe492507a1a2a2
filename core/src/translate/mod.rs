//! Translators: passes that list the constructs they change and carry the rest over.
//!
//! Rules that are written in Rust run in `rewriter.rs`, and those that are declared in `declared.rs`.

mod blame;
mod category;
mod declared;
mod expansion;
mod hole;
mod hygiene;
mod pattern;
mod reader;
mod rewriter;
mod template;

pub(crate) use blame::Firings;
pub(crate) use declared::RuleSet;
pub use declared::rewrite_as_declared;
pub use expansion::Expansion;
pub use hole::{Filling, Hole};
pub(crate) use hygiene::unmask;
pub use pattern::Pattern;
pub use reader::Librarian;
pub use rewriter::{Rewriter, State, rewrite};
pub use template::Template;

use crate::language::ClassOf;
use crate::{Class, Construct, Language, Phrase, Site};

/// One arm of a translator.
pub struct Rule {
    /// The class that it matches. It is [`Phrase`] if the pattern is quoted.
    pub class: ClassOf,
    /// Where it is written.
    pub site: Site,
    /// What it matches and what it makes of that, unless it is written in Rust.
    pub declared: Option<(Pattern, Template)>,
}

impl Rule {
    /// Whether a node of some class may be the whole of what it matches, or a part of that.
    pub(crate) fn may_consume(&self, language: &Language, class: &Class) -> bool {
        language.is_subclass(class, (self.class)())
            || self.declared.as_ref().is_some_and(|(pattern, _)| pattern.mentions(language, class))
    }
}

impl std::fmt::Display for Rule {
    fn fmt(&self, formatter: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        match (self.class)() {
            class if class.id() == Phrase::class().id() => {
                write!(formatter, "the rule at {}", self.site)
            }
            class => write!(formatter, "the rule for {class} ({})", self.site),
        }
    }
}
