//! `layer!`: Rust items for the classes and the categories, and the tables of the layer.

mod class;
mod lexical;
mod production;
mod rules;

use crate::words::{category, class, option, site};
use nanoc_notation::{self as notation, Declaration, Withdrawal};
use proc_macro2::TokenStream;
use quote::quote;
use syn::Result;

/// The expansion so far: Rust items, and the elements of each list in the `Layer`.
#[derive(Default)]
struct Layer {
    name: String,
    /// The fields of each class so far.
    declared: Vec<(String, Vec<notation::Field>)>,
    items: Vec<TokenStream>,
    classes: Vec<TokenStream>,
    extensions: Vec<TokenStream>,
    withdrawals: Vec<TokenStream>,
    categories: Vec<TokenStream>,
    skips: Vec<TokenStream>,
    levels: Vec<TokenStream>,
    productions: Vec<TokenStream>,
    refusals: Vec<TokenStream>,
    quotations: Vec<TokenStream>,
    definitions: Vec<TokenStream>,
    typings: Vec<TokenStream>,
    start: Option<TokenStream>,
    library: Option<String>,
}

pub fn expand(input: TokenStream) -> Result<TokenStream> {
    let written: notation::Layer = syn::parse2(input)?;
    let mut layer = Layer { name: written.name.text.clone(), ..Layer::default() };
    written.declarations.iter().for_each(|it| layer.declaration(it));
    let notation::Layer { is_automatic, is_invariant, is_partial, .. } = written;
    let (summary, site) = (written.notes.summary.unwrap_or_default(), site(written.span));
    let parents = written.parents.iter().map(|it| &it.text);
    let Layer { name, items, classes, extensions, withdrawals, categories, skips, .. } = &layer;
    let Layer { levels, productions, refusals, quotations, definitions, typings, .. } = &layer;
    let (start, library) = (option(layer.start.as_ref()), option(layer.library.as_ref()));
    Ok(quote! {
        #(#items)*
        nanoc_support::inventory::submit! {
            nanoc_support::Layer {
                name: #name,
                summary: #summary,
                site: #site,
                parents: &[#(#parents),*],
                automatic: #is_automatic,
                invariant: #is_invariant,
                partial: #is_partial,
                library: #library,
                refusals: &[#(#refusals),*],
                classes: &[#(#classes),*],
                extensions: &[#(#extensions),*],
                withdrawals: &[#(#withdrawals),*],
                categories: &[#(#categories),*],
                skips: &[#(#skips),*],
                levels: &[#(#levels),*],
                productions: &[#(#productions),*],
                quotations: &[#(#quotations),*],
                definitions: &[#(#definitions),*],
                typings: &[#(#typings),*],
                start: #start,
            }
        }
    })
}

impl Layer {
    fn declaration(&mut self, declaration: &Declaration) {
        match declaration {
            Declaration::Class(written) => self.class(written),
            Declaration::Extend(own, parents) => {
                let (own, parents) = (class(own), parents.iter().map(class));
                self.extensions.extend(parents.map(|parent| quote!((#own, #parent))))
            }
            Declaration::Withdraw(all) => self.withdrawals.extend(all.iter().map(withdrawal)),
            Declaration::Category(written) => self.category(written),
            Declaration::Skip(pattern, scan) => self.skip(pattern, scan.as_ref()),
            Declaration::Level(level) => self.level(level),
            Declaration::Syntax(left, all) => {
                self.productions.extend(all.iter().map(|it| production::expand(left, it)))
            }
            Declaration::Refuse(sequences, unless, message) => {
                let unless = option(unless.as_ref().map(|it| &it.text));
                for items in sequences.iter().map(|it| production::items(it)) {
                    self.refusals
                        .push(quote!(nanoc_support::Refusal { items: #items, unless: #unless, message: #message }));
                }
            }
            Declaration::Start(start) => self.start = Some(category(start)),
            Declaration::Quote(own, read_as) => {
                let (own, read_as) = (class(own), category(read_as));
                self.quotations.push(quote!((#own, #read_as)))
            }
            Declaration::Library(name) => self.library = Some(name.text.clone()),
            Declaration::Definitions { is_public, span, text } => {
                let site = site(*span);
                self.definitions.push(quote!(nanoc_support::Definitions { is_public: #is_public, text: #text, site: #site }))
            }
            Declaration::Typing(typing) => self.typing(typing),
            Declaration::Translator(translator) => self.translator(translator),
        }
    }
}

fn withdrawal(written: &Withdrawal) -> TokenStream {
    let (kind, what) = match written {
        Withdrawal::Class(path) => (quote!(Class), class(path)),
        Withdrawal::Syntax(path) => (quote!(Syntax), class(path)),
        Withdrawal::AllSyntax => return quote!(nanoc_support::Withdrawal::AllSyntax),
        Withdrawal::Keyword(text) => (quote!(Keyword), quote!(#text)),
        Withdrawal::Layer(notation::Word { text, .. }) => (quote!(Layer), quote!(#text)),
    };
    quote!(nanoc_support::Withdrawal::#kind(#what))
}
