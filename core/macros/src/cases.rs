//! `#[cases]`: one registered case for each class that a `match` mentions.

use crate::arms::{Arm, Function};
use crate::words::{class_of, site};
use nanoc_notation::Word;
use proc_macro2::TokenStream;
use quote::quote;
use syn::parse::{ParseStream, Parser};
use syn::{Error, Path, Result, Token};

pub fn expand(arguments: TokenStream, function: TokenStream) -> Result<TokenStream> {
    let header = |input: ParseStream| -> Result<(Path, String)> {
        let operator = input.parse()?;
        input.parse::<Token![,]>()?;
        Ok((operator, input.parse::<Word>()?.text))
    };
    let (operator, layer) = header.parse2(arguments).map_err(|error| {
        Error::new(error.span(), "expected an operator and a layer, as in `#[cases(EVALUATE, lc)]`")
    })?;
    let function = Function::parse(function)?;
    let mut groups: Vec<Vec<&Arm>> = Vec::new();
    for arm in &function.arms {
        match groups.iter_mut().find(|group| group[0].class_name() == arm.class_name()) {
            Some(group) if group.iter().any(|earlier| !earlier.refutable) => {
                return Err(Error::new(arm.span, "an earlier arm takes every node of this class"));
            }
            Some(group) => group.push(arm),
            None => groups.push(vec![arm]),
        }
    }
    let (context, node) = (&function.parameters[0], &function.parameters[1]);
    let cases = groups.iter().map(|group| {
        let next = quote!(#operator.after(&CASE, &#context, #node));
        let run = function.assemble(group, &next, |inputs| quote!(#next(#context, #node, #inputs)));
        let (class, site) = (class_of(&group[0].class), site(group[0].span));
        let total = group.iter().any(|arm| !arm.refutable);
        let continues = !total || group.iter().any(|arm| arm.calls_next());
        let arms = group.iter().map(|arm| {
            let (fields, classes): (Vec<_>, Vec<_>) =
                arm.narrowed.iter().map(|(field, class)| (field, class_of(class))).unzip();
            quote!(&[#((#fields, #classes)),*])
        });
        quote! {
            const _: () = {
                #[nanoc_support::linkme::distributed_slice(nanoc_support::NANOC_CASES)]
                #[linkme(crate = nanoc_support::linkme)]
                static CASE: nanoc_support::Case = nanoc_support::Case {
                    operator: #operator.identity(),
                    layer: #layer,
                    class: #class,
                    continues: #continues,
                    arms: &[#(#arms),*],
                    site: #site,
                    function: || #operator.erase(run),
                };
                #run
            };
        }
    });
    Ok(cases.collect())
}
