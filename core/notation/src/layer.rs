//! The header of a layer, and its declarations one by one.

use crate::words::{accept, has, separated, tokens_until};
use crate::{
    Category, Class, Count, Item, Level, Notes, Path, Production, Translator, Typing, Word,
};
use proc_macro2::{Span, TokenStream};
use syn::parse::{Parse, ParseStream};
use syn::{LitStr, Result, Token};

pub struct Layer {
    pub notes: Notes,
    pub span: Span,
    pub is_invariant: bool,
    pub is_partial: bool,
    pub is_automatic: bool,
    pub name: Word,
    pub parents: Vec<Word>,
    pub declarations: Vec<Declaration>,
}

pub enum Declaration {
    Class(Class),
    /// A class, and superclasses that it gains.
    Extend(Path, Vec<Path>),
    Withdraw(Vec<Withdrawal>),
    Category(Category),
    /// A pattern, and the function that finds the real end.
    Skip(LitStr, Option<Path>),
    Level(Level),
    Syntax(Path, Vec<Production>),
    /// Sequences of tokens, a layer that lifts the refusal, and the message.
    Refuse(Vec<Vec<Item>>, Option<Word>, LitStr),
    Start(Path),
    /// A class, and the category that its templates are read as.
    Quote(Path, Path),
    /// The language of the library.
    Library(Word),
    /// Definitions for the library. In Rust, their text is any constant expression.
    Definitions {
        is_public: bool,
        span: Span,
        text: TokenStream,
    },
    Typing(Typing),
    Translator(Translator),
}

pub enum Withdrawal {
    Class(Path),
    Syntax(Path),
    AllSyntax,
    Keyword(LitStr),
    Layer(Word),
}

impl Parse for Layer {
    fn parse(input: ParseStream) -> Result<Layer> {
        let (notes, span) = (input.parse()?, input.span());
        let (is_invariant, is_partial) = (accept(input, "invariant"), accept(input, "partial"));
        if !accept(input, "language") {
            return Err(input.error("a layer starts with `language name: parent;`"));
        }
        let (name, is_automatic) = (input.parse()?, has::<Token![=]>(input)?);
        let has_parents = is_automatic || has::<Token![:]>(input)?;
        let parents = if has_parents { Word::sum(input)? } else { Vec::new() };
        if !has::<Token![;]>(input)? {
            return Err(input.error("expected `;`, or `+` and another parent"));
        }
        let mut declarations = Vec::new();
        while !input.is_empty() {
            declarations.push(input.parse()?);
        }
        Ok(Layer {
            notes,
            span,
            is_invariant,
            is_partial,
            is_automatic,
            name,
            parents,
            declarations,
        })
    }
}

impl Parse for Declaration {
    fn parse(input: ParseStream) -> Result<Declaration> {
        let notes = input.parse()?;
        let (is_annotation, is_abstract) = (accept(input, "annotation"), accept(input, "abstract"));
        let declaration = if accept(input, "class") {
            return Class::parse(input, notes, is_abstract, is_annotation).map(Declaration::Class);
        } else if accept(input, "translator") {
            let translator = Translator::parse(input, notes)?;
            return has::<Token![;]>(input).and(Ok(Declaration::Translator(translator)));
        } else if accept(input, "category") {
            Declaration::Category(Category::parse(input, notes, false)?)
        } else if accept(input, "token") {
            Declaration::Category(Category::parse(input, notes, true)?)
        } else {
            undocumented(input)?
        };
        input.parse::<Token![;]>().and(Ok(declaration))
    }
}

fn undocumented(input: ParseStream) -> Result<Declaration> {
    Ok(if accept(input, "syntax") {
        let left = input.parse()?;
        input.parse::<Token![=]>()?;
        Declaration::Syntax(left, separated::<Token![|], _>(input, Production::parse)?)
    } else if accept(input, "precedence") {
        Declaration::Level(input.parse()?)
    } else if accept(input, "typing") {
        Declaration::Typing(input.parse()?)
    } else if accept(input, "skip") {
        Declaration::Skip(
            input.parse()?,
            has::<Token![=>]>(input)?.then(|| input.parse()).transpose()?,
        )
    } else if accept(input, "refuse") {
        let sequences = separated::<Token![|], _>(input, refused)?;
        let unless = accept(input, "unless").then(|| input.parse()).transpose()?;
        input.parse::<Token![as]>()?;
        Declaration::Refuse(sequences, unless, input.parse()?)
    } else if accept(input, "start") {
        Declaration::Start(input.parse()?)
    } else if accept(input, "quote") {
        let class = input.parse()?;
        input.parse::<Token![as]>()?;
        Declaration::Quote(class, input.parse()?)
    } else if accept(input, "library") {
        Declaration::Library(input.parse()?)
    } else if let Some(is_public) = definitions(input) {
        let (span, text) = (input.span(), tokens_until(input, |it| it.peek(Token![;]))?);
        Declaration::Definitions { is_public, span, text }
    } else if accept(input, "extend") {
        let class = input.parse()?;
        input.parse::<Token![:]>()?;
        Declaration::Extend(class, separated::<Token![+], _>(input, Path::parse)?)
    } else if accept(input, "withdraw") {
        Declaration::Withdraw(separated::<Token![,], _>(input, withdrawal)?)
    } else {
        return Err(input.error(
            "expected `class`, `extend`, `withdraw`, `syntax`, `precedence`, `category`, `token`, \
             `skip`, `refuse`, `start`, `quote`, `library`, `definitions`, `typing` or `translator`",
        ));
    })
}

/// Whether they are public, if definitions come next.
fn definitions(input: ParseStream) -> Option<bool> {
    let is_public = accept(input, "export");
    accept(input, "definitions").then_some(is_public)
}

fn refused(input: ParseStream) -> Result<Vec<Item>> {
    let mut items = Vec::new();
    while !input.peek(Token![as]) && !input.peek(Token![|]) && !accept(&input.fork(), "unless") {
        items.push(match input.parse::<Option<LitStr>>()? {
            Some(text) => Item::Literal(text),
            None => {
                let category: Path = input.parse()?;
                let label = category.last.clone();
                Item::Part {
                    label,
                    category,
                    count: Count::One,
                    nonempty: false,
                    separator: Vec::new(),
                }
            }
        });
    }
    Ok(items)
}

fn withdrawal(input: ParseStream) -> Result<Withdrawal> {
    if let Some(keyword) = input.parse()? {
        Ok(Withdrawal::Keyword(keyword))
    } else if accept(input, "layer") {
        input.parse().map(Withdrawal::Layer)
    } else if !accept(input, "syntax") {
        input.parse().map(Withdrawal::Class)
    } else if input.peek(Token![;]) || input.peek(Token![,]) {
        Ok(Withdrawal::AllSyntax)
    } else {
        input.parse().map(Withdrawal::Syntax)
    }
}
