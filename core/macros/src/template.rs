//! `quote!`: finds the holes of a template, so that Rust checks their names and types.

use proc_macro2::TokenStream;
use quote::quote;
use syn::parse::{ParseStream, Parser};
use syn::{Error, Ident, LitStr, Result, Token};

pub fn expand(input: TokenStream) -> Result<TokenStream> {
    let arguments = |input: ParseStream| -> Result<(Ident, LitStr)> {
        let usage = "expected the rewriter and a template, as in `quote!(cx, \"fun x -> $body\")`";
        let context = input.parse().map_err(|error| Error::new(error.span(), usage))?;
        input.parse::<Token![,]>()?;
        let template = input.parse()?;
        input.parse::<Option<Token![,]>>()?;
        Ok((context, template))
    };
    let (context, template) = arguments.parse2(input)?;
    let source = template.value();
    let mut pieces = source.split('$');
    let mut text = pieces.next().unwrap_or_default().to_owned();
    let mut holes: Vec<Ident> = Vec::new();
    for piece in pieces {
        let length = piece.find(|c: char| !c.is_alphanumeric() && c != '_').unwrap_or(piece.len());
        let (name, rest) = piece.split_at(length);
        let mut hole: Ident = syn::parse_str(name).map_err(|_| {
            Error::new(template.span(), "`$` must be followed by the name of a Rust variable")
        })?;
        hole.set_span(template.span());
        let index = holes.iter().position(|known| *known == hole).unwrap_or_else(|| {
            holes.push(hole);
            holes.len() - 1
        });
        text = format!("{text}hole__{index}{rest}");
    }
    let site = crate::words::site(template.span());
    Ok(quote!({
        static TEMPLATE: nanoc_support::Template =
            nanoc_support::Template { source: #source, text: #text, site: #site };
        #context.instantiate(&TEMPLATE, &[#(nanoc_support::Hole::from(#holes)),*])
    }))
}
