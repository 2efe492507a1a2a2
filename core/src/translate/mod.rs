//! Translators: passes that list the constructs they change and carry the rest over.

mod blame;
mod rewriter;
mod template;

pub(crate) use blame::Firings;
pub use rewriter::{Rewriter, State, rewrite};
pub use template::{Hole, Template};

use crate::{Class, Site};

/// One arm of a translator.
pub struct Rule {
    /// The class that it matches.
    pub class: fn() -> &'static Class,
    /// Where it is written.
    pub site: Site,
}

impl std::fmt::Display for Rule {
    fn fmt(&self, formatter: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        write!(formatter, "the rule for {} ({})", (self.class)(), self.site)
    }
}
