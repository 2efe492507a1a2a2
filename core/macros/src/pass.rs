//! `#[pass]` and `#[translator]`: the registration of a pass.

use crate::arms::Function;
use crate::words::{class_of, option, site};
use nanoc_notation::{Header, Notes, Word};
use proc_macro2::{Span, TokenStream};
use quote::quote;
use syn::ext::IdentExt;
use syn::{Error, ItemFn, Result};

/// What a pass has besides its header.
pub struct Registration {
    pub name: String,
    pub summary: String,
    pub span: Span,
    /// The layer that declares it, if any.
    pub layer: Option<String>,
    pub rules: TokenStream,
    pub run: TokenStream,
}

impl Registration {
    fn of(function: &ItemFn, rules: TokenStream, run: TokenStream) -> Result<Registration> {
        let (name, attributes) = (&function.sig.ident, &function.attrs);
        let summary = syn::parse2::<Notes>(quote!(#(#attributes)*))?.summary.unwrap_or_default();
        let (name, span) = (name.unraw().to_string().replace('_', "-"), name.span());
        Ok(Registration { name, summary, span, layer: None, rules, run })
    }
}

pub fn expand_pass(arguments: TokenStream, function: TokenStream) -> Result<TokenStream> {
    let function: ItemFn = syn::parse2(function)?;
    let name = &function.sig.ident;
    let run = quote!(|program, _| #name(program));
    let registration =
        register(&syn::parse2(arguments)?, Registration::of(&function, quote!(None), run)?);
    Ok(quote!(#function #registration))
}

pub fn expand_translator(arguments: TokenStream, function: TokenStream) -> Result<TokenStream> {
    let function = Function::parse(function)?;
    let [context, node] = &function.parameters[..] else {
        let message = "a translator has the signature `fn(cx: &mut Rewriter, node: Node) -> Node`";
        return Err(Error::new_spanned(&function.item.sig, message));
    };
    let rules = function.arms.iter().map(|arm| {
        let (class, site) = (class_of(&arm.class), site(arm.span));
        quote!(nanoc_support::Rule { class: #class, site: #site, declared: None })
    });
    let bodies = function.arms.iter().enumerate().map(|(index, arm)| {
        let run = function.assemble(
            &[arm],
            &quote!(compile_error!("a translator has only `next!()`")),
            |_| quote!(#context.next_rule(#index, #node)),
        );
        quote!({ #run run as fn(&mut nanoc_support::Rewriter<_>, _) -> _ })
    });
    let run = quote!(|program, step| nanoc_support::rewrite(program, step, &[#(#bodies),*]));
    let rules = quote!(Some(&[#(#rules),*]));
    Ok(register(&syn::parse2(arguments)?, Registration::of(&function.item, rules, run)?))
}

pub fn register(header: &Header, pass: Registration) -> TokenStream {
    let Header { check, strict, fallback, level, after, before, formerly, .. } = header;
    let Registration { name, summary, span, layer, rules, run } = pass;
    let [source, target] =
        [&header.source, &header.target].map(|all| all.iter().map(|it| &it.text));
    let when = option(header.when.as_ref().map(|it: &Word| it.text.clone()).or(layer));
    let site = site(span);
    quote! {
        nanoc_support::inventory::submit! {
            nanoc_support::Pass {
                name: #name,
                summary: #summary,
                site: #site,
                source: &[#(#source),*],
                target: &[#(#target),*],
                check: #check,
                strict: #strict,
                fallback: #fallback,
                level: #level,
                when: #when,
                after: &[#(#after),*],
                before: &[#(#before),*],
                formerly: &[#(#formerly),*],
                rules: #rules,
                run: #run,
            }
        }
    }
}
