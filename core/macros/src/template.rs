//! `quote!`, and quoted patterns. Their holes become Rust variables, so that Rust checks them.

use crate::words::{category, option, site};
use nanoc_notation::Template;
use proc_macro2::TokenStream;
use quote::quote;
use syn::parse::{ParseStream, Parser};
use syn::{Error, Ident, Result, Token};

pub fn expand(input: TokenStream) -> Result<TokenStream> {
    let arguments = |input: ParseStream| -> Result<(Ident, Template)> {
        let usage = "expected the rewriter and a template, as in `quote!(cx, \"fun x -> $body\")`";
        let context = input.parse().map_err(|error| Error::new(error.span(), usage))?;
        input.parse::<Token![,]>()?;
        let template = input.parse()?;
        input.parse::<Option<Token![,]>>()?;
        Ok((context, template))
    };
    let (context, template) = arguments.parse2(input)?;
    let (holes, template) = (variables(&template)?, description(&template));
    Ok(quote!({
        static TEMPLATE: nanoc_support::Template = #template;
        #context.instantiate(&TEMPLATE, &[#(nanoc_support::Filling::hole(&#holes)),*])
    }))
}

/// A `Template`.
pub fn description(template: &Template) -> TokenStream {
    let (source, site) = (&template.text, site(template.text.span()));
    let category = option(template.category.as_ref().map(category));
    quote!(nanoc_support::Template { source: #source, category: #category, site: #site })
}

/// The Rust variable of each hole.
pub fn variables(template: &Template) -> Result<Vec<Ident>> {
    let variable = |(name, _): &(String, bool)| {
        let refusal = |_| Error::new(template.text.span(), format!("`{name}` is no Rust variable"));
        let mut variable: Ident = syn::parse_str(name).map_err(refusal)?;
        variable.set_span(template.text.span());
        Ok(variable)
    };
    template.holes.iter().map(variable).collect()
}
