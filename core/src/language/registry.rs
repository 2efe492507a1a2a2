//! Every layer, class and pass there is. Those that are linked into this binary are numbered in an
//! order that link order does not affect. Those of layer files come after them, in a registry that
//! belongs to the thread which has loaded them.

use super::hierarchy::Hierarchy;
use super::{Class, Construct, Language, Layer, Phrase};
use crate::{Diagnostic, Pass, Severity, Site, did_you_mean};
use fixedbitset::FixedBitSet;
use rustc_hash::FxHashMap;
use std::cell::Cell;
use std::sync::{LazyLock, Mutex};

/// What goes before the name of a built-in layer if an extension has taken that name.
pub(super) const BUILT_IN: &str = "nanoc.";

pub(crate) struct Registry {
    pub layers: Vec<&'static Layer>,
    pub classes: Vec<&'static Class>,
    /// By class: its layer.
    pub owners: Vec<usize>,
    /// For each layer, itself and all its ancestors.
    pub ancestors: Vec<FixedBitSet>,
    /// The automatic layers, each with its ancestors that are not automatic.
    automatic: Vec<(usize, FixedBitSet)>,
    pub(super) hierarchy: Hierarchy,
    /// Sorted by name.
    pub passes: Vec<&'static Pass>,
    pub files: Vec<LayerFile>,
    /// The layers of each name, from nanoc's own outwards.
    numbers: FxHashMap<&'static str, Vec<usize>>,
    pub(super) languages: Mutex<FxHashMap<FixedBitSet, &'static Language>>,
}

/// A file that has been loaded.
#[derive(Clone, Copy)]
pub(crate) struct LayerFile {
    pub path: &'static str,
    pub text: &'static str,
    /// The name of its layer.
    pub name: &'static str,
}

thread_local! {
    static EXTENDED: Cell<Option<&'static Registry>> = const { Cell::new(None) };
}

