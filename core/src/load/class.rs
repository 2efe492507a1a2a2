//! `class`, in a layer file.

use super::names::Names;
use super::{keep, keep_all, leak};
use crate::language::{ClassOf, Element, FieldInfo};
use crate::{Class, Construct, Diagnostic, Phrase};
use nanoc_notation::{self as notation, Count};
use std::sync::OnceLock;

/// Declares all the classes of a file, whose fields may name any of them.
pub(super) fn declare(
    names: &mut Names,
    all: &[&notation::Class],
) -> Result<&'static [ClassOf], Diagnostic> {
    let (first, mut cells) = (names.classes.len(), Vec::new());
    for written in all {
        if names.classes[first..].iter().any(|it| written.name == it.0) {
            return Err(names
                .file
                .error(written.name.span(), "this file has such a class already"));
        }
        let cell: &OnceLock<Class> = keep(OnceLock::new());
        names
            .classes
            .push((leak(&written.name), keep(move || cell.get().unwrap_or(Phrase::class()))));
        cells.push(cell);
    }
    for (written, cell) in all.iter().zip(cells) {
        let parents = keep_all(written.parents.iter().map(|it| parent(names, it)))?;
        let fields = match &written.fields {
            Some(fields) => keep_all(fields.iter().map(|it| field(names, it)))?,
            None => parents.iter().flat_map(|it| it().fields).copied().collect::<Vec<_>>().leak(),
        };
        let notation::Class { is_abstract, is_annotation, .. } = **written;
        _ = cell.set(Class::new(
            leak(&written.name),
            names.file.name,
            parents,
            fields,
            is_abstract,
            is_annotation,
        ));
    }
    Ok(names.classes[first..].iter().map(|it| it.1).collect::<Vec<_>>().leak())
}

pub(super) fn parent(names: &Names, path: &notation::Path) -> Result<ClassOf, Diagnostic> {
    let class = names.class(path)?;
    let problem = if path.last != class().name() {
        "a class comes after its parents"
    } else if !class().is_abstract {
        "only an abstract class has subclasses"
    } else {
        return Ok(class);
    };
    Err(names.file.error(path.span(), problem))
}

fn field(names: &Names, written: &notation::Field) -> Result<FieldInfo, Diagnostic> {
    let word = if written.element.prefix.is_empty() {
        written.element.last.to_string()
    } else {
        String::new()
    };
    let element = match word.as_str() {
        "Binder" => Element::Binder,
        "Name" => Element::Name,
        "Symbol" => Element::Symbol,
        "i64" => Element::Integer,
        "bool" => Element::Boolean,
        _ => Element::Child(names.class(&written.element)?),
    };
    let (name, scopes) = (leak(&written.name), written.scopes.clone().leak());
    Ok(FieldInfo {
        name,
        element,
        many: written.count != Count::One,
        export: written.export,
        scopes,
    })
}
