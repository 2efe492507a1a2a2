//! What each translating pass takes out of a language and what it puts in.

use super::Pass;
use crate::language::{Layer, Registry};
use crate::{Class, Diagnostic, Language};
use fixedbitset::FixedBitSet;

/// A set of *features*: the things that must be translated away when a target lacks them.
///
/// A feature is a concrete class, numbered as in the registry, or a layer, numbered after the
/// classes. Layers count if they are invariants or if some pass removes them.
pub(super) type Features = FixedBitSet;

pub(super) struct Translation {
    pub pass: &'static Pass,
    pub source: &'static Language,
    pub target: &'static Language,
    /// The layers named as its source that its target lacks.
    pub dropped: FixedBitSet,
    pub removes: Features,
    pub introduces: Features,
}

/// All the translations there are.
pub(super) struct Graph {
    pub registry: &'static Registry,
    pub translations: Vec<Translation>,
    /// The layers that are features.
    significant: FixedBitSet,
}

impl Graph {
    pub fn new(registry: &'static Registry, passes: &[&'static Pass]) -> Result<Graph, Diagnostic> {
        let mut significant = registry.no_layers();
        significant.extend((0..registry.layers.len()).filter(|&it| registry.layers[it].invariant));
        let mut translations = Vec::new();
        for &pass in passes.iter().filter(|pass| !pass.target.is_empty()) {
            let (source, target) = (pass.source_language()?, pass.target_language()?);
            let mut dropped = registry.no_layers();
            dropped.extend(pass.source_layers(registry));
            dropped.difference_with(&target.layers);
            if !pass.strict {
                significant.union_with(&dropped);
            }
            let (removes, introduces) = (Features::new(), Features::new());
            translations.push(Translation { pass, source, target, dropped, removes, introduces });
        }
        let mut graph = Graph { registry, translations: Vec::new(), significant };
        for mut translation in translations {
            translation.introduces = graph.features(translation.target);
            translation.removes = graph.removed_by(&translation);
            graph.translations.push(translation);
        }
        Ok(graph)
    }

    pub fn features(&self, language: &Language) -> Features {
        let classes = self.registry.classes.len();
        let mut features = Features::with_capacity(classes + self.registry.layers.len());
        let in_tree = |class: &&Class| !language.superclasses(class).any(|it| it.annotation);
        features.extend(language.constructs().filter(in_tree).map(Class::id));
        features.extend(language.layers.intersection(&self.significant).map(|it| classes + it));
        features
    }

    /// A language without the layers that only give it another syntax, and that `kept` lacks.
    pub fn without_notations(
        &self,
        language: &'static Language,
        kept: &Language,
    ) -> &'static Language {
        let is_notation = |&(id, layer): &(usize, &Layer)| {
            (layer.is_notation() || layer.start.is_some() && layer.classes.is_empty())
                && !self.significant[id]
                && !kept.layers[id]
        };
        let mut rest = language;
        for (id, _) in language.declarations().filter(is_notation) {
            let smaller = rest.without(&std::iter::once(id).collect());
            if self.features(smaller) == self.features(rest) {
                rest = smaller;
            }
        }
        rest
    }

    /// The class that a feature is, if it is one.
    pub fn class(&self, feature: usize) -> Option<&'static Class> {
        self.registry.classes.get(feature).copied()
    }

    /// The layer that a feature is or belongs to.
    pub fn layer(&self, feature: usize) -> usize {
        match self.class(feature) {
            Some(class) => self.registry.owners[class.id()],
            None => feature - self.registry.classes.len(),
        }
    }

    /// The features of the layers named as the source, and invariants that refine a dropped one.
    fn removed_by(&self, translation: &Translation) -> Features {
        let Translation { pass, source, dropped, .. } = translation;
        let registry = self.registry;
        let layers: Vec<usize> = pass.source_layers(registry).collect();
        let named = |&feature: &usize| pass.strict || layers.contains(&self.layer(feature));
        let mut removes: Features = self.features(source).ones().filter(named).collect();
        removes.grow(translation.introduces.len());
        for layer in self.significant.ones().filter(|&layer| registry.layers[layer].invariant) {
            let mut refined = registry.ancestors[layer].intersection(dropped);
            if refined.any(|ancestor| registry.layers[ancestor].invariant) {
                removes.insert(registry.classes.len() + layer);
            }
        }
        removes.difference_with(&translation.introduces);
        removes
    }
}

impl Translation {
    /// The language that a program in `input` is in afterwards.
    pub fn apply(&self, input: &'static Language) -> &'static Language {
        if self.pass.strict { self.target } else { input.without(&self.dropped).with(self.target) }
    }

    /// Checks that each construct which the pass must remove has a rule.
    pub fn check_rules(&self, graph: &Graph) -> Result<(), Diagnostic> {
        let Some(rules) = self.pass.rules else { return Ok(()) };
        let needed = if self.pass.strict { &graph.features(self.source) } else { &self.removes };
        for class in needed.ones().filter_map(|feature| graph.class(feature)) {
            if !rules.iter().any(|rule| rule.may_consume(self.source, class)) {
                let reason = match self.target.has(class) {
                    true => "a strict translator carries nothing over".to_owned(),
                    false => format!("its target `{}` has no such construct", self.target),
                };
                return Err(self.pass.mistake(&format!("has no rule for {class}, and {reason}")));
            }
        }
        Ok(())
    }
}

impl Language {
    /// Its invariant layers.
    pub(super) fn invariants(&self) -> impl Iterator<Item = usize> + use<'_> {
        self.declarations().filter(|(_, layer)| layer.invariant).map(|(id, _)| id)
    }

    /// The invariants that a pass written for `source` would not keep. One that only refines
    /// another stands or falls with that one.
    pub(super) fn invariants_unknown_to(&self, source: &Language) -> Vec<usize> {
        let refines = |layer| self.invariants().any(|other| self.registry.extends(layer, other));
        self.invariants().filter(|&it| !refines(it) && !source.layers.contains(it)).collect()
    }
}
