//! Tries a layer file out once it is loaded, so that its mistakes show before a program meets them.

use super::File;
use crate::language::Element;
use crate::syntax::{CategoryInfo, Item, Production};
use crate::translate::RuleSet;
use crate::{Class, Diagnostic, Language, Pass, Program};

pub(super) fn try_layer(file: &File) -> Result<(), Diagnostic> {
    let language = Language::named(file.source.name)?;
    language.check_classes()?;
    language.syntax()?;
    let layers = language.active_layers();
    let productions: Vec<&Production> = layers.iter().flat_map(|it| it.productions).collect();
    for production in productions.iter().filter(|it| it.site.file == file.source.path) {
        let Some(class) = production.class() else { continue };
        check_parts(language, &productions, production, class)?;
        // What stands where an expression does must be one.
        let quoted = layers.iter().flat_map(|it| it.quotations);
        let reaches = |category| {
            within(&productions, category).iter().any(|&it| std::ptr::eq(it, production.left))
        };
        let expected: Vec<&Class> = quoted.filter(|it| reaches(it.1)).map(|it| it.0()).collect();
        if let Some(last) =
            expected.last().filter(|_| !expected.iter().any(|it| language.is_subclass(class, it)))
        {
            let (name, category, parent) = (class.name(), production.left.name, last.name());
            let error = Diagnostic::error(format!(
                "`{name}` is no `{parent}`, so it cannot be a phrase of `{category}`"
            ));
            return Err(error
                .help(format!("declare it as `class {name}: {parent}`"))
                .in_file(production.site));
        }
    }
    Ok(())
}

/// Refuses a part that is never of the class that its field holds.
fn check_parts(
    language: &Language,
    all: &[&Production],
    production: &Production,
    class: &Class,
) -> Result<(), Diagnostic> {
    for item in production.items {
        let Item::Part { label, category, .. } = *item else { continue };
        let Some(Element::Child(expected)) = class.field(label).map(|it| class.fields[it].element)
        else {
            continue;
        };
        let categories = within(all, category);
        let own = all
            .iter()
            .filter(|it| categories.iter().any(|&category| std::ptr::eq(category, it.left)));
        let made: Vec<&Class> = own.filter_map(|it| it.class()).collect();
        if !made.is_empty() && !made.iter().any(|it| language.is_subclass(it, expected())) {
            let message = format!(
                "`{label}` holds `{}`, and no phrase of `{}` is of that class",
                expected().name(),
                category.name
            );
            return Err(Diagnostic::error(message).in_file(production.site));
        }
    }
    Ok(())
}

/// A category, and those whose values it passes on.
fn within(
    productions: &[&Production],
    category: &'static CategoryInfo,
) -> Vec<&'static CategoryInfo> {
    let (mut found, mut done) = (vec![category], 0);
    while let Some(&next) = found.get(done) {
        for inner in
            productions.iter().filter(|it| std::ptr::eq(it.left, next)).filter_map(|it| it.inner())
        {
            found.extend((!found.iter().any(|&it| std::ptr::eq(it, inner))).then_some(inner));
        }
        done += 1;
    }
    found
}

pub(super) fn try_pass(pass: &'static Pass, library: Option<&Language>) -> Result<(), Diagnostic> {
    Pass::all()?;
    let both = pass.source_language()?.with(pass.target_language()?);
    let whole = library.filter(|_| both.library().is_some()).map_or(both, |it| both.with(it));
    let mut program = Program::new(whole.linked());
    RuleSet::new(&mut program, pass)?.try_out(&mut program)
}
