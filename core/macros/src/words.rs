//! Pieces of notation that several macros share.

use proc_macro2::{Span, TokenStream};
use quote::{quote, quote_spanned};
use syn::ext::IdentExt;
use syn::parse::ParseStream;
use syn::{Attribute, Expr, Ident, Lit, Meta, Result, Token};

/// Consumes `word` if it comes next.
pub fn accept(input: ParseStream, word: &str) -> bool {
    let present = input.cursor().ident().is_some_and(|(ident, _)| ident == word);
    present && Ident::parse_any(input).is_ok()
}

/// A name such as `let` or `minicaml-dyn`, which need not be a Rust identifier.
pub fn layer_name(input: ParseStream) -> Result<String> {
    let mut name = Ident::parse_any(input)?.unraw().to_string();
    while input.peek(Token![-]) && !input.peek(Token![->]) {
        input.parse::<Token![-]>()?;
        name = format!("{name}-{}", Ident::parse_any(input)?.unraw());
    }
    Ok(name)
}

/// `lc + let + cond`.
pub fn layer_names(input: ParseStream) -> Result<Vec<String>> {
    let mut names = vec![layer_name(input)?];
    while input.parse::<Option<Token![+]>>()?.is_some() {
        names.push(layer_name(input)?);
    }
    Ok(names)
}

/// The first line of the documentation.
pub fn summary(attributes: &[Attribute]) -> String {
    let first = attributes.iter().find_map(|attribute| match &attribute.meta {
        Meta::NameValue(pair) if pair.path.is_ident("doc") => match &pair.value {
            Expr::Lit(syn::ExprLit { lit: Lit::Str(text), .. }) => Some(text.value()),
            _ => None,
        },
        _ => None,
    });
    first.unwrap_or_default().trim().to_owned()
}

/// Where `span` is in the author's source, as a `Site`.
pub fn site(span: Span) -> TokenStream {
    let line = span.unwrap().line() as u32;
    quote!(nanoc_support::Site { file: file!(), line: #line, module: module_path!() })
}

/// The function that yields the `Class` of a view type.
pub fn class_of(view: &syn::Path) -> TokenStream {
    quote_spanned!(syn::spanned::Spanned::span(view)=> <#view as nanoc_support::Construct>::class)
}
