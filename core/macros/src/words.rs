//! Pieces of the expansion that several macros share.

use nanoc_notation::Path;
use proc_macro2::{Span, TokenStream};
use quote::{ToTokens, quote, quote_spanned};
use syn::spanned::Spanned;

/// Where `span` is in the author's source, as a `Site`.
pub fn site(span: Span) -> TokenStream {
    let line = span.unwrap().line() as u32;
    quote!(nanoc_support::Site { file: file!(), line: #line, module: module_path!() })
}

pub fn rust(Path { is_absolute, prefix, last }: &Path) -> TokenStream {
    let root = is_absolute.then(|| quote!(::));
    quote!(#root #(#prefix::)* #last)
}

/// The function that yields the `Class` of a view type.
pub fn class_of(view: &impl ToTokens) -> TokenStream {
    quote_spanned!(view.span()=> &<#view as nanoc_support::Construct>::class)
}

pub fn class(path: &Path) -> TokenStream {
    class_of(&rust(path))
}

pub fn category(path: &Path) -> TokenStream {
    let path = rust(path);
    quote!(#path.erased())
}

pub fn option(value: Option<impl ToTokens>) -> TokenStream {
    value.map_or(quote!(None), |value| quote!(Some(#value)))
}

/// A `Constant`.
pub fn constant(literal: &syn::Lit) -> TokenStream {
    match literal {
        syn::Lit::Str(_) => quote!(nanoc_support::Constant::Text(#literal)),
        syn::Lit::Bool(_) => quote!(nanoc_support::Constant::Boolean(#literal)),
        _ => quote!(nanoc_support::Constant::Integer(#literal)),
    }
}
