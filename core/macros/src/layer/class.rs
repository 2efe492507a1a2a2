//! `class`: one declaration yields the typed view, its builder and the description of its fields.

use super::Layer;
use crate::words::{accept, class_of};
use proc_macro2::TokenStream;
use quote::quote;
use syn::parse::{Parse, ParseStream};
use syn::punctuated::Punctuated;
use syn::{Attribute, Error, Ident, Path, Result, Token, token};

pub struct Class {
    name: Ident,
    fields: Vec<Field>,
}

#[derive(Clone)]
struct Field {
    export: bool,
    name: Ident,
    element: Path,
    count: Count,
    scopes: Vec<Ident>,
}

#[derive(Clone, Copy)]
enum Count {
    One,
    Optional,
    Many,
}

impl Parse for Field {
    fn parse(input: ParseStream) -> Result<Field> {
        let export = !input.peek2(Token![:]) && accept(input, "export");
        let name = input.parse()?;
        input.parse::<Token![:]>()?;
        let (element, count) = if input.peek(token::Bracket) {
            let content;
            syn::bracketed!(content in input);
            (content.call(Path::parse_mod_style)?, Count::Many)
        } else {
            let element = input.call(Path::parse_mod_style)?;
            let optional = input.parse::<Option<Token![?]>>()?.is_some();
            (element, if optional { Count::Optional } else { Count::One })
        };
        let mut scopes = Vec::new();
        if accept(input, "in") {
            scopes.extend(Punctuated::<Ident, Token![+]>::parse_separated_nonempty(input)?);
        }
        Ok(Field { export, name, element, count, scopes })
    }
}

impl Field {
    /// The Rust type of the field, and its `Element`.
    fn types(&self) -> (TokenStream, TokenStream) {
        let name = self.element.get_ident().map(Ident::to_string).unwrap_or_default();
        let (single, element) = match name.as_str() {
            "Binder" => (quote!(nanoc_support::Name), quote!(Binder)),
            "Name" => (quote!(nanoc_support::Name), quote!(Name)),
            "Symbol" => (quote!(nanoc_support::Symbol), quote!(Symbol)),
            "i64" => (quote!(i64), quote!(Integer)),
            "bool" => (quote!(bool), quote!(Boolean)),
            _ => {
                let class = class_of(&self.element);
                (quote!(nanoc_support::Node), quote!(Child(#class)))
            }
        };
        match self.count {
            Count::One => (single, element),
            Count::Optional => (quote!(Option<#single>), element),
            Count::Many => (quote!(nanoc_support::List<#single>), element),
        }
    }

    fn description(&self, fields: &[Field]) -> Result<TokenStream> {
        let position = |scope: &Ident| {
            let found = fields.iter().position(|field| field.name == *scope);
            found.ok_or_else(|| Error::new(scope.span(), "this class has no such field"))
        };
        let scopes = self.scopes.iter().map(position).collect::<Result<Vec<_>>>()?;
        let has_scope = self.export || fields.iter().any(|it| it.scopes.contains(&self.name));
        if self.element.is_ident("Binder") && !has_scope {
            let name = &self.name;
            let advice = format!("write `in {name}` after a field, or `export {name}`");
            return Err(Error::new(name.span(), format!("this binder has no scope: {advice}")));
        }
        let (name, export, element) = (self.name.to_string(), self.export, self.types().1);
        let many = !matches!(self.count, Count::One);
        Ok(quote!(nanoc_support::FieldInfo {
            name: #name,
            element: nanoc_support::Element::#element,
            many: #many,
            export: #export,
            scopes: &[#(#scopes),*],
        }))
    }
}

impl Layer {
    pub(super) fn class(
        &mut self,
        input: ParseStream,
        attributes: &[Attribute],
        is_abstract: bool,
        annotation: bool,
    ) -> Result<()> {
        let name: Ident = input.parse()?;
        let mut parents: Vec<Path> = Vec::new();
        if input.parse::<Option<Token![:]>>()?.is_some() {
            parents.extend(Punctuated::<Path, Token![+]>::parse_separated_nonempty(input)?);
        }
        let fields: Vec<Field> = if input.parse::<Option<Token![;]>>()?.is_some() {
            let is_parent = |class: &&Class| parents.iter().any(|it| it.is_ident(&class.name));
            let inherited = self.declared.iter().filter(is_parent);
            inherited.flat_map(|class| class.fields.clone()).collect()
        } else {
            let content;
            syn::braced!(content in input);
            content.parse_terminated(Field::parse, Token![,])?.into_iter().collect()
        };
        let descriptions: Result<Vec<_>> =
            fields.iter().map(|it| it.description(&fields)).collect();
        let (descriptions, parents) = (descriptions?, parents.iter().map(class_of));
        let names: Vec<&Ident> = fields.iter().map(|field| &field.name).collect();
        let types = fields.iter().map(|field| field.types().0);
        let (text, layer) = (name.to_string(), &self.name);
        let summary = format!("A class of the `{layer}` layer.");
        let summary = attributes.is_empty().then(|| quote!(#[doc = #summary]));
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
            #(#attributes)* #summary
            #[derive(Clone, Debug, PartialEq)]
            #[allow(missing_docs, dead_code)]
            pub struct #name { #(pub #names: #types),* }

            impl nanoc_support::Construct for #name {
                #[inline]
                fn class() -> &'static nanoc_support::Class {
                    static CLASS: nanoc_support::Class = nanoc_support::Class::new(
                        #text, #layer, &[#(#parents),*], &[#(#descriptions),*],
                        #is_abstract, #annotation,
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
        self.classes.push(class_of(&name.clone().into()));
        self.declared.push(Class { name, fields });
        Ok(())
    }
}
