//! The one parser of the notation of layers. `layer!` turns what it reads into Rust, and the loader of
//! layer files turns it into the same tables while nanoc runs. `docs/extending.md` is the manual.

// This is a syntax tree, which no crate but nanoc's own uses. Its fields are named as in the manual.
#![allow(missing_docs)]

mod class;
mod layer;
mod lexical;
mod production;
mod rules;
mod template;
mod words;

pub use class::{Class, Field};
pub use layer::{Declaration, Layer, Withdrawal};
pub use lexical::{Associativity, Category, Level, Token};
pub use production::{Item, Production, Yields};
pub use rules::{Header, Pattern, Rule, Translator, Typing};
pub use syn::{Error, Lit, LitStr, Result};
pub use template::{Piece, Template, holes, pieces};
pub use words::{Count, Notes, Path, Word};
pub use {proc_macro2::Ident, proc_macro2::Span};

/// Reads a layer file.
pub fn parse(text: &str) -> Result<Layer> {
    let tokens = text.parse().map_err(|error: proc_macro2::LexError| {
        Error::new(
            error.span(),
            "a bracket, a string or a comment is not closed here, or a character is stray",
        )
    })?;
    syn::parse2(tokens)
}

/// The value of some tokens that are one string.
pub fn string(tokens: &proc_macro2::TokenStream) -> Option<String> {
    syn::parse2::<LitStr>(tokens.clone()).ok().map(|text| text.value())
}
