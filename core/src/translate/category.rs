//! The categories in which the phrases of a class are written.

use crate::syntax::CategoryInfo;
use crate::{Class, Construct, Language, List, Phrase};
use std::cmp::Reverse;

pub(super) type Categories = List<&'static CategoryInfo>;

impl Language {
    /// Those that `quote` gives the class or a superclass, the most specific first. Without any, they
    /// are those that have a production for it.
    pub(super) fn categories_of(&self, class: &Class) -> Categories {
        if class.id() == Phrase::class().id() {
            return List::new();
        }
        let layers = self.active_layers();
        let mut quoted: Vec<_> = layers.iter().flat_map(|layer| layer.quotations).collect();
        quoted.retain(|(above, _)| self.is_subclass(class, above()));
        quoted.sort_by_key(|(above, _)| Reverse(self.superclasses(above()).count()));
        if !quoted.is_empty() {
            return distinct(quoted.iter().map(|it| it.1));
        }
        let productions = layers.iter().flat_map(|layer| layer.productions);
        let own = productions.filter(|it| it.class().is_some_and(|it| self.is_subclass(it, class)));
        distinct(own.map(|it| it.left))
    }

    /// What a template may be if nothing says: a program without a library, or whatever can be quoted.
    pub(super) fn usual_categories(&self) -> Categories {
        let start = self.without(&self.linking()).start().ok().flatten();
        let layers = self.active_layers();
        let quoted = layers.iter().flat_map(|layer| layer.quotations).map(|it| it.1);
        let added = layers.iter().filter(|it| !it.site.is_built_in()).flat_map(|it| it.productions);
        let own = added.filter(|it| it.class().is_some()).map(|it| it.left);
        distinct(start.into_iter().chain(quoted).chain(own))
    }

    pub(super) fn declares(&self, category: &CategoryInfo) -> bool {
        self.declarations().flat_map(|it| it.1.categories).any(|&it| std::ptr::eq(it, category))
    }
}

pub(super) fn distinct(all: impl Iterator<Item = &'static CategoryInfo>) -> Categories {
    let mut kept = Categories::new();
    for category in all {
        if !kept.iter().any(|&it| std::ptr::eq(it, category)) {
            kept.push(category);
        }
    }
    kept
}
