//! `layer!`: the header of a layer, and its declarations one by one.

mod class;
mod lexical;
mod production;

use crate::words::{accept, class_of, layer_name, layer_names, site, summary};
use proc_macro2::TokenStream;
use quote::quote;
use syn::parse::{ParseStream, Parser};
use syn::punctuated::Punctuated;
use syn::{Attribute, LitStr, Path, Result, Token};

/// The expansion so far: Rust items, and the elements of each list in the `Layer`.
#[derive(Default)]
struct Layer {
    name: String,
    declared: Vec<class::Class>,
    items: Vec<TokenStream>,
    classes: Vec<TokenStream>,
    extensions: Vec<TokenStream>,
    withdrawals: Vec<TokenStream>,
    categories: Vec<TokenStream>,
    skips: Vec<TokenStream>,
    levels: Vec<TokenStream>,
    productions: Vec<TokenStream>,
    refusals: Vec<TokenStream>,
    start: Option<Path>,
    library: Option<String>,
}

pub fn expand(input: TokenStream) -> Result<TokenStream> {
    parse.parse2(input)
}

fn parse(input: ParseStream) -> Result<TokenStream> {
    let summary = summary(&input.call(Attribute::parse_outer)?);
    let site = site(input.span());
    let (invariant, partial) = (accept(input, "invariant"), accept(input, "partial"));
    if !accept(input, "language") {
        return Err(input.error("a layer starts with `language name: parent;`"));
    }
    let mut layer = Layer { name: layer_name(input)?, ..Layer::default() };
    let automatic = input.parse::<Option<Token![=]>>()?.is_some();
    let has_parents = automatic || input.parse::<Option<Token![:]>>()?.is_some();
    let parents = if has_parents { layer_names(input)? } else { Vec::new() };
    if input.parse::<Token![;]>().is_err() {
        return Err(input.error("expected `;`, or `+` and another parent"));
    }
    while !input.is_empty() {
        layer.declaration(input)?;
    }
    let Layer { name, items, classes, extensions, withdrawals, categories, skips, .. } = &layer;
    let (levels, productions, refusals) = (&layer.levels, &layer.productions, &layer.refusals);
    let start = layer.start.as_ref().map_or(quote!(None), |start| quote!(Some(#start.erased())));
    let library = layer.library.as_ref().map_or(quote!(None), |name| quote!(Some(#name)));
    Ok(quote! {
        #(#items)*
        nanoc_support::inventory::submit! {
            nanoc_support::Layer {
                name: #name,
                summary: #summary,
                site: #site,
                parents: &[#(#parents),*],
                automatic: #automatic,
                invariant: #invariant,
                partial: #partial,
                library: #library,
                refusals: &[#(#refusals),*],
                classes: &[#(#classes),*],
                extensions: &[#(#extensions),*],
                withdrawals: &[#(#withdrawals),*],
                categories: &[#(#categories),*],
                skips: &[#(#skips),*],
                levels: &[#(#levels),*],
                productions: &[#(#productions),*],
                start: #start,
            }
        }
    })
}

impl Layer {
    fn declaration(&mut self, input: ParseStream) -> Result<()> {
        let attributes = input.call(Attribute::parse_outer)?;
        let annotation = accept(input, "annotation");
        let is_abstract = accept(input, "abstract");
        if accept(input, "class") {
            return self.class(input, &attributes, is_abstract, annotation);
        } else if accept(input, "syntax") {
            self.productions(input)?;
        } else if accept(input, "precedence") {
            self.level(input)?;
        } else if accept(input, "category") {
            self.category(input, &attributes, false)?;
        } else if accept(input, "token") {
            self.category(input, &attributes, true)?;
        } else if accept(input, "skip") {
            self.skip(input)?;
        } else if accept(input, "refuse") {
            self.refusal(input)?;
        } else if accept(input, "start") {
            self.start = Some(input.parse()?);
        } else if accept(input, "library") {
            self.library = Some(layer_name(input)?);
        } else if accept(input, "extend") {
            let class = class_of(&input.parse()?);
            input.parse::<Token![:]>()?;
            for superclass in Punctuated::<Path, Token![+]>::parse_separated_nonempty(input)? {
                let superclass = class_of(&superclass);
                self.extensions.push(quote!((#class, #superclass)));
            }
        } else if accept(input, "withdraw") {
            let all = Punctuated::<_, Token![,]>::parse_separated_nonempty_with(input, withdrawal)?;
            self.withdrawals.extend(all);
        } else {
            return Err(input.error(
                "expected `class`, `extend`, `withdraw`, `syntax`, `precedence`, `category`, \
                 `token`, `skip`, `refuse`, `start` or `library`",
            ));
        }
        input.parse::<Token![;]>().map(drop)
    }
}

fn withdrawal(input: ParseStream) -> Result<TokenStream> {
    if let Some(keyword) = input.parse::<Option<LitStr>>()? {
        return Ok(quote!(nanoc_support::Withdrawal::Keyword(#keyword)));
    }
    if accept(input, "layer") {
        let name = layer_name(input)?;
        return Ok(quote!(nanoc_support::Withdrawal::Layer(#name)));
    }
    let kind = if accept(input, "syntax") { quote!(Syntax) } else { quote!(Class) };
    let class = class_of(&input.parse()?);
    Ok(quote!(nanoc_support::Withdrawal::#kind(#class)))
}
