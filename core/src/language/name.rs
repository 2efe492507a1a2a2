//! From names to languages, and back.

use super::registry::BUILT_IN;
use super::{Language, Layer, Registry};
use crate::{Diagnostic, Site};
use std::cmp::Reverse;

/// A registered layer.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub struct Entry {
    /// What `--lang` calls it.
    pub name: &'static str,
    /// One line about it.
    pub summary: &'static str,
    /// The layers that it extends.
    pub parents: &'static [&'static str],
    /// The language that it makes with them.
    pub language: &'static Language,
}

impl Language {
    /// The language with this name, or the composition of several: `lcpair+let+cond`.
    ///
    /// A layer of an extension hides one of nanoc's with the same name, which is then `nanoc.pair`.
    pub fn named(name: &str) -> Result<&'static Language, Diagnostic> {
        Language::composed(Language::parts(name), None)
    }

    /// The names and paths between the signs `+`. A path may have such signs of its own.
    #[doc(hidden)]
    pub fn parts(name: &str) -> Vec<&str> {
        let (mut parts, mut start) = (Vec::new(), 0);
        for end in name.match_indices('+').map(|it| it.0).chain([name.len()]) {
            let part = name[start..end].trim();
            if !part.contains('/') || part.ends_with(".layer") || end == name.len() {
                parts.push(part);
                start = end + 1;
            }
        }
        parts
    }

    /// The names mean what they do in the declaration at `site`, or with none to a user.
    pub(crate) fn composed<'a>(
        names: impl IntoIterator<Item = &'a str>,
        site: Option<Site>,
    ) -> Result<&'static Language, Diagnostic> {
        let registry = Registry::get()?;
        let find = |name| {
            let found = site.map_or(registry.find(name), |site| registry.find_from(site, name));
            found.ok_or_else(|| {
                let all: Vec<&str> = registry.layers.iter().map(|layer| layer.name).collect();
                Diagnostic::error(format!("unknown language `{name}`"))
                    .note(format!("the languages are {}", all.join(", ")))
                    .maybe_help(registry.suggest(name))
            })
        };
        let layers: Vec<usize> = names.into_iter().map(find).collect::<Result<_, _>>()?;
        Ok(Language::of(registry, layers))
    }

    /// Every registered layer that no other hides, in the order of their names.
    pub fn catalogue() -> Result<Vec<Entry>, Diagnostic> {
        let registry = Registry::get()?;
        let entry = |id: usize| {
            let Layer { name, summary, parents, .. } = *registry.layers[id];
            Entry { name, summary, parents, language: Language::of(registry, [id]) }
        };
        let visible = (0..registry.layers.len()).filter(|&id| !registry.is_hidden(id));
        let mut entries: Vec<Entry> = visible.map(entry).collect();
        entries.sort_by_key(|entry| entry.name);
        Ok(entries)
    }

    /// A short name that [`Language::named`] takes back to this language.
    pub fn name(&self) -> &str {
        let spelling = |layer: usize| {
            let prefix = if self.registry.is_hidden(layer) { BUILT_IN } else { "" };
            format!("{prefix}{}", self.registry.layers[layer].name)
        };
        self.name
            .get_or_init(|| self.cover().into_iter().map(spelling).collect::<Vec<_>>().join("+"))
    }

    /// Few layers that together make this language, chosen greedily.
    fn cover(&self) -> Vec<usize> {
        let registry = self.registry;
        let mut chosen: Vec<usize> = Vec::new();
        while let Some(best) =
            self.layers.difference(&registry.close(chosen.clone())).max_by_key(|&layer| {
                let reach = registry.close(chosen.iter().copied().chain([layer])).count_ones(..);
                let size = registry.ancestors[layer].count_ones(..) as isize;
                (reach, if chosen.is_empty() { size } else { -size }, Reverse(layer))
            })
        {
            chosen.push(best);
        }
        chosen
    }
}