impl Registry {
    pub fn get() -> Result<&'static Registry, Diagnostic> {
        static LINKED: LazyLock<Result<Registry, String>> = LazyLock::new(|| {
            let mut layers: Vec<&Layer> = inventory::iter::<Layer>.into_iter().collect();
            layers.sort_by_key(|it| (it.name, it.site.rank(), it.site.file, it.site.line));
            let passes = inventory::iter::<Pass>.into_iter().collect();
            let mut registry = Registry::new(layers, passes, Vec::new())?;
            registry.number_classes(0);
            Ok(registry)
        });
        let linked = || LINKED.as_ref().map_err(|message| Diagnostic::new(Severity::Bug, message));
        EXTENDED.get().map_or_else(linked, Ok)
    }

    /// Makes this one with some additions the registry of the thread.
    pub fn extend(
        &self,
        layers: &[&'static Layer],
        passes: &[&'static Pass],
        files: &[LayerFile],
    ) -> Result<&'static Registry, String> {
        let mut extended = Registry::new(
            [&self.layers, layers].concat(),
            [&self.passes, passes].concat(),
            [&self.files, files].concat(),
        )?;
        extended.number_classes(self.classes.len());
        let extended: &Registry = Box::leak(Box::new(extended));
        EXTENDED.set(Some(extended));
        Ok(extended)
    }

    /// Goes back to an earlier registry, or with none to that of the binary.
    pub fn restore(earlier: Option<&'static Registry>) {
        EXTENDED.set(earlier);
    }

    fn number_classes(&mut self, first: usize) {
        for (id, class) in self.classes.iter().enumerate().skip(first) {
            class.set_id(id);
        }
        self.hierarchy = Hierarchy::new(&self.classes);
    }

    fn new(
        layers: Vec<&'static Layer>,
        mut passes: Vec<&'static Pass>,
        files: Vec<LayerFile>,
    ) -> Result<Registry, String> {
        passes.sort_by_key(|it| (it.name, it.site.rank(), it.site.file, it.site.line));
        let mut numbers: FxHashMap<&str, Vec<usize>> = FxHashMap::default();
        let (mut classes, mut owners) = (vec![Phrase::class()], vec![0]);
        for (id, layer) in layers.iter().enumerate() {
            let namesakes = numbers.entry(layer.name).or_default();
            let mut rivals = namesakes.iter().map(|&other| layers[other].site);
            if let Some(rival) = rivals.find(|it| it.rank() == layer.site.rank()) {
                let Layer { name, site, .. } = layer;
                return Err(format!("layer `{name}` is declared at {rival} and at {site}"));
            }
            namesakes.push(id);
            classes.extend(layer.classes.iter().map(|class| class()));
            owners.resize(classes.len(), id);
        }
        let (ancestors, automatic, hierarchy, languages) = Default::default();
        let mut registry = Registry {
            layers,
            classes,
            owners,
            ancestors,
            automatic,
            hierarchy,
            passes,
            files,
            numbers,
            languages,
        };
        let ancestors = (0..registry.layers.len()).map(|layer| registry.find_ancestors(layer));
        registry.ancestors = ancestors.collect::<Result<_, _>>()?;
        let is_automatic = |&layer: &usize| registry.layers[layer].automatic;
        let needs = |layer: usize| {
            (layer, registry.ancestors[layer].ones().filter(|it| !is_automatic(it)).collect())
        };
        registry.automatic = (0..registry.layers.len()).filter(is_automatic).map(needs).collect();
        Ok(registry)
    }

    fn find_ancestors(&self, layer: usize) -> Result<FixedBitSet, String> {
        let mut ancestors = self.no_layers();
        let mut pending = vec![layer];
        while let Some(next) = pending.pop() {
            if ancestors.put(next) {
                continue;
            }
            let Layer { name, site, parents, .. } = self.layers[next];
            for parent in *parents {
                let declaration = format_args!("layer `{name}` ({site}) extends `{parent}`");
                match self.parent(next, parent) {
                    Some(parent) if parent != layer => pending.push(parent),
                    Some(_) => return Err(format!("{declaration}, which extends it in turn")),
                    None => {
                        let hint =
                            self.suggest(parent).map(|it| format!("; {it}")).unwrap_or_default();
                        return Err(format!("{declaration}, which does not exist{hint}"));
                    }
                }
            }
        }
        Ok(ancestors)
    }

    /// The layers with a name, from nanoc's own outwards.
    pub fn namesakes(&self, name: &str) -> &[usize] {
        match name.strip_prefix(BUILT_IN) {
            Some(rest) => self.namesakes(rest).get(..1).unwrap_or_default(),
            None => self.numbers.get(name).map_or(&[], Vec::as_slice),
        }
    }

    /// What a user means by a name or by the path of a layer file.
    pub fn find(&self, name: &str) -> Option<usize> {
        let file = self.files.iter().find(|file| file.path == name);
        self.namesakes(file.map_or(name, |file| file.name)).last().copied()
    }

    /// What a declaration means by a name. An extension's layer hides one of nanoc's, though not
    /// from nanoc itself.
    pub fn find_from(&self, site: Site, name: &str) -> Option<usize> {
        self.choose(site, self.namesakes(name))
    }

    /// The same for a parent, which may be the very layer that the child hides.
    pub fn parent(&self, child: usize, name: &str) -> Option<usize> {
        let site = self.layers[child].site;
        match self.namesakes(name) {
            [hidden @ .., own] if *own == child && !hidden.is_empty() => self.choose(site, hidden),
            all => self.choose(site, all),
        }
    }

    fn choose(&self, site: Site, namesakes: &[usize]) -> Option<usize> {
        let (&first, others) = namesakes.split_first()?;
        let is_visible = |&&it: &&usize| self.layers[it].site.rank() <= site.rank();
        Some(others.iter().rfind(is_visible).copied().unwrap_or(first))
    }

    pub fn is_hidden(&self, layer: usize) -> bool {
        self.namesakes(self.layers[layer].name).last() != Some(&layer)
    }

    pub fn suggest(&self, name: &str) -> Option<String> {
        did_you_mean(name, self.layers.iter().map(|layer| layer.name))
    }

    pub fn no_layers(&self) -> FixedBitSet {
        FixedBitSet::with_capacity(self.layers.len())
    }

    /// Whether `layer` inherits from `ancestor`, and is not the same.
    pub fn extends(&self, layer: usize, ancestor: usize) -> bool {
        layer != ancestor && self.ancestors[layer].contains(ancestor)
    }

    /// `layers` with their ancestors, and with the automatic layers whose parts are all there.
    pub fn close(&self, layers: impl IntoIterator<Item = usize>) -> FixedBitSet {
        let mut closed = self.no_layers();
        layers.into_iter().for_each(|layer| closed.union_with(&self.ancestors[layer]));
        for (layer, needs) in &self.automatic {
            closed.set(*layer, closed[*layer] || needs.is_subset(&closed));
        }
        closed
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn refusal(layers: &[(&'static str, &'static [&'static str])]) -> String {
        let declare = |(line, &(name, parents))| -> &'static Layer {
            Box::leak(Box::new(Layer::empty(
                name,
                parents,
                Site { file: "x.rs", line, module: "x" },
            )))
        };
        Registry::new((1..).zip(layers).map(declare).collect(), vec![], vec![]).err().unwrap()
    }

    #[test]
    fn bad_declarations_are_refused() {
        assert_eq!(
            refusal(&[("a", &[]), ("a", &[])]),
            "layer `a` is declared at x.rs:1 and at x.rs:2"
        );
        assert_eq!(
            refusal(&[("pair", &[]), ("b", &["piar"])]),
            "layer `b` (x.rs:2) extends `piar`, which does not exist; did you mean `pair`?"
        );
        assert_eq!(
            refusal(&[("a", &["b"]), ("b", &["a"])]),
            "layer `b` (x.rs:2) extends `a`, which extends it in turn"
        );
    }
}
