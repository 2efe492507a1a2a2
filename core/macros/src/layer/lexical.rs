//! `category`, `token`, `skip` and `precedence`.

use super::Layer;
use crate::words::{option, rust};
use nanoc_notation::{Category, Level, Path, Token};
use proc_macro2::TokenStream;
use quote::{format_ident, quote};
use syn::LitStr;

impl Layer {
    pub(super) fn category(&mut self, written: &Category) {
        let Category { notes, name, value, description, .. } = written;
        let token = option(written.token.as_ref().map(|it| token(written, it)));
        let (text, attributes) = (name.to_string(), &notes.tokens);
        let summary = format!("A syntactic category of the `{}` layer.", self.name);
        let summary = notes.summary.is_none().then(|| quote!(#[doc = #summary]));
        self.items.push(quote! {
            #attributes #summary
            pub static #name: nanoc_support::Category<#value> =
                nanoc_support::Category::new(#text, #description, #token);
        });
        self.categories.push(quote!(#name.erased()));
    }

    pub(super) fn skip(&mut self, pattern: &LitStr, scan: Option<&Path>) {
        let scan = option(scan.map(rust));
        self.skips.push(quote!(nanoc_support::Skip { pattern: #pattern, scan: #scan }));
    }

    pub(super) fn level(&mut self, Level { name, associativity, above, below, tokens }: &Level) {
        let (name, associativity) =
            (name.to_string(), format_ident!("{}", format!("{associativity:?}")));
        let [above, below] = [above, below].map(|all| all.iter().map(ToString::to_string));
        self.levels.push(quote!(nanoc_support::Level {
            name: #name,
            associativity: nanoc_support::Associativity::#associativity,
            above: &[#(#above),*],
            below: &[#(#below),*],
            tokens: &[#(#tokens),*],
        }));
    }
}

fn token(Category { name, value, .. }: &Category, token: &Token) -> TokenStream {
    let (pattern, scan) = (&token.pattern, option(token.scan.as_ref().map(rust)));
    let read =
        token.read.as_ref().map_or(quote!(<#value as nanoc_support::FromText>::from_text), rust);
    let write =
        token.write.as_ref().map(rust).map(|it| quote!(|cx, word| #it(#name.value(cx, word))));
    let write = option(write);
    quote!(nanoc_support::Token {
        pattern: #pattern,
        scan: #scan,
        read: |cx, text| #read(cx, text).map(|value| #name.word(cx, value)),
        write: #write,
    })
}
