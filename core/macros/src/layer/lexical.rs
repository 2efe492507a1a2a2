//! `category`, `token`, `skip` and `precedence`.

use super::Layer;
use crate::words::accept;
use quote::quote;
use syn::parse::ParseStream;
use syn::{Attribute, Error, Ident, LitStr, Path, Result, Token, Type};

impl Layer {
    /// `category TYPE: Node as "a type"`, or `token NAME: Name as "a name" = "[a-z]+"`, which may
    /// end in `=> read` or `=> read, write`.
    pub(super) fn category(
        &mut self,
        input: ParseStream,
        attributes: &[Attribute],
        is_token: bool,
    ) -> Result<()> {
        let name: Ident = input.parse()?;
        input.parse::<Token![:]>()?;
        let value: Type = input.parse()?;
        let description: Option<LitStr> = accept(input, "as").then(|| input.parse()).transpose()?;
        let description = description.map(|text| text.value()).unwrap_or_default();
        let mut token = quote!(None);
        if is_token {
            input.parse::<Token![=]>()?;
            let pattern: LitStr = input.parse()?;
            let scan: Option<Path> = accept(input, "until").then(|| input.parse()).transpose()?;
            let scan = scan.map_or(quote!(None), |scan| quote!(Some(#scan)));
            let mut read = quote!(<#value as nanoc_support::FromText>::from_text);
            let mut write = quote!(None);
            if input.parse::<Option<Token![=>]>>()?.is_some() {
                let reader: Path = input.parse()?;
                read = quote!(#reader);
                if input.parse::<Option<Token![,]>>()?.is_some() {
                    let writer: Path = input.parse()?;
                    write = quote!(Some(|cx, word| #writer(#name.value(cx, word))));
                }
            }
            token = quote!(Some(nanoc_support::Token {
                pattern: #pattern,
                scan: #scan,
                read: |cx, text| #read(cx, text).map(|value| #name.word(cx, value)),
                write: #write,
            }));
        }
        let (text, layer) = (name.to_string(), &self.name);
        let summary = format!("A syntactic category of the `{layer}` layer.");
        let summary = attributes.is_empty().then(|| quote!(#[doc = #summary]));
        self.items.push(quote! {
            #(#attributes)* #summary
            pub static #name: nanoc_support::Category<#value> =
                nanoc_support::Category::new(#text, #description, #token);
        });
        self.categories.push(quote!(#name.erased()));
        Ok(())
    }

    /// `skip "[ ]+"`, or `skip r"\(\*" => scan` where `scan` finds the real end.
    pub(super) fn skip(&mut self, input: ParseStream) -> Result<()> {
        let pattern: LitStr = input.parse()?;
        let scan: Option<Path> =
            input.parse::<Option<Token![=>]>>()?.map(|_| input.parse()).transpose()?;
        let scan = scan.map_or(quote!(None), |scan| quote!(Some(#scan)));
        self.skips.push(quote!(nanoc_support::Skip { pattern: #pattern, scan: #scan }));
        Ok(())
    }

    /// `refuse "module" NAME "(" | "functor" as "functors are not supported"`.
    pub(super) fn refusal(&mut self, input: ParseStream) -> Result<()> {
        let (mut sequences, mut items) = (Vec::new(), Vec::new());
        while !accept(input, "as") {
            if input.parse::<Option<Token![|]>>()?.is_some() {
                sequences.push(std::mem::take(&mut items));
            } else if let Some(text) = input.parse::<Option<LitStr>>()? {
                items.push(quote!(nanoc_support::Item::Literal(#text)));
            } else {
                let token: Path = input.parse()?;
                items.push(quote!(nanoc_support::Item::Part { label: "", category: #token.erased(), count: nanoc_support::Count::One }));
            }
        }
        let message: LitStr = input.parse()?;
        let refusal = |items: Vec<_>| quote!(nanoc_support::Refusal { items: &[#(#items),*], message: #message });
        self.refusals.extend(sequences.into_iter().chain([items]).map(refusal));
        Ok(())
    }

    /// `precedence power: right above multiplicative below unary`, which may end in `= "token"...`.
    pub(super) fn level(&mut self, input: ParseStream) -> Result<()> {
        let name = input.parse::<Ident>()?.to_string();
        input.parse::<Token![:]>()?;
        let word: Ident = input.parse()?;
        let associativity = match word.to_string().as_str() {
            "left" => quote!(Left),
            "right" => quote!(Right),
            "none" => quote!(None),
            _ => return Err(Error::new(word.span(), "expected `left`, `right` or `none`")),
        };
        let (mut above, mut below, mut tokens) = (Vec::new(), Vec::new(), Vec::<LitStr>::new());
        while !input.peek(Token![;]) {
            if accept(input, "above") {
                above.push(input.parse::<Ident>()?.to_string());
            } else if accept(input, "below") {
                below.push(input.parse::<Ident>()?.to_string());
            } else if input.parse::<Option<Token![=]>>()?.is_some() || !tokens.is_empty() {
                tokens.push(input.parse()?);
            } else {
                return Err(
                    input.error("expected `above level`, `below level`, `= \"token\"` or `;`")
                );
            }
        }
        self.levels.push(quote!(nanoc_support::Level {
            name: #name,
            associativity: nanoc_support::Associativity::#associativity,
            above: &[#(#above),*],
            below: &[#(#below),*],
            tokens: &[#(#tokens),*],
        }));
        Ok(())
    }
}
