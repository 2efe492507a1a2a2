//! `syntax`: productions, whose labelled parts become typed variables of their actions.

use crate::words::{category, class, constant, option, rust, site};
use nanoc_notation::{Count, Item, Path, Production, Yields};
use proc_macro2::TokenStream;
use quote::{quote, quote_spanned};

pub fn expand(left: &Path, written: &Production) -> TokenStream {
    let (site, items) = (site(written.span), items(&written.items));
    let level = option(written.level.as_ref().map(ToString::to_string));
    let (value, yields) = match &written.yields {
        Yields::Action(block) => (quote!(#block), quote!(Sugar)),
        Yields::Part(label) => (quote!(#label), quote!(Part)),
        Yields::Class(path, constants) => {
            let (labels, name, class) = (written.labels(), rust(path), class(path));
            let values = constants.iter().map(|(field, value)| match value {
                syn::Lit::Str(_) => quote!(#field: #value.into()),
                _ => quote!(#field: #value),
            });
            let view = quote_spanned!(path.span()=> #name { #(#labels,)* #(#values,)* });
            let (fields, constants): (Vec<_>, Vec<_>) =
                constants.iter().map(|(field, value)| (field.to_string(), constant(value))).unzip();
            (quote!(cx.add(#view)), quote!(Class(#class, &[#((#fields, #constants)),*])))
        }
    };
    let symbols =
        written.items.iter().filter(|it| matches!(it, Item::Literal(_) | Item::Part { .. }));
    let (reads, left) = (symbols.enumerate().filter_map(|(at, item)| read(item, at)), rust(left));
    quote!(nanoc_support::Production {
        left: #left.erased(),
        items: #items,
        level: #level,
        yields: nanoc_support::Yields::#yields,
        site: #site,
        action: Some(|cx, _words| {
            #(#reads)*
            #[allow(unused_braces, unreachable_code, clippy::diverging_sub_expression)]
            let value = #value;
            #[allow(unreachable_code)]
            Ok(#left.word(cx, value))
        }),
    })
}

/// The statement that reads the value of a labelled part.
fn read(item: &Item, position: usize) -> Option<TokenStream> {
    let Item::Part { label, category, count, .. } = item else { return None };
    let method = match count {
        Count::One => quote!(value),
        Count::Optional => quote!(option),
        Count::Many => quote!(list),
    };
    let category = rust(category);
    Some(quote!(let #label = #category.#method(cx, _words[#position]);))
}

pub fn items(all: &[Item]) -> TokenStream {
    let all = all.iter().map(item);
    quote!(&[#(nanoc_support::Item::#all),*])
}

fn item(written: &Item) -> TokenStream {
    match written {
        Item::Literal(text) => quote!(Literal(#text)),
        Item::Part { label, category: path, count, nonempty, separator } => {
            let (label, category, separator) =
                (label.to_string(), category(path), items(separator));
            let count = match count {
                Count::One => quote!(One),
                Count::Optional => quote!(Optional),
                Count::Many => quote!(Many { nonempty: #nonempty, separator: #separator }),
            };
            quote!(Part { label: #label, category: #category, count: nanoc_support::Count::#count })
        }
        Item::Break => quote!(Break),
        Item::IndentedBreak => quote!(IndentedBreak),
        Item::Newline => quote!(Newline),
        Item::Glue => quote!(Glue),
    }
}
