//! `typing` and `translator`, and the header that a translator shares with `#[pass]`.

use crate::words::{has, listed, separated};
use crate::{Notes, Path, Template, Word};
use proc_macro2::{Ident, Span};
use syn::ext::IdentExt;
use syn::parse::{Parse, ParseStream};
use syn::{Error, Lit, LitInt, LitStr, Result, Token, token};

/// `typing Power { base: "int", exponent: "int" } => "int"`.
pub struct Typing {
    pub class: Path,
    pub fields: Vec<(Ident, LitStr)>,
    pub result: LitStr,
}

impl Parse for Typing {
    fn parse(input: ParseStream) -> Result<Typing> {
        let (class, content);
        class = input.parse()?;
        syn::braced!(content in input);
        let fields = listed(&content, |input| {
            let name = input.parse()?;
            input.parse::<Token![:]>()?;
            Ok((name, written_type(input)?))
        })?;
        input.parse::<Token![=>]>()?;
        Ok(Typing { class, fields, result: written_type(input)? })
    }
}

fn written_type(input: ParseStream) -> Result<LitStr> {
    input.parse().map_err(|_| input.error("expected a type in quotes, such as \"int\""))
}

/// `source -> target, option, ...`.
#[derive(Default)]
pub struct Header {
    pub source: Vec<Word>,
    pub target: Vec<Word>,
    pub check: bool,
    pub strict: bool,
    pub fallback: bool,
    pub level: u8,
    pub when: Option<Word>,
    pub after: Vec<LitStr>,
    pub before: Vec<LitStr>,
    pub formerly: Vec<LitStr>,
}

impl Parse for Header {
    fn parse(input: ParseStream) -> Result<Header> {
        let usage = "expected a language or `source -> target`, as in `(pair -> lc + let)`";
        let source = Word::sum(input).map_err(|error| Error::new(error.span(), usage))?;
        let mut header = Header { source, ..Header::default() };
        if has::<Token![->]>(input)? {
            header.target = Word::sum(input)?;
        }
        while has::<Token![,]>(input)? && !input.is_empty() {
            let option: Ident = input.parse()?;
            has::<Token![=]>(input)?;
            match (option.to_string().as_str(), header.target.is_empty()) {
                ("check", true) => header.check = true,
                ("level", true) => header.level = input.parse::<LitInt>()?.base10_parse()?,
                ("when", true) => header.when = Some(input.parse()?),
                ("strict", false) => header.strict = true,
                ("fallback", false) => header.fallback = true,
                ("after", _) => header.after.push(input.parse()?),
                ("before", _) => header.before.push(input.parse()?),
                ("formerly", _) => header.formerly.push(input.parse()?),
                (_, within) => {
                    let own =
                        if within { "`check`, `level`, `when`" } else { "`strict`, `fallback`" };
                    let message = format!("this kind of pass takes {own}, `after` or `before`");
                    return Err(Error::new(option.span(), message));
                }
            }
        }
        Ok(header)
    }
}

/// `translator name(header) { pattern => "template", ... }`.
pub struct Translator {
    pub notes: Notes,
    /// With hyphens.
    pub name: Word,
    pub header: Header,
    pub rules: Vec<Rule>,
}

pub struct Rule {
    /// The alternatives, each with where it starts.
    pub patterns: Vec<(Span, Pattern)>,
    pub template: Template,
}

pub enum Pattern {
    Any,
    /// `name`, or `name @ pattern`.
    Bind(Ident, Box<Pattern>),
    Class(Path, Vec<(Ident, Pattern)>),
    /// The first elements of a list or an option, and a pattern for the rest if there may be more.
    List(Span, Vec<Pattern>, Option<Box<Pattern>>),
    Literal(Lit),
    Quoted(Template),
}

impl Translator {
    pub(crate) fn parse(input: ParseStream, notes: Notes) -> Result<Translator> {
        let (mut name, header, body): (Word, _, _);
        name = input.parse().map_err(|_| input.error("expected the name of the pass"))?;
        name.text = name.text.replace('_', "-");
        syn::parenthesized!(header in input);
        let header = header.parse()?;
        syn::braced!(body in input);
        Ok(Translator { notes, name, header, rules: listed(&body, Rule::parse)? })
    }
}

