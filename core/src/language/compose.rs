//! Languages: sets of layers, each set made once.

use super::hierarchy::Hierarchy;
use super::{Class, Layer, Registry, Withdrawal};
use crate::syntax::Syntax;
use crate::{Diagnostic, Severity, dispatch};
use fixedbitset::FixedBitSet;
use std::fmt;
use std::sync::{OnceLock, PoisonError};

/// A set of layers that is closed under inheritance.
///
/// There is one value for each set, so `lc+pair`, `pair+lc` and `lcpair` are the same language.
pub struct Language {
    pub(crate) registry: &'static Registry,
    pub(crate) layers: FixedBitSet,
    /// The layers of which only the classes are left.
    pub(crate) silenced: FixedBitSet,
    /// The layers whose syntax another one replaces.
    pub(crate) muted: FixedBitSet,
    /// The classes that its layers declare and do not withdraw.
    pub(crate) classes: FixedBitSet,
    hierarchy: Hierarchy,
    pub(super) name: OnceLock<String>,
    pub(crate) syntax: OnceLock<Result<Syntax, Diagnostic>>,
}

impl Language {
    pub(crate) fn of(
        registry: &'static Registry,
        layers: impl IntoIterator<Item = usize>,
    ) -> &'static Language {
        let closed = registry.close(layers);
        let mut languages = registry.languages.lock().unwrap_or_else(PoisonError::into_inner);
        let entry = languages.entry(closed);
        entry.or_insert_with_key(|layers| Box::leak(Box::new(Language::new(registry, layers))))
    }

    fn new(registry: &'static Registry, layers: &FixedBitSet) -> Language {
        let included = || layers.ones().map(|layer| registry.layers[layer]);
        let mut hierarchy = registry.hierarchy.clone();
        for (class, superclass) in included().flat_map(|layer| layer.extensions) {
            hierarchy.extend(class().id(), superclass().id());
        }
        let mut withdrawn = Vec::new();
        let mut silenced = registry.no_layers();
        for layer in layers.ones() {
            for withdrawal in registry.layers[layer].withdrawals {
                match *withdrawal {
                    Withdrawal::Class(class) => withdrawn.push(class().id()),
                    Withdrawal::Layer(name) => {
                        let root = registry.find_from(registry.layers[layer].site, name);
                        let below =
                            |&it: &usize| root.is_some_and(|root| registry.ancestors[it][root]);
                        silenced.extend(
                            registry.ancestors[layer]
                                .ones()
                                .filter(|&it| it != layer)
                                .filter(below),
                        );
                    }
                    _ => {}
                }
            }
        }
        let mut classes = FixedBitSet::with_capacity(registry.classes.len());
        let declared = included().flat_map(|layer| layer.classes).map(|class| class().id());
        classes.extend(
            declared.filter(|&class| !withdrawn.iter().any(|&it| hierarchy.has(class, it))),
        );
        let mut muted = registry.no_layers();
        let notations: Vec<_> =
            layers.ones().filter(|&it| registry.layers[it].is_notation()).collect();
        let is_last = |&it: &usize| !notations.iter().any(|&other| registry.extends(other, it));
        for notation in notations.iter().copied().filter(is_last) {
            muted.extend(layers.ones().filter(|&it| !registry.ancestors[it][notation]));
        }
        let (layers, name, syntax) = (layers.clone(), OnceLock::new(), OnceLock::new());
        Language { registry, layers, silenced, muted, classes, hierarchy, name, syntax }
    }

    /// The composition of two languages.
    pub fn with(&self, other: &Language) -> &'static Language {
        Language::of(self.registry, self.layers.union(&other.layers))
    }

    /// This language without `layers` and without whatever extends them.
    pub(crate) fn without(&self, layers: &FixedBitSet) -> &'static Language {
        let stays = |&layer: &usize| self.registry.ancestors[layer].is_disjoint(layers);
        Language::of(self.registry, self.layers.ones().filter(stays))
    }

    /// This language without a layer, and without those that extend it.
    pub fn without_layer(&self, name: &str) -> Result<&'static Language, Diagnostic> {
        let registry = self.registry;
        Language::named(name)?;
        let Some(layer) = registry.find(name).filter(|&it| self.layers[it]) else {
            return Err(Diagnostic::error(format!("`{self}` has no layer `{name}`")));
        };
        let rest = self.without(&std::iter::once(layer).collect());
        if rest.layers[layer] {
            let parts = registry.layers[layer].parents.join("`, `");
            return Err(Diagnostic::error(format!("`{name}` is there whenever its parts are"))
                .help(format!("take away one of `{parts}`")));
        }
        Ok(rest)
    }

    /// The language that the library of its programs is written in, if they have one.
    pub fn library(&self) -> Option<&'static Language> {
        let named = |(_, layer): (_, &Layer)| self.registry.find_from(layer.site, layer.library?);
        let layers: Vec<usize> = self.active().filter_map(named).collect();
        (!layers.is_empty()).then(|| Language::of(self.registry, layers))
    }

    /// Its layers that bring a library.
    pub(crate) fn linking(&self) -> FixedBitSet {
        self.declarations().filter(|(_, layer)| layer.library.is_some()).map(|it| it.0).collect()
    }

    /// The language of one of its programs together with the library.
    pub fn linked(&'static self) -> &'static Language {
        self.library().map_or(self, |library| self.with(library))
    }

    /// Whether a layer is part of the language.
    pub fn includes(&self, layer: &str) -> bool {
        self.registry.namesakes(layer).iter().any(|&layer| self.layers.contains(layer))
    }

    pub(crate) fn declarations(&self) -> impl Iterator<Item = (usize, &'static Layer)> + use<'_> {
        self.layers.ones().map(|layer| (layer, self.registry.layers[layer]))
    }

    /// The layers that give it more than classes.
    pub(crate) fn active(&self) -> impl Iterator<Item = (usize, &'static Layer)> + use<'_> {
        self.declarations().filter(|&(layer, _)| !self.silenced[layer])
    }

    /// Whether any of its layers is not nanoc's own.
    pub fn has_extensions(&self) -> bool {
        self.declarations().any(|(_, layer)| !layer.site.is_built_in())
    }

    /// Whether it keeps only the classes of some of its layers, and so lacks their checks.
    pub fn withdraws_layers(&self) -> bool {
        !self.silenced.is_clear()
    }

    pub(crate) fn is_active(&self, layer: &str) -> bool {
        self.registry.namesakes(layer).iter().any(|&it| self.layers[it] && !self.silenced[it])
    }

    /// The declarations of the layers that give it more than classes, ancestors first.
    #[doc(hidden)]
    pub fn active_layers(&self) -> Vec<&'static Layer> {
        let mut layers: Vec<(usize, &Layer)> = self.active().collect();
        layers.sort_by_key(|&(id, _)| self.registry.ancestors[id].count_ones(..));
        layers.into_iter().map(|(_, layer)| layer).collect()
    }

    /// The same language in its usual syntax, if a layer replaces that.
    #[doc(hidden)]
    pub fn in_usual_syntax(&self) -> &'static Language {
        self.without(&self.declarations().filter(|it| it.1.is_notation()).map(|it| it.0).collect())
    }

    /// The declaration of the layer that a class belongs to.
    #[doc(hidden)]
    pub fn layer_of(&self, class: &Class) -> &'static Layer {
        self.registry.layers[self.registry.owners[class.id()]]
    }

    /// Whether a class is declared by one of its layers and not withdrawn.
    #[inline]
    pub fn has(&self, class: &Class) -> bool {
        self.classes.contains(class.id())
    }

    /// The concrete classes of the language.
    pub fn constructs(&self) -> impl Iterator<Item = &'static Class> + use<'_> {
        self.classes.ones().map(|class| self.registry.classes[class]).filter(|it| !it.is_abstract)
    }

    /// Whether `class` is `ancestor` or, in this language, below it.
    #[doc(hidden)]
    pub fn is_subclass(&self, class: &Class, ancestor: &Class) -> bool {
        self.descends(class.id(), ancestor.id())
    }

    #[inline]
    pub(crate) fn descends(&self, class: usize, ancestor: usize) -> bool {
        self.hierarchy.has(class, ancestor)
    }

    pub(crate) fn superclasses(&self, class: &Class) -> impl Iterator<Item = &'static Class> {
        self.hierarchy.above(class.id()).map(|class| self.registry.classes[class])
    }

    /// Checks that the layers fit together in their classes, their grammar and their operators.
    pub fn check(&'static self) -> Result<(), Diagnostic> {
        self.check_classes()?;
        self.check_withdrawals()?;
        self.check_notations()?;
        self.syntax()?.check()?;
        self.linked().syntax()?;
        dispatch::check_operators(self.linked())
    }

    /// A layer that counts on a library cannot do without it.
    fn check_withdrawals(&self) -> Result<(), Diagnostic> {
        let (registry, linking) = (self.registry, self.linking());
        let Some(gone) = linking.intersection(&self.silenced).next() else { return Ok(()) };
        let withdraws =
            |it: &Layer| it.withdrawals.iter().any(|it| matches!(it, Withdrawal::Layer(_)));
        let Some((withdrawer, first)) = self.active().find(|it| withdraws(it.1)) else {
            return Ok(());
        };
        let needs_it = |id| registry.extends(id, gone) && !registry.ancestors[id][withdrawer];
        self.active().find(|it| needs_it(it.0)).map_or(Ok(()), |(_, second)| {
            let ([a, b], gone) = ([first.name, second.name], registry.layers[gone].name);
            let problem = format!("one withdraws `{gone}`, which the other extends");
            Err(Diagnostic::error(format!("layers `{a}` and `{b}` clash: {problem}")))
        })
    }

    fn check_notations(&self) -> Result<(), Diagnostic> {
        let mut notations = self.declarations().filter(|it| it.1.is_notation()).map(|it| it.1.name);
        match (self.layers.is_subset(&self.muted), notations.next(), notations.next()) {
            (true, Some(a), Some(b)) => Err(Diagnostic::error(format!(
                "layers `{a}` and `{b}` clash: each replaces all the syntax"
            ))),
            _ => Ok(()),
        }
    }

    /// The view of a superclass reads the first fields of a node, so those must be its fields.
    pub(crate) fn check_classes(&self) -> Result<(), Diagnostic> {
        let shape = |field: &super::FieldInfo| {
            (field.name, field.many, std::mem::discriminant(&field.element))
        };
        for class in self.constructs() {
            for parent in self.superclasses(class).filter(|parent| parent.id() != class.id()) {
                let inherited = class.fields.iter().take(parent.fields.len());
                let problem = if !parent.is_abstract {
                    "which is not abstract".to_owned()
                } else if !inherited.map(shape).eq(parent.fields.iter().map(shape)) {
                    let names: Vec<&str> = parent.fields.iter().map(|field| field.name).collect();
                    format!("so its fields must start with the same `{}`", names.join("`, `"))
                } else {
                    continue;
                };
                let message = format!("{class} extends {parent}, {problem}");
                return Err(
                    Diagnostic::new(Severity::Bug, message).in_file(self.layer_of(class).site)
                );
            }
        }
        Ok(())
    }
}

impl PartialEq for Language {
    fn eq(&self, other: &Language) -> bool {
        std::ptr::eq(self, other)
    }
}

impl fmt::Display for Language {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.pad(self.name())
    }
}

impl fmt::Debug for Language {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.pad(self.name())
    }
}
