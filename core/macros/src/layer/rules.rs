//! `typing` and `translator`. They become tables, which the framework runs as it runs those of a file.

use super::Layer;
use crate::pass::{Registration, register};
use crate::template;
use crate::words::{class, constant, option, rust, site};
use nanoc_notation::{Ident, Path, Pattern, Translator, Typing};
use proc_macro2::TokenStream;
use quote::quote;

impl Layer {
    pub(super) fn typing(&mut self, Typing { class: path, fields, result }: &Typing) {
        self.check_fields(path, fields.iter().map(|it| &it.0));
        let written = |text: &syn::LitStr| {
            let site = site(text.span());
            quote!(nanoc_support::Template { source: #text, category: None, site: #site })
        };
        let (names, types): (Vec<_>, Vec<_>) =
            fields.iter().map(|it| (it.0.to_string(), written(&it.1))).unzip();
        let (class, site, result) = (class(path), site(path.span()), written(result));
        self.typings.push(quote!(nanoc_support::TypingRule {
            class: #class,
            fields: &[#((#names, #types)),*],
            result: #result,
            site: #site,
        }));
    }

    /// Has Rust check that a class has these fields.
    fn check_fields<'a>(&mut self, class: &Path, fields: impl Iterator<Item = &'a Ident>) {
        let class = rust(class);
        self.items.push(quote!(const _: fn(#class) = |#class { #(#fields: _,)* .. }| ();));
    }

    pub(super) fn translator(&mut self, Translator { notes, name, header, rules }: &Translator) {
        let mut all = Vec::new();
        for rule in rules {
            for (span, written) in &rule.patterns {
                let class = match written {
                    Pattern::Class(path, _) => class(path),
                    _ => crate::words::class_of(&quote!(nanoc_support::Phrase)),
                };
                let (site, pattern, template) =
                    (site(*span), self.pattern(written), template::description(&rule.template));
                all.push(quote!(nanoc_support::Rule { class: #class, site: #site, declared: Some((#pattern, #template)) }));
            }
        }
        self.items.push(register(
            header,
            Registration {
                name: name.text.clone(),
                summary: notes.summary.clone().unwrap_or_default(),
                span: name.span,
                layer: Some(self.name.clone()),
                rules: quote!(Some(&[#(#all),*])),
                run: quote!(nanoc_support::rewrite_as_declared),
            },
        ));
    }

    fn pattern(&mut self, written: &Pattern) -> TokenStream {
        let inner = match written {
            Pattern::Any => quote!(Any),
            Pattern::Bind(name, inner) => {
                let (name, inner) = (name.to_string(), self.pattern(inner));
                quote!(Bind(#name, &#inner))
            }
            Pattern::Class(path, fields) => {
                self.check_fields(path, fields.iter().map(|it| &it.0));
                let (names, patterns): (Vec<_>, Vec<_>) =
                    fields.iter().map(|it| (it.0.to_string(), self.pattern(&it.1))).unzip();
                let class = class(path);
                quote!(Class(#class, &[#((#names, #patterns)),*]))
            }
            Pattern::List(_, first, rest) => {
                let first: Vec<_> = first.iter().map(|it| self.pattern(it)).collect();
                let rest = option(rest.as_ref().map(|it| self.pattern(it)).map(|it| quote!(&#it)));
                quote!(List(&[#(#first),*], #rest))
            }
            Pattern::Literal(literal) => {
                let constant = constant(literal);
                quote!(Constant(#constant))
            }
            Pattern::Quoted(written) => {
                let template = template::description(written);
                quote!(Quoted(#template))
            }
        };
        quote!(nanoc_support::Pattern::#inner)
    }
}