impl Parse for Rule {
    fn parse(input: ParseStream) -> Result<Rule> {
        let patterns =
            separated::<Token![|], _>(input, |input| Ok((input.span(), whole_pattern(input)?)))?;
        input.parse::<Token![=>]>()?;
        let template: Template = input.parse()?;
        for (_, pattern) in &patterns {
            let bound = pattern.binders();
            if let Some((hole, _)) = template.holes.iter().find(|it| !bound.contains(&it.0)) {
                return Err(Error::new(
                    template.text.span(),
                    format!("the rule's pattern has no `{hole}`"),
                ));
            }
        }
        Ok(Rule { patterns, template })
    }
}

fn whole_pattern(input: ParseStream) -> Result<Pattern> {
    if input.peek(LitStr) || input.peek(syn::Ident) && input.peek2(LitStr) {
        return input.parse().map(Pattern::Quoted);
    }
    match (input.span(), input.parse()?) {
        (_, class @ Pattern::Class(..)) => Ok(class),
        (span, _) => Err(Error::new(span, "expected `Class { fields }` or \"quoted syntax\"")),
    }
}

pub(crate) fn literal(input: ParseStream) -> Result<Lit> {
    match input.parse()? {
        Lit::Int(number) => number.base10_parse::<i64>().map(|_| Lit::Int(number)),
        fitting @ (Lit::Str(_) | Lit::Bool(_)) => Ok(fitting),
        other => Err(Error::new(other.span(), "expected an integer, a boolean or a string")),
    }
}

impl Parse for Pattern {
    fn parse(input: ParseStream) -> Result<Pattern> {
        let span = input.span();
        if has::<Token![_]>(input)? {
            return Ok(Pattern::Any);
        } else if input.peek(Lit) {
            return literal(input).map(Pattern::Literal);
        } else if input.peek(token::Bracket) {
            return list(input);
        }
        let (path, content): (Path, _);
        path = input.parse().map_err(|_| input.error("expected a pattern"))?;
        if input.peek(token::Brace) {
            syn::braced!(content in input);
            Ok(Pattern::Class(path, listed(&content, field)?.into_iter().flatten().collect()))
        } else if path.is("Some") {
            syn::parenthesized!(content in input);
            Ok(Pattern::List(span, vec![content.parse()?], None))
        } else if path.is("None") {
            Ok(Pattern::List(span, Vec::new(), None))
        } else if path.last.to_string().starts_with(char::is_uppercase) {
            Ok(Pattern::Class(path, Vec::new()))
        } else {
            let inner = has::<Token![@]>(input)?.then(|| input.parse()).transpose()?;
            Ok(Pattern::Bind(path.last, Box::new(inner.unwrap_or(Pattern::Any))))
        }
    }
}

/// `name`, `name: pattern` or `..`.
fn field(input: ParseStream) -> Result<Option<(Ident, Pattern)>> {
    if has::<Token![..]>(input)? {
        return Ok(None);
    }
    let name = Ident::parse_any(input)?;
    let pattern = has::<Token![:]>(input)?.then(|| input.parse()).transpose()?;
    let own = Pattern::Bind(name.clone(), Box::new(Pattern::Any));
    Ok(Some((name, pattern.unwrap_or(own))))
}

/// `[a, b]`, `[a, ..]` or `[a, rest @ ..]`.
fn list(input: ParseStream) -> Result<Pattern> {
    let (span, mut first, content);
    (span, first) = (input.span(), Vec::new());
    syn::bracketed!(content in input);
    while !content.is_empty() {
        let is_named_rest = content.peek2(Token![@]) && content.peek3(Token![..]);
        if is_named_rest || content.peek(Token![..]) {
            let name: Option<Ident> = is_named_rest.then(|| content.parse()).transpose()?;
            has::<Token![@]>(&content).and_then(|_| content.parse::<Token![..]>())?;
            let rest =
                name.map_or(Pattern::Any, |name| Pattern::Bind(name, Box::new(Pattern::Any)));
            return Ok(Pattern::List(span, first, Some(Box::new(rest))));
        }
        first.push(content.parse()?);
        if !content.is_empty() {
            content.parse::<Token![,]>()?;
        }
    }
    Ok(Pattern::List(span, first, None))
}

impl Pattern {
    fn binders(&self) -> Vec<String> {
        match self {
            Pattern::Any | Pattern::Literal(_) => Vec::new(),
            Pattern::Bind(name, inner) => [vec![name.to_string()], inner.binders()].concat(),
            Pattern::Class(_, fields) => fields.iter().flat_map(|it| it.1.binders()).collect(),
            Pattern::List(_, first, rest) => {
                first.iter().chain(rest.as_deref()).flat_map(Pattern::binders).collect()
            }
            Pattern::Quoted(template) => template.holes.iter().map(|it| it.0.clone()).collect(),
        }
    }
}
