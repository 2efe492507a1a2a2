//! What `#[pass]` and `#[translator]` register.

use super::Step;
use crate::translate::Rule;
use crate::{Diagnostic, Language, Program, Severity, Site, did_you_mean};

/// A registered check, optimisation or translation.
pub struct Pass {
    /// The name that flags and other passes know it by.
    pub name: &'static str,
    /// One line about it.
    pub summary: &'static str,
    /// Where it is declared.
    pub site: Site,
    #[doc(hidden)]
    pub source: &'static [&'static str],
    /// Empty if the pass stays in its source language.
    #[doc(hidden)]
    pub target: &'static [&'static str],
    #[doc(hidden)]
    pub check: bool,
    #[doc(hidden)]
    pub strict: bool,
    #[doc(hidden)]
    pub fallback: bool,
    #[doc(hidden)]
    pub level: u8,
    #[doc(hidden)]
    pub after: &'static [&'static str],
    #[doc(hidden)]
    pub before: &'static [&'static str],
    #[doc(hidden)]
    pub formerly: &'static [&'static str],
    #[doc(hidden)]
    pub rules: Option<&'static [Rule]>,
    #[doc(hidden)]
    pub run: fn(&mut Program, &Step) -> Result<(), Diagnostic>,
}

inventory::collect!(Pass);

impl Pass {
    /// Every pass, in the order of their names.
    pub fn all() -> Result<Vec<&'static Pass>, Diagnostic> {
        let mut passes: Vec<&Pass> = inventory::iter::<Pass>.into_iter().collect();
        passes.sort_by_key(|pass| (pass.name, pass.site.file, pass.site.line));
        if let Some([first, second]) = passes.windows(2).find(|it| it[0].name == it[1].name) {
            return Err(first.mistake(&format!("has the name of the pass at {}", second.site)));
        }
        let names = || passes.iter().map(|pass| pass.name);
        for pass in &passes {
            let mut neighbours = pass.after.iter().chain(pass.before);
            if let Some(unknown) =
                neighbours.find(|&&other| !passes.iter().any(|it| it.is_called(other)))
            {
                let mistake =
                    pass.mistake(&format!("is placed next to an unknown pass `{unknown}`"));
                return Err(mistake.maybe_help(did_you_mean(unknown, names())));
            }
        }
        Ok(passes)
    }

    /// Whether flags and other passes can know it by a name: its own, or one that it once had.
    pub fn is_called(&self, name: &str) -> bool {
        self.name == name || self.formerly.contains(&name)
    }

    pub(super) fn mistake(&self, problem: &str) -> Diagnostic {
        Diagnostic::new(Severity::Bug, format!("pass `{}` ({}) {problem}", self.name, self.site))
    }

    /// The layers that it is written for, and those that it leads to if it translates.
    pub fn layers(&self) -> [&'static [&'static str]; 2] {
        [self.source, self.target]
    }

    pub(super) fn source_language(&self) -> Result<&'static Language, Diagnostic> {
        self.language(self.source)
    }

    pub(crate) fn target_language(&self) -> Result<&'static Language, Diagnostic> {
        self.language(if self.target.is_empty() { self.source } else { self.target })
    }

    fn language(&self, layers: &[&str]) -> Result<&'static Language, Diagnostic> {
        Language::composed(layers.iter().copied())
            .map_err(|error| self.mistake(&format!("names an {error}")))
    }

    /// Whether this pass asks to come before `other`, or `other` asks to come after it.
    pub(super) fn precedes(&self, other: &Pass) -> bool {
        self.before.iter().any(|name| other.is_called(name))
            || other.after.iter().any(|name| self.is_called(name))
    }

    /// Whether the route is complete without it.
    pub fn is_optional(&self) -> bool {
        !self.check && self.target.is_empty()
    }

    /// Whether the pass only looks at the program.
    pub fn is_check(&self) -> bool {
        self.check
    }
}
