//! `class Fun: Expr { parameter: Pattern, body: Expr in parameter }`.

use crate::words::{accept, has, listed, separated};
use crate::{Count, Notes, Path};
use proc_macro2::Ident;
use syn::parse::{Parse, ParseStream};
use syn::{Error, Result, Token, token};

pub struct Class {
    pub notes: Notes,
    pub is_abstract: bool,
    pub is_annotation: bool,
    pub name: Ident,
    pub parents: Vec<Path>,
    /// Nothing if it has those of its parents.
    pub fields: Option<Vec<Field>>,
}

#[derive(Clone)]
pub struct Field {
    pub export: bool,
    pub name: Ident,
    pub element: Path,
    pub count: Count,
    /// The positions of the fields whose binders are in scope in it.
    pub scopes: Vec<usize>,
}

impl Class {
    pub(crate) fn parse(
        input: ParseStream,
        notes: Notes,
        is_abstract: bool,
        is_annotation: bool,
    ) -> Result<Class> {
        let (name, mut parents) = (input.parse()?, Vec::new());
        if has::<Token![:]>(input)? {
            parents = separated::<Token![+], _>(input, Path::parse)?;
        }
        let fields = (!has::<Token![;]>(input)?).then(|| fields(input)).transpose()?;
        Ok(Class { notes, is_abstract, is_annotation, name, parents, fields })
    }
}

fn fields(input: ParseStream) -> Result<Vec<Field>> {
    let content;
    syn::braced!(content in input);
    let (mut fields, scopes): (Vec<Field>, Vec<Vec<Ident>>) =
        listed(&content, field)?.into_iter().unzip();
    let names: Vec<Ident> = fields.iter().map(|it| it.name.clone()).collect();
    let position = |name: &Ident| {
        let found = names.iter().position(|it| it == name);
        found.ok_or_else(|| Error::new(name.span(), "this class has no such field"))
    };
    for (index, field) in fields.iter_mut().enumerate() {
        let name = &field.name;
        field.scopes = scopes[index].iter().map(position).collect::<Result<_>>()?;
        let has_scope = field.export || scopes.iter().any(|it| it.contains(name));
        if position(name)? != index {
            return Err(Error::new(name.span(), "this class has such a field already"));
        } else if field.element.is("Binder") && !has_scope {
            let advice = format!("write `in {name}` after a field, or `export {name}`");
            return Err(Error::new(name.span(), format!("this binder has no scope: {advice}")));
        }
    }
    Ok(fields)
}

fn field(input: ParseStream) -> Result<(Field, Vec<Ident>)> {
    let export = !input.peek2(Token![:]) && accept(input, "export");
    let name = input.parse()?;
    input.parse::<Token![:]>()?;
    let (element, count) = if input.peek(token::Bracket) {
        let content;
        syn::bracketed!(content in input);
        (content.parse()?, Count::Many)
    } else {
        (input.parse()?, if has::<Token![?]>(input)? { Count::Optional } else { Count::One })
    };
    let scopes = accept(input, "in").then(|| separated::<Token![+], _>(input, Ident::parse));
    let field = Field { export, name, element, count, scopes: Vec::new() };
    Ok((field, scopes.transpose()?.unwrap_or_default()))
}
