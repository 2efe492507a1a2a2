//! `category`, `token` and `precedence`.

use crate::words::{accept, has, tokens_until};
use crate::{Notes, Path};
use proc_macro2::{Ident, TokenStream};
use syn::parse::{Parse, ParseStream};
use syn::{Error, LitStr, Result, Token};

/// `category TYPE: Node as "a type"`, or `token NAME: Name as "a name" = "[a-z]+"`.
pub struct Category {
    pub notes: Notes,
    pub name: Ident,
    /// A Rust type.
    pub value: TokenStream,
    pub description: String,
    pub token: Option<Token>,
}

/// `= "pattern" until scan => read, write`.
pub struct Token {
    pub pattern: LitStr,
    pub scan: Option<Path>,
    pub read: Option<Path>,
    pub write: Option<Path>,
}

impl Category {
    pub(crate) fn parse(input: ParseStream, notes: Notes, is_token: bool) -> Result<Category> {
        let name = input.parse()?;
        input.parse::<Token![:]>()?;
        let value = tokens_until(input, |it| {
            it.peek(Token![as]) || it.peek(Token![=]) || it.peek(Token![;])
        })?;
        let description: Option<LitStr> = accept(input, "as").then(|| input.parse()).transpose()?;
        let description = description.map(|text| text.value()).unwrap_or_default();
        let token = is_token.then(|| input.parse()).transpose()?;
        Ok(Category { notes, name, value, description, token })
    }
}

impl Parse for Token {
    fn parse(input: ParseStream) -> Result<Token> {
        input.parse::<Token![=]>()?;
        let pattern = input.parse()?;
        let scan = accept(input, "until").then(|| input.parse()).transpose()?;
        let read = has::<Token![=>]>(input)?.then(|| input.parse()).transpose()?;
        let write =
            (read.is_some() && has::<Token![,]>(input)?).then(|| input.parse()).transpose()?;
        Ok(Token { pattern, scan, read, write })
    }
}

/// `precedence power: right above multiplicative below unary`, which may end in `= "token"...`.
pub struct Level {
    pub name: Ident,
    pub associativity: Associativity,
    pub above: Vec<Ident>,
    pub below: Vec<Ident>,
    pub tokens: Vec<LitStr>,
}

#[derive(Clone, Copy, Debug)]
pub enum Associativity {
    Left,
    Right,
    None,
}

impl Parse for Level {
    fn parse(input: ParseStream) -> Result<Level> {
        let name = input.parse()?;
        input.parse::<Token![:]>()?;
        let word: Ident = input.parse()?;
        let associativity = match word.to_string().as_str() {
            "left" => Associativity::Left,
            "right" => Associativity::Right,
            "none" => Associativity::None,
            _ => return Err(Error::new(word.span(), "expected `left`, `right` or `none`")),
        };
        let (mut above, mut below, mut tokens) = (Vec::new(), Vec::new(), Vec::new());
        while !input.peek(Token![;]) {
            if accept(input, "above") {
                above.push(input.parse()?);
            } else if accept(input, "below") {
                below.push(input.parse()?);
            } else if has::<Token![=]>(input)? || !tokens.is_empty() {
                tokens.push(input.parse()?);
            } else {
                return Err(
                    input.error("expected `above level`, `below level`, `= \"token\"` or `;`")
                );
            }
        }
        Ok(Level { name, associativity, above, below, tokens })
    }
}
