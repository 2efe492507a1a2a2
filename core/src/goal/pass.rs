//! What `#[pass]` and `#[translator]` register.

use super::Step;
use crate::language::Registry;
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
    /// A layer that the program must have had, for a pass that stays in its language.
    #[doc(hidden)]
    pub when: Option<&'static str>,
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
        let passes = Registry::get()?.passes.clone();
        let are_rivals = |first: Site, second: Site| {
            first.rank() == second.rank() && (first.file == second.file || !first.is_in_file())
        };
        let mut namesakes = passes.windows(2).filter(|it| it[0].name == it[1].name);
        if let Some([first, second]) = namesakes.find(|it| are_rivals(it[0].site, it[1].site)) {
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

    /// Whether a name in the declaration of `speaker` means this pass. An extension's pass hides
    /// one of nanoc's, though not from nanoc itself.
    fn is_meant(&self, name: &str, speaker: &Pass) -> bool {
        let is_visible = |pass: &Pass| {
            pass.is_called(name)
                && pass.site.rank() <= speaker.site.rank()
                && !std::ptr::eq(pass, speaker)
        };
        let hides = |other: &&Pass| is_visible(other) && other.site.rank() > self.site.rank();
        is_visible(self) && !Registry::get().is_ok_and(|it| it.passes.iter().any(hides))
    }

    pub(crate) fn mistake(&self, problem: &str) -> Diagnostic {
        Diagnostic::new(Severity::Bug, format!("pass `{}` ({}) {problem}", self.name, self.site))
            .in_file(self.site)
    }

    /// The layers that it is written for, and those that it leads to if it translates.
    pub fn layers(&self) -> [&'static [&'static str]; 2] {
        [self.source, self.target]
    }

    pub(crate) fn source_language(&self) -> Result<&'static Language, Diagnostic> {
        self.language(self.source)
    }

    pub(crate) fn target_language(&self) -> Result<&'static Language, Diagnostic> {
        self.language(if self.target.is_empty() { self.source } else { self.target })
    }

    pub(crate) fn language(&self, layers: &[&str]) -> Result<&'static Language, Diagnostic> {
        Language::composed(layers.iter().copied(), Some(self.site))
            .map_err(|error| self.mistake(&format!("names an {error}")))
    }

    /// Whether this pass asks to come before `other`, or `other` asks to come after it.
    pub(super) fn precedes(&self, other: &Pass) -> bool {
        self.before.iter().any(|name| other.is_meant(name, self))
            || other.after.iter().any(|name| self.is_meant(name, other))
    }

    /// The layers that are named as its source.
    pub(crate) fn source_layers(&self, registry: &Registry) -> impl Iterator<Item = usize> {
        self.source.iter().filter_map(|name| registry.find_from(self.site, name))
    }

    /// Whether it is an extension's, and lowers to a language that has a library.
    pub(crate) fn leans_on_library(&self) -> bool {
        !self.site.is_built_in() && self.target_language().is_ok_and(|it| it.library().is_some())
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
