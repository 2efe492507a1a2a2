//! `#[pass]` and `#[translator]`: the registration of a pass.

use crate::arms::Function;
use crate::words::{class_of, layer_names, site, summary};
use proc_macro2::TokenStream;
use quote::quote;
use syn::ext::IdentExt;
use syn::parse::{Parse, ParseStream};
use syn::{Error, Ident, ItemFn, LitInt, LitStr, Result, Token};

#[derive(Default)]
struct Header {
    source: Vec<String>,
    target: Vec<String>,
    check: bool,
    strict: bool,
    fallback: bool,
    level: u8,
    after: Vec<LitStr>,
    before: Vec<LitStr>,
    formerly: Vec<LitStr>,
}

impl Parse for Header {
    fn parse(input: ParseStream) -> Result<Header> {
        let usage = "expected a language or `source -> target`, as in `(pair -> lc + let)`";
        let source = layer_names(input).map_err(|error| Error::new(error.span(), usage))?;
        let mut header = Header { source, ..Header::default() };
        if input.parse::<Option<Token![->]>>()?.is_some() {
            header.target = layer_names(input)?;
        }
        while input.parse::<Option<Token![,]>>()?.is_some() && !input.is_empty() {
            let option: Ident = input.parse()?;
            input.parse::<Option<Token![=]>>()?;
            match (option.to_string().as_str(), header.target.is_empty()) {
                ("check", true) => header.check = true,
                ("level", true) => header.level = input.parse::<LitInt>()?.base10_parse()?,
                ("strict", false) => header.strict = true,
                ("fallback", false) => header.fallback = true,
                ("after", _) => header.after.push(input.parse()?),
                ("before", _) => header.before.push(input.parse()?),
                ("formerly", _) => header.formerly.push(input.parse()?),
                (_, within) => {
                    let own = if within { "`check`, `level`" } else { "`strict`, `fallback`" };
                    let message = format!("this kind of pass takes {own}, `after` or `before`");
                    return Err(Error::new(option.span(), message));
                }
            }
        }
        Ok(header)
    }
}

pub fn expand_pass(arguments: TokenStream, function: TokenStream) -> Result<TokenStream> {
    let function: ItemFn = syn::parse2(function)?;
    let name = &function.sig.ident;
    let run = quote!(|program, _| #name(program));
    let registration = register(syn::parse2(arguments)?, &function, quote!(None), run);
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
        quote!(nanoc_support::Rule { class: #class, site: #site })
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
    Ok(register(syn::parse2(arguments)?, &function.item, quote!(Some(&[#(#rules),*])), run))
}

fn register(
    header: Header,
    function: &ItemFn,
    rules: TokenStream,
    run: TokenStream,
) -> TokenStream {
    let Header { source, target, check, strict, fallback, level, after, before, formerly } = header;
    let name = function.sig.ident.unraw().to_string().replace('_', "-");
    let (summary, site) = (summary(&function.attrs), site(function.sig.ident.span()));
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
                after: &[#(#after),*],
                before: &[#(#before),*],
                formerly: &[#(#formerly),*],
                rules: #rules,
                run: #run,
            }
        }
    }
}
