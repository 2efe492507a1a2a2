//! `syntax`, in a layer file. The parts of a production must fit the fields of its class.

use super::names::Names;
use super::{keep_all, leak};
use crate::language::{Element, FieldInfo, Layer};
use crate::syntax::{CategoryInfo, Count, Item, Production, Yields};
use crate::tree::{Constant, Content};
use crate::{Class, Diagnostic, did_you_mean};
use nanoc_notation::{self as notation, Ident, Lit, Path};

pub(super) fn declare(
    names: &Names,
    layer: &Layer,
    left: &Path,
    written: &notation::Production,
) -> Result<Production, Diagnostic> {
    let (file, category, items) =
        (names.file, names.category(left)?, items(names, &written.items)?);
    let parts: Vec<(&Ident, Value)> =
        written.labels().zip(items.iter().filter_map(Value::of)).collect();
    let (yields, content) = match &written.yields {
        notation::Yields::Action(block) => return Err(file.needs_rust(block.span())),
        notation::Yields::Part(_) => (Yields::Part, parts[0].1),
        notation::Yields::Class(path, constants) => {
            let class = names.class(path)?;
            let values: Vec<(&Ident, Constant)> =
                constants.iter().map(|it| (&it.0, constant(&it.1))).collect();
            let given = parts
                .iter()
                .copied()
                .chain(values.iter().map(|it| (it.0, Value::of_constant(it.1))));
            check_fields(names, path, class(), given.collect())?;
            let constants = values.iter().map(|it| (leak(it.0), it.1)).collect::<Vec<_>>().leak();
            (Yields::Class(class, constants), Value::one(Content::Node))
        }
    };
    if category.token.is_some() {
        return Err(file.error(
            left.span(),
            format!("`{}` is a token, so it has no productions", category.name),
        ));
    } else if content != Value::one(category.content) {
        let message = format!(
            "this makes {content}, but a `{}` is {}",
            category.name,
            Value::one(category.content)
        );
        return Err(file.error(written.span, message));
    }
    let level = written.level.as_ref().map(|it| level(names, layer, it)).transpose()?;
    Ok(Production {
        left: category,
        items,
        level,
        yields,
        site: file.site(written.span),
        action: None,
    })
}

fn check_fields(
    names: &Names,
    path: &Path,
    class: &Class,
    given: Vec<(&Ident, Value)>,
) -> Result<(), Diagnostic> {
    let file = names.file;
    if class.is_abstract {
        return Err(
            file.error(path.span(), format!("`{}` is abstract, so it has no nodes", class.name()))
        );
    }
    for (position, &(label, value)) in given.iter().enumerate() {
        let wanted = Value::of_field(&class.fields[names.field(class, label)?]);
        if given[..position].iter().any(|it| it.0 == label) {
            return Err(file.error(label.span(), format!("`{label}` is given twice")));
        } else if value != wanted {
            return Err(
                file.error(label.span(), format!("this is {value}, but the field holds {wanted}"))
            );
        }
    }
    match class.fields.iter().find(|field| !given.iter().any(|it| it.0 == field.name)) {
        Some(FieldInfo { name, .. }) => {
            Err(file.error(path.span(), format!("no part is labelled `{name}`, which this needs")))
        }
        None => Ok(()),
    }
}

/// The kind of value that a part has, or that a field holds.
#[derive(Clone, Copy, PartialEq)]
pub(super) struct Value {
    pub content: Content,
    pub many: bool,
}

impl Value {
    pub fn one(content: Content) -> Value {
        Value { content, many: false }
    }

    fn of(item: &Item) -> Option<Value> {
        let Item::Part { category, count, .. } = item else { return None };
        Some(Value { content: category.content, many: !matches!(count, Count::One) })
    }

    pub fn of_constant(constant: Constant) -> Value {
        Value::one(match constant {
            Constant::Text(_) => Content::Symbol,
            Constant::Boolean(_) => Content::Boolean,
            Constant::Integer(_) => Content::Integer,
        })
    }

    pub fn of_field(field: &FieldInfo) -> Value {
        let content = match field.element {
            Element::Child(_) => Content::Node,
            Element::Binder | Element::Name => Content::Name,
            Element::Integer => Content::Integer,
            Element::Boolean => Content::Boolean,
            Element::Symbol => Content::Symbol,
        };
        Value { content, many: field.many }
    }
}

impl std::fmt::Display for Value {
    fn fmt(&self, formatter: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        let noun = match self.content {
            Content::Node => "phrase",
            Content::Name => "name",
            Content::Symbol => "text",
            Content::Integer => "number",
            Content::Boolean => "boolean",
            Content::List => "Rust list",
        };
        if self.many {
            write!(formatter, "a list or an option of {noun}s")
        } else {
            write!(formatter, "a {noun}")
        }
    }
}

/// The notation has let through only those that fit.
pub(super) fn constant(literal: &Lit) -> Constant {
    match literal {
        Lit::Str(text) => Constant::Text(leak(text.value())),
        Lit::Int(number) => Constant::Integer(number.base10_parse().unwrap_or_default()),
        other => Constant::Boolean(matches!(other, Lit::Bool(it) if it.value)),
    }
}

pub(super) fn items(names: &Names, all: &[notation::Item]) -> Result<&'static [Item], Diagnostic> {
    keep_all(all.iter().map(|written| {
        Ok(match written {
            notation::Item::Literal(text) => Item::Literal(leak(text.value())),
            notation::Item::Part { label, category, count, nonempty, separator } => {
                let count = match count {
                    notation::Count::One => Count::One,
                    notation::Count::Optional => Count::Optional,
                    notation::Count::Many => {
                        Count::Many { nonempty: *nonempty, separator: items(names, separator)? }
                    }
                };
                Item::Part { label: leak(label), category: names.category(category)?, count }
            }
            notation::Item::Break => Item::Break,
            notation::Item::IndentedBreak => Item::IndentedBreak,
            notation::Item::Newline => Item::Newline,
            notation::Item::Glue => Item::Glue,
        })
    }))
}

/// A category whose values are nodes.
pub(super) fn phrases(names: &Names, path: &Path) -> Result<&'static CategoryInfo, Diagnostic> {
    let category =
        Some(names.category(path)?).filter(|it| it.content == Content::Node && it.token.is_none());
    category.ok_or_else(|| {
        names.file.error(path.span(), "this needs a category whose value is a `Node`")
    })
}

pub(super) fn level(
    names: &Names,
    layer: &Layer,
    name: &Ident,
) -> Result<&'static str, Diagnostic> {
    let inherited = names.language.active_layers().into_iter().flat_map(|it| it.levels);
    let known: Vec<&str> = inherited.chain(layer.levels).map(|it| it.name).collect();
    known.iter().copied().find(|it| name == it).ok_or_else(|| {
        let error = names.file.error(name.span(), format!("unknown precedence `{name}`"));
        error
            .note(format!("the levels are {}", known.join(", ")))
            .maybe_help(did_you_mean(&name.to_string(), known))
    })
}
