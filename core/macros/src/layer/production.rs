//! `syntax`: productions, whose labelled parts become typed variables of their actions.

use super::Layer;
use crate::words::{class_of, site};
use proc_macro2::TokenStream;
use quote::{quote, quote_spanned};
use syn::parse::ParseStream;
use syn::spanned::Spanned;
use syn::{Block, Error, Ident, LitStr, Path, Result, Token, token};

/// The right side of a production.
#[derive(Default)]
struct Parts {
    items: Vec<TokenStream>,
    labels: Vec<Ident>,
    /// For each label, the statement that reads its value.
    reads: Vec<TokenStream>,
    /// How many grammar symbols there are so far; layout hints are none.
    symbols: usize,
}

impl Layer {
    /// `syntax CATEGORY = parts @level => result | parts => result ...`
    pub(super) fn productions(&mut self, input: ParseStream) -> Result<()> {
        let left: Path = input.parse()?;
        input.parse::<Token![=]>()?;
        loop {
            self.productions.push(production(input, &left)?);
            if input.parse::<Option<Token![|]>>()?.is_none() {
                return Ok(());
            }
        }
    }
}

fn production(input: ParseStream, left: &Path) -> Result<TokenStream> {
    let site = site(input.span());
    let mut parts = Parts::default();
    while !input.peek(Token![@]) && !input.peek(Token![=>]) {
        parts.part(input)?;
    }
    let level = match input.parse::<Option<Token![@]>>()? {
        Some(_) => input.parse::<Ident>().map(|it| it.to_string()).map(|it| quote!(Some(#it)))?,
        None => quote!(None),
    };
    input.parse::<Token![=>]>()?;
    let Parts { items, labels, reads, .. } = parts;
    let (value, yields) = if input.peek(token::Brace) {
        let action: Block = input.parse()?;
        (quote!(#action), quote!(Sugar))
    } else {
        let result: Path = input.parse()?;
        match &labels[..] {
            [only] if result.is_ident(only) => (quote!(#result), quote!(Part)),
            _ if labels.iter().any(|label| result.is_ident(label)) => {
                return Err(Error::new(result.span(), "the other labelled parts would be lost"));
            }
            _ => {
                let class = class_of(&result);
                let view = quote_spanned!(result.span()=> #result { #(#labels),* });
                (quote!(cx.add(#view)), quote!(Class(#class)))
            }
        }
    };
    Ok(quote!(nanoc_support::Production {
        left: #left.erased(),
        items: &[#(#items),*],
        level: #level,
        yields: nanoc_support::Yields::#yields,
        site: #site,
        action: |cx, _words| {
            #(#reads)*
            #[allow(unused_braces, unreachable_code, clippy::diverging_sub_expression)]
            let value = #value;
            #[allow(unreachable_code)]
            Ok(#left.word(cx, value))
        },
    }))
}

impl Parts {
    fn part(&mut self, input: ParseStream) -> Result<()> {
        self.symbols += usize::from(input.peek(LitStr));
        if let Some(item) = unlabelled(input)? {
            self.items.push(item);
            return Ok(());
        }
        if !input.peek(Ident) || !input.peek2(Token![:]) {
            return Err(
                input.error("expected a \"token\", `label:CATEGORY`, `@level` or `=> result`")
            );
        }
        let label: Ident = input.parse()?;
        input.parse::<Token![:]>()?;
        let (category, count, read) = if input.peek(token::Bracket) {
            let content;
            syn::bracketed!(content in input);
            let category: Path = content.call(Path::parse_mod_style)?;
            let mut separator = Vec::new();
            while !content.is_empty() {
                let item = unlabelled(&content)?;
                separator.push(item.ok_or_else(|| content.error("expected a \"separator\""))?);
            }
            let nonempty = input.parse::<Option<Token![+]>>()?.is_some();
            let count = quote!(Many { nonempty: #nonempty, separator: &[#(#separator),*] });
            (category, count, quote!(list))
        } else {
            let category: Path = input.call(Path::parse_mod_style)?;
            match input.parse::<Option<Token![?]>>()? {
                Some(_) => (category, quote!(Optional), quote!(option)),
                None => (category, quote!(One), quote!(value)),
            }
        };
        let (text, position) = (label.to_string(), self.symbols);
        self.items.push(quote!(nanoc_support::Item::Part {
            label: #text,
            category: #category.erased(),
            count: nanoc_support::Count::#count,
        }));
        self.reads.push(quote!(let #label = #category.#read(cx, _words[#position]);));
        self.labels.push(label);
        self.symbols += 1;
        Ok(())
    }
}

/// A literal token or a layout hint.
fn unlabelled(input: ParseStream) -> Result<Option<TokenStream>> {
    let item = if let Some(text) = input.parse::<Option<LitStr>>()? {
        quote!(Literal(#text))
    } else if input.parse::<Option<Token![_]>>()?.is_some() {
        quote!(Break)
    } else if input.parse::<Option<Token![>]>>()?.is_some() {
        quote!(IndentedBreak)
    } else if input.parse::<Option<Token![!]>>()?.is_some() {
        quote!(Newline)
    } else if input.parse::<Option<Token![~]>>()?.is_some() {
        quote!(Glue)
    } else {
        return Ok(None);
    };
    Ok(Some(quote!(nanoc_support::Item::#item)))
}
