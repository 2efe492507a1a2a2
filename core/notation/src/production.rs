//! `"(" first:EXPRESSION "," second:EXPRESSION ")" @level => Pair`.

use crate::words::{has, listed};
use crate::{Count, Path};
use proc_macro2::{Group, Ident, Span};
use syn::parse::{Parse, ParseStream};
use syn::{Error, Lit, LitStr, Result, Token, token};

pub struct Production {
    pub span: Span,
    pub items: Vec<Item>,
    pub level: Option<Ident>,
    pub yields: Yields,
}

pub enum Item {
    Literal(LitStr),
    Part { label: Ident, category: Path, count: Count, nonempty: bool, separator: Vec<Item> },
    Break,
    IndentedBreak,
    Newline,
    Glue,
}

pub enum Yields {
    /// A class, and those of its fields that are constants.
    Class(Path, Vec<(Ident, Lit)>),
    /// The one labelled part.
    Part(Ident),
    /// A block of Rust.
    Action(Group),
}

impl Production {
    pub fn labels(&self) -> impl Iterator<Item = &Ident> {
        labels(&self.items)
    }
}

fn labels(items: &[Item]) -> impl Iterator<Item = &Ident> {
    items
        .iter()
        .filter_map(|item| if let Item::Part { label, .. } = item { Some(label) } else { None })
}

impl Parse for Production {
    fn parse(input: ParseStream) -> Result<Production> {
        let (span, mut items) = (input.span(), Vec::new());
        while !input.peek(Token![@]) && !input.peek(Token![=>]) {
            items.push(unlabelled(input)?.map_or_else(|| part(input), Ok)?);
        }
        let level = has::<Token![@]>(input)?.then(|| input.parse()).transpose()?;
        input.parse::<Token![=>]>()?;
        let yields = yields(input, &labels(&items).collect::<Vec<_>>())?;
        Ok(Production { span, items, level, yields })
    }
}

fn yields(input: ParseStream, labels: &[&Ident]) -> Result<Yields> {
    if input.peek(token::Brace) {
        return input.parse().map(Yields::Action);
    }
    let result: Path = input.parse()?;
    let is_result = |label: &&Ident| result.is(label.to_string());
    match labels {
        [only] if is_result(only) => Ok(Yields::Part(result.last)),
        _ if labels.iter().any(is_result) => {
            Err(Error::new(result.span(), "the other labelled parts would be lost"))
        }
        _ if input.peek(token::Brace) => {
            let content;
            syn::braced!(content in input);
            Ok(Yields::Class(result, listed(&content, constant)?))
        }
        _ => Ok(Yields::Class(result, Vec::new())),
    }
}

fn constant(input: ParseStream) -> Result<(Ident, Lit)> {
    let field = input.parse()?;
    input.parse::<Token![:]>()?;
    Ok((field, crate::rules::literal(input)?))
}

fn part(input: ParseStream) -> Result<Item> {
    if !input.peek(syn::Ident) || !input.peek2(Token![:]) {
        return Err(input.error("expected a \"token\", `label:CATEGORY`, `@level` or `=> result`"));
    }
    let label = input.parse()?;
    input.parse::<Token![:]>()?;
    if !input.peek(token::Bracket) {
        let category = input.parse()?;
        let count = if has::<Token![?]>(input)? { Count::Optional } else { Count::One };
        return Ok(Item::Part { label, category, count, nonempty: false, separator: Vec::new() });
    }
    let content;
    syn::bracketed!(content in input);
    let (category, mut separator) = (content.parse()?, Vec::new());
    while !content.is_empty() {
        separator
            .push(unlabelled(&content)?.ok_or_else(|| content.error("expected a \"separator\""))?);
    }
    let nonempty = has::<Token![+]>(input)?;
    Ok(Item::Part { label, category, count: Count::Many, nonempty, separator })
}

/// A literal token or a layout hint.
fn unlabelled(input: ParseStream) -> Result<Option<Item>> {
    Ok(if let Some(text) = input.parse::<Option<LitStr>>()? {
        if text.value().is_empty() {
            return Err(Error::new(text.span(), "a token cannot be empty"));
        }
        Some(Item::Literal(text))
    } else if has::<Token![_]>(input)? {
        Some(Item::Break)
    } else if has::<Token![>]>(input)? {
        Some(Item::IndentedBreak)
    } else if has::<Token![!]>(input)? {
        Some(Item::Newline)
    } else {
        has::<Token![~]>(input)?.then_some(Item::Glue)
    })
}
