//! The smallest pieces of the notation.

use proc_macro2::{Ident, Span, TokenStream, TokenTree};
use syn::ext::IdentExt;
use syn::parse::{Parse, ParseStream};
use syn::{LitStr, Result, Token};

/// Consumes `word` if it comes next.
pub(crate) fn accept(input: ParseStream, word: &str) -> bool {
    let present = input.cursor().ident().is_some_and(|(ident, _)| ident == word);
    present && Ident::parse_any(input).is_ok()
}

/// Consumes a piece of punctuation if it comes next.
pub(crate) fn has<T: Parse + syn::token::Token>(input: ParseStream) -> Result<bool> {
    Ok(input.parse::<Option<T>>()?.is_some())
}

/// One or more things with a separator.
pub(crate) fn separated<S: Parse + syn::token::Token, T>(
    input: ParseStream,
    element: fn(ParseStream) -> Result<T>,
) -> Result<Vec<T>> {
    let mut all = vec![element(input)?];
    while has::<S>(input)? {
        all.push(element(input)?);
    }
    Ok(all)
}

/// Things with commas between them and perhaps after them, to the end.
pub(crate) fn listed<T>(
    input: ParseStream,
    element: fn(ParseStream) -> Result<T>,
) -> Result<Vec<T>> {
    let mut all = Vec::new();
    while !input.is_empty() {
        all.push(element(input)?);
        if !input.is_empty() {
            input.parse::<Token![,]>()?;
        }
    }
    Ok(all)
}

/// The tokens before the one at which `is_end` holds.
pub(crate) fn tokens_until(
    input: ParseStream,
    is_end: fn(ParseStream) -> bool,
) -> Result<TokenStream> {
    let mut tokens = Vec::new();
    while !input.is_empty() && !is_end(input) {
        tokens.push(input.parse::<TokenTree>()?);
    }
    Ok(tokens.into_iter().collect())
}

/// The name of a layer, such as `let` or `minicaml-dyn`, which need not be a Rust identifier.
#[derive(Clone)]
pub struct Word {
    pub text: String,
    pub span: Span,
}

impl Parse for Word {
    fn parse(input: ParseStream) -> Result<Word> {
        let first =
            Ident::parse_any(input).map_err(|_| input.error("expected the name of a layer"))?;
        let mut text = first.unraw().to_string();
        while input.peek(Token![-]) && !input.peek(Token![->]) {
            input.parse::<Token![-]>()?;
            text = format!("{text}-{}", Ident::parse_any(input)?.unraw());
        }
        Ok(Word { text, span: first.span() })
    }
}

impl Word {
    /// `lc + let + cond`.
    pub(crate) fn sum(input: ParseStream) -> Result<Vec<Word>> {
        separated::<Token![+], _>(input, Word::parse)
    }
}

/// A class, a category or a Rust function, perhaps with where it is: `pair::Pair`.
#[derive(Clone)]
pub struct Path {
    pub is_absolute: bool,
    pub prefix: Vec<Ident>,
    pub last: Ident,
}

impl Parse for Path {
    fn parse(input: ParseStream) -> Result<Path> {
        let (is_absolute, mut prefix) = (has::<Token![::]>(input)?, Vec::new());
        loop {
            let last = Ident::parse_any(input).map_err(|_| input.error("expected a name"))?;
            if !has::<Token![::]>(input)? {
                return Ok(Path { is_absolute, prefix, last });
            }
            prefix.push(last);
        }
    }
}

impl Path {
    /// Whether it is this one word.
    pub fn is(&self, word: impl AsRef<str>) -> bool {
        self.prefix.is_empty() && self.last == word
    }

    pub fn span(&self) -> Span {
        self.last.span()
    }
}

/// How many things a field or a part of a production holds.
#[derive(Clone, Copy, PartialEq)]
pub enum Count {
    One,
    Optional,
    Many,
}

/// The documentation and the other attributes before a declaration.
#[derive(Clone, Default)]
pub struct Notes {
    pub tokens: TokenStream,
    /// The first line of the documentation.
    pub summary: Option<String>,
}

impl Parse for Notes {
    fn parse(input: ParseStream) -> Result<Notes> {
        let mut notes = Notes::default();
        while input.peek(Token![#]) {
            let (sign, inside) =
                (input.parse::<TokenTree>()?, input.parse::<proc_macro2::Group>()?);
            let line = |input: ParseStream| {
                (accept(input, "doc") && has::<Token![=]>(input)?)
                    .then(|| input.parse::<LitStr>())
                    .transpose()
            };
            let line = syn::parse::Parser::parse2(line, inside.stream()).ok().flatten();
            notes.summary = notes.summary.or(line.map(|it| it.value().trim().to_owned()));
            notes.tokens.extend([sign, inside.into()]);
        }
        Ok(notes)
    }
}
