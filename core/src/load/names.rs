//! What the names of classes and categories mean in a layer file.

use super::keep;
use crate::language::{ClassOf, Layer, LayerFile};
use crate::syntax::CategoryInfo;
use crate::{Class, Construct, Diagnostic, Language, Phrase, did_you_mean, join_words};
use nanoc_notation::Path;

pub(super) struct Names {
    pub file: LayerFile,
    /// The layers that are in scope.
    pub language: &'static Language,
    /// The file's own, which hide the others.
    pub classes: Vec<(&'static str, ClassOf)>,
    pub categories: Vec<&'static CategoryInfo>,
}

/// The things of one kind that a layer declares, with their names.
type Declared<T> = fn(&'static Layer) -> Vec<(&'static str, T)>;

impl Names {
    pub fn new(file: LayerFile, language: &'static Language) -> Names {
        let classes = vec![("Phrase", keep(Phrase::class as fn() -> &'static Class) as ClassOf)];
        Names { file, language, classes, categories: Vec::new() }
    }

    pub fn class(&self, path: &Path) -> Result<ClassOf, Diagnostic> {
        let declared: Declared<ClassOf> =
            |layer| layer.classes.iter().map(|&it| (it().name(), it)).collect();
        self.find("class", path, &self.classes, declared)
    }

    pub fn category(&self, path: &Path) -> Result<&'static CategoryInfo, Diagnostic> {
        let own: Vec<_> = self.categories.iter().map(|&it| (it.name, it)).collect();
        self.find("category", path, &own, |layer| {
            layer.categories.iter().map(|&it| (it.name, it)).collect()
        })
    }

    /// `layer::Name` is that layer's. Otherwise a layer's name hides those of its ancestors.
    fn find<T: Copy>(
        &self,
        kind: &str,
        path: &Path,
        own: &[(&'static str, T)],
        declared: Declared<T>,
    ) -> Result<T, Diagnostic> {
        let (name, registry) = (path.last.to_string(), self.language.registry);
        let qualifier =
            path.prefix.last().map(|it| it.to_string().trim_start_matches("r#").replace('_', "-"));
        let is_meant =
            |layer: &str| qualifier.as_ref().is_none_or(|it| it == &layer.replace('_', "-"));
        if let Some(found) =
            own.iter().rfind(|it| it.0 == name).filter(|_| is_meant(self.file.name))
        {
            return Ok(found.1);
        }
        let in_layer = |id: usize| {
            Some((id, declared(registry.layers[id]).into_iter().find(|it| it.0 == name)?.1))
        };
        let layers = self.language.layers.ones().filter(|&id| is_meant(registry.layers[id].name));
        let mut found: Vec<(usize, T)> = layers.filter_map(in_layer).collect();
        let owners: Vec<usize> = found.iter().map(|it| it.0).collect();
        let rank = |id: usize| registry.layers[id].site.rank();
        found.retain(|it| {
            !owners.iter().any(|&other| registry.extends(other, it.0) || rank(other) > rank(it.0))
        });
        let qualified =
            |id: usize| format!("`{}::{name}`", registry.layers[id].name.replace('-', "_"));
        match found[..] {
            [(_, only)] => Ok(only),
            [] => {
                let visible = self.language.declarations().flat_map(|it| declared(it.1));
                let known: Vec<&str> = own.iter().copied().chain(visible).map(|it| it.0).collect();
                let elsewhere = self.language.layers.zeroes().filter_map(in_layer).map(|it| it.0);
                let nearest = elsewhere.min_by_key(|&id| registry.ancestors[id].count_ones(..));
                let advice = nearest.map(|id| {
                    format!("layer `{}` has it: make that a parent", registry.layers[id].name)
                });
                let error = self.file.error(path.span(), format!("unknown {kind} `{name}`"));
                Err(error.maybe_help(advice.or_else(|| did_you_mean(&name, known))))
            }
            _ => {
                let error =
                    self.file.error(path.span(), format!("several layers have a {kind} `{name}`"));
                Err(error.help(format!(
                    "write {}",
                    join_words(found.iter().map(|it| qualified(it.0)), "or")
                )))
            }
        }
    }

    /// The position of a field.
    pub fn field(&self, class: &Class, name: &nanoc_notation::Ident) -> Result<usize, Diagnostic> {
        class.field(&name.to_string()).ok_or_else(|| {
            let error =
                self.file.error(name.span(), format!("`{}` has no field `{name}`", class.name()));
            let fields = join_words(class.fields.iter().map(|it| format!("`{}`", it.name)), "and");
            error.note(if fields.is_empty() {
                "it has none".to_owned()
            } else {
                format!("it has {fields}")
            })
        })
    }
}
