//! `class`: one declaration yields the typed view, its builder and the description of its fields.

use super::Layer;
use crate::words::{class, class_of};
use nanoc_notation::{Class, Count, Field};
use proc_macro2::TokenStream;
use quote::quote;

/// The Rust type of a field, and its `Element`.
fn types(field: &Field) -> (TokenStream, TokenStream) {
    let element = &field.element;
    let name = if element.prefix.is_empty() { element.last.to_string() } else { String::new() };
    let (single, element) = match name.as_str() {
        "Binder" => (quote!(nanoc_support::Name), quote!(Binder)),
        "Name" => (quote!(nanoc_support::Name), quote!(Name)),
        "Symbol" => (quote!(nanoc_support::Symbol), quote!(Symbol)),
        "i64" => (quote!(i64), quote!(Integer)),
        "bool" => (quote!(bool), quote!(Boolean)),
        _ => {
            let class = class(element);
            (quote!(nanoc_support::Node), quote!(Child(#class)))
        }
    };
    match field.count {
        Count::One => (single, element),
        Count::Optional => (quote!(Option<#single>), element),
        Count::Many => (quote!(nanoc_support::List<#single>), element),
    }
}

fn description(field: &Field) -> TokenStream {
    let Field { export, scopes, .. } = field;
    let (name, element, many) = (field.name.to_string(), types(field).1, field.count != Count::One);
    quote!(nanoc_support::FieldInfo {
        name: #name,
        element: nanoc_support::Element::#element,
        many: #many,
        export: #export,
        scopes: &[#(#scopes),*],
    })
}

/// What rustdoc says of a field.
fn remark(field: &Field, all: &[Field]) -> String {
    let element = &field.element.last;
    let mut text = match field.count {
        Count::One => format!("`{element}`."),
        Count::Optional => format!("`{element}?`."),
        Count::Many => format!("`[{element}]`."),
    };
    let scopes: Vec<String> =
        field.scopes.iter().map(|&it| format!("`{}`", all[it].name)).collect();
    if !scopes.is_empty() {
        text += &format!(" The binders of {} are in scope in it.", scopes.join(" and "));
    }
    if field.export {
        text += " Its binders are offered to the parent node.";
    }
    text
}

/// What rustdoc says of its place among the classes.
fn heading(written: &Class, layer: &str) -> String {
    let kind = if written.is_abstract { "An abstract class" } else { "A class" };
    let parents: Vec<String> = written.parents.iter().map(|it| format!("`{}`", it.last)).collect();
    match &parents[..] {
        [] => format!("{kind} of the `{layer}` layer."),
        _ => format!("{kind} of the `{layer}` layer, below {}.", parents.join(" and ")),
    }
}

impl Layer {
    pub(super) fn class(&mut self, written: &Class) {
        let Class { name, is_abstract, is_annotation, .. } = written;
        let fields = written.fields.clone().unwrap_or_else(|| {
            let inherited = self
                .declared
                .iter()
                .filter(|it| written.parents.iter().any(|parent| parent.is(&it.0)));
            inherited.flat_map(|it| it.1.clone()).collect()
        });
        let (descriptions, parents) =
            (fields.iter().map(description), written.parents.iter().map(class));
        let names: Vec<_> = fields.iter().map(|field| &field.name).collect();
        let types = fields.iter().map(|field| types(field).0);
        let remarks = fields.iter().map(|field| remark(field, &fields));
        let (text, layer, notes) = (name.to_string(), &self.name, &written.notes.tokens);
        let heading = format!(" {}", heading(written, layer));
        let builder = (!is_abstract).then(|| {
            quote! {
                impl nanoc_support::Concrete for #name {
                    #[inline]
                    fn words(self, _tree: &mut nanoc_support::Tree) -> impl AsRef<[u32]> + use<> {
                        [#(nanoc_support::Field::write(self.#names, _tree)),*]
                    }
                }
            }
        });
        self.items.push(quote! {
            #notes #[doc = ""] #[doc = #heading]
            #[derive(Clone, Debug, PartialEq)]
            #[allow(dead_code)]
            pub struct #name { #(#[doc = #remarks] pub #names: #types),* }

            impl nanoc_support::Construct for #name {
                #[inline]
                fn class() -> &'static nanoc_support::Class {
                    static CLASS: nanoc_support::Class = nanoc_support::Class::new(
                        #text, #layer, &[#(#parents),*], &[#(#descriptions),*],
                        #is_abstract, #is_annotation,
                    );
                    &CLASS
                }

                #[inline]
                fn read(_tree: &nanoc_support::Tree, _node: nanoc_support::Node) -> Self {
                    let [#(#names),*] = nanoc_support::Tree::field_words(_tree, _node);
                    Self { #(#names: nanoc_support::Field::read(_tree, #names)),* }
                }
            }

            #builder
        });
        self.classes.push(class_of(name));
        self.declared.push((text, fields));
    }
}
