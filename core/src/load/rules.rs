//! `typing` and `translator`, in a layer file.

use super::names::Names;
use super::production::{Value, constant, phrases};
use super::{File, keep, keep_all, leak, words};
use crate::language::{Element, FieldInfo, TypingRule};
use crate::translate::{Pattern, Rule, Template, rewrite_as_declared};
use crate::tree::Content;
use crate::{Construct, Diagnostic, Language, Pass, Phrase};
use nanoc_notation::{self as notation, LitStr, Span};

pub(super) fn typing(names: &Names, written: &notation::Typing) -> Result<TypingRule, Diagnostic> {
    let class = names.class(&written.class)?;
    let of_type = |text: &LitStr| Template {
        source: leak(text.value()),
        category: None,
        site: names.file.site(text.span()),
    };
    let fields = keep_all(written.fields.iter().map(|(name, text)| {
        let field = &class().fields[names.field(class(), name)?];
        match Value::of_field(field).content {
            Content::Node | Content::Name => Ok((field.name, of_type(text))),
            _ => Err(names.file.error(
                name.span(),
                format!("`{name}` holds {}, which has no type", Value::of_field(field)),
            )),
        }
    }))?;
    Ok(TypingRule {
        class,
        fields,
        result: of_type(&written.result),
        site: names.file.site(written.class.span()),
    })
}

/// All the layers are in the registry. The classes of its source and its target are in scope too.
pub(super) fn translator(
    file: &File,
    written: &notation::Translator,
) -> Result<&'static Pass, Diagnostic> {
    let notation::Translator { notes, name, header, rules } = written;
    let [source, target] =
        [&header.source, &header.target].map(|all| words(all.iter().map(|it| &it.text)));
    let (own, site) = (file.source.name, file.source.site(name.span));
    let in_scope =
        Language::composed(source.iter().chain(target).copied().chain([own]), Some(site))?;
    let names = Names::new(file.source, in_scope);
    let alternatives =
        rules.iter().flat_map(|rule| rule.patterns.iter().map(move |it| (it, &rule.template)));
    let rules = keep_all(alternatives.map(|((span, written), result)| {
        let whole = FieldInfo {
            name: "",
            element: Element::Child(&Phrase::class),
            many: false,
            export: false,
            scopes: &[],
        };
        let pattern = pattern(&names, written, &whole)?;
        let class = if let Pattern::Class(class, _) = pattern { class } else { &Phrase::class };
        Ok(Rule {
            class,
            site: file.source.site(*span),
            declared: Some((pattern, template(&names, result)?)),
        })
    }))?;
    let [after, before, formerly] = [&header.after, &header.before, &header.formerly]
        .map(|all| words(all.iter().map(LitStr::value)));
    let notation::Header { check, strict, fallback, level, .. } = *header;
    Ok(keep(Pass {
        name: leak(&name.text),
        summary: leak(notes.summary.as_deref().unwrap_or_default()),
        site,
        source,
        target,
        check,
        strict,
        fallback,
        level,
        when: Some(header.when.as_ref().map_or(own, |it| leak(&it.text))),
        after,
        before,
        formerly,
        rules: Some(rules),
        run: rewrite_as_declared,
    }))
}

fn template(names: &Names, written: &notation::Template) -> Result<Template, Diagnostic> {
    let category = written.category.as_ref().map(|it| phrases(names, it)).transpose()?;
    Ok(Template {
        source: leak(written.text.value()),
        category,
        site: names.file.site(written.text.span()),
    })
}

/// A pattern for the value of a field.
fn pattern(
    names: &Names,
    written: &notation::Pattern,
    field: &FieldInfo,
) -> Result<Pattern, Diagnostic> {
    let held = Value::of_field(field);
    let expect = |matched: Value, span: Span| match matched == held {
        true => Ok(()),
        false => Err(names
            .file
            .error(span, format!("this matches {matched}, but the field holds {held}"))),
    };
    Ok(match written {
        notation::Pattern::Any => Pattern::Any,
        notation::Pattern::Bind(name, inner) => {
            Pattern::Bind(leak(name), keep(pattern(names, inner, field)?))
        }
        notation::Pattern::Class(path, fields) => {
            expect(Value::one(Content::Node), path.span())?;
            let class = names.class(path)?;
            let inner = fields.iter().map(|(name, inner)| {
                let field = &class().fields[names.field(class(), name)?];
                Ok((field.name, pattern(names, inner, field)?))
            });
            Pattern::Class(class, keep_all::<_, Diagnostic>(inner)?)
        }
        notation::Pattern::List(span, first, rest) => {
            expect(Value { many: true, ..held }, *span)?;
            let element = FieldInfo { many: false, ..*field };
            let rest = rest.as_ref().map(|it| pattern(names, it, field)).transpose()?;
            Pattern::List(
                keep_all(first.iter().map(|it| pattern(names, it, &element)))?,
                rest.map(keep),
            )
        }
        notation::Pattern::Literal(literal) => {
            expect(Value::of_constant(constant(literal)), literal.span())?;
            Pattern::Constant(constant(literal))
        }
        notation::Pattern::Quoted(quoted) => Pattern::Quoted(template(names, quoted)?),
    })
}
