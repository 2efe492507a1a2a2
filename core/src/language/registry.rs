//! Every layer and class linked into this binary, numbered in an order that link order does not
//! affect.

use super::{Class, Construct, Language, Layer, Phrase};
use crate::{Diagnostic, Severity, did_you_mean};
use fixedbitset::FixedBitSet;
use rustc_hash::FxHashMap;
use std::sync::{LazyLock, Mutex};

pub(crate) struct Registry {
    /// Sorted by name.
    pub layers: Vec<&'static Layer>,
    pub classes: Vec<&'static Class>,
    /// For each layer, itself and all its ancestors.
    pub ancestors: Vec<FixedBitSet>,
    numbers: FxHashMap<&'static str, usize>,
    pub(super) languages: Mutex<FxHashMap<FixedBitSet, &'static Language>>,
}

impl Registry {
    pub fn get() -> Result<&'static Registry, Diagnostic> {
        static REGISTRY: LazyLock<Result<Registry, String>> = LazyLock::new(|| {
            let registry = Registry::new(inventory::iter::<Layer>.into_iter().collect())?;
            registry.classes.iter().enumerate().for_each(|(id, class)| class.set_id(id));
            Ok(registry)
        });
        REGISTRY.as_ref().map_err(|message| Diagnostic::new(Severity::Bug, message))
    }

    fn new(mut layers: Vec<&'static Layer>) -> Result<Registry, String> {
        layers.sort_by_key(|layer| (layer.name, layer.site.file, layer.site.line));
        if let Some([a, b]) = layers.windows(2).find(|pair| pair[0].name == pair[1].name) {
            return Err(format!("layer `{}` is declared at {} and at {}", a.name, a.site, b.site));
        }
        let declared = layers.iter().flat_map(|layer| layer.classes).map(|class| class());
        let mut registry = Registry {
            classes: std::iter::once(Phrase::class()).chain(declared).collect(),
            numbers: layers.iter().enumerate().map(|(id, layer)| (layer.name, id)).collect(),
            ancestors: Vec::new(),
            languages: Mutex::default(),
            layers,
        };
        let ancestors = (0..registry.layers.len()).map(|layer| registry.find_ancestors(layer));
        registry.ancestors = ancestors.collect::<Result<_, _>>()?;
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
                match self.find(parent) {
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

    pub fn find(&self, name: &str) -> Option<usize> {
        self.numbers.get(name).copied()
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
        let is_met = |layer: usize| {
            let missing = self.ancestors[layer].difference(&closed);
            missing.map(|missing| self.layers[missing]).all(|missing| missing.automatic)
        };
        let automatic: Vec<usize> = closed.zeroes().filter(|&layer| is_met(layer)).collect();
        closed.extend(automatic);
        closed
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn refusal(layers: &[(&'static str, &'static [&'static str])]) -> String {
        let declare = |(line, &(name, parents))| -> &'static Layer {
            Box::leak(Box::new(Layer {
                name,
                parents,
                summary: "",
                site: crate::Site { file: "x.rs", line, module: "x" },
                automatic: false,
                invariant: false,
                partial: false,
                library: None,
                refusals: &[],
                classes: &[],
                extensions: &[],
                withdrawals: &[],
                categories: &[],
                skips: &[],
                levels: &[],
                productions: &[],
                start: None,
            }))
        };
        Registry::new((1..).zip(layers).map(declare).collect()).err().unwrap()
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
